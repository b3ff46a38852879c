// The web and the model that the load run calls. The model keeps the bill by which the run is judged.
import { setTimeout as sleep } from "node:timers/promises";
import { serveModel } from "../../test/support/model.js";
import { article, serveWeb } from "../../test/support/web.js";
import { workerOf } from "../../test/support/workers.js";

/** A call as the provider saw it. */
export interface BilledCall {
  /** The harbour that the prompt is about, which tells the run. */
  harbour: string | undefined;
  worker: string;
  task: string;
  prompt: string;
  usd: number;
}

export interface World extends AsyncDisposable {
  searxngUrl: string;
  modelOptions: Record<string, unknown>;
  /** In order of arrival. */
  bill: BilledCall[];
}

interface Call {
  task: string;
  system: string;
  user: string;
  tokens: number;
  maxTokens: number;
}

const PRICE = { input: 1, output: 4 };
const REPLY_MS = 100;
const HARBOUR = /\bH\d+x\b/i;

export const harbourOf = (n: number): string => `H${n}x`;
export const questionAbout = (harbour: string): string => `How high are the tides at ${harbour}?`;

/** Each run has pages of its own, so that none gains from another's cache. */
function pagesAbout(harbour: string): [string, string][] {
  const facts = {
    spring: `Spring tides at ${harbour} are 412 centimetres high at the outer breakwater.`,
    neap: `In the inner basin of ${harbour}, neap tides rise no higher than the old slipway.`,
    storm: `Northerly storms can push high tides at ${harbour} over the quay and into the fish market.`,
    gauge: `A radar gauge on the lighthouse has recorded how high the tides at ${harbour} run since 1998.`,
  };
  return Object.entries(facts).map(([topic, fact]) => [`/${harbour}/${topic}`, article(`${harbour}: ${topic}`, fact)]);
}

/** `onCall` sees each call as it arrives, before it is answered. */
export async function openWorld(harbours: string[], onCall: (call: BilledCall) => void): Promise<World> {
  const search = (query: string): string[] => pagesAbout(HARBOUR.exec(query)?.[0] ?? "").map(([path]) => path);
  const web = await serveWeb(Object.fromEntries(harbours.flatMap(pagesAbout)), { search });

  // The dearest provider that there could be: a token for every byte, the whole output limit spent on thinking,
  // and the full price for a call whose caller has died.
  const bill: BilledCall[] = [];
  async function intercept(call: Call): Promise<void> {
    const billed = {
      ...{ harbour: HARBOUR.exec(call.user)?.[0], worker: workerOf(call), task: call.task, prompt: call.user },
      usd: (call.tokens * PRICE.input + call.maxTokens * PRICE.output) / 1e6,
    };
    bill.push(billed);
    onCall(billed);
    await sleep(REPLY_MS);
  }
  function reshape(completion: object, { tokens, maxTokens }: Call): object {
    return { ...completion, usage: { prompt_tokens: tokens, completion_tokens: maxTokens } };
  }
  const model = await serveModel({}, { intercept, reshape, bytesPerToken: 1, price: [PRICE.input, PRICE.output] });

  return {
    searxngUrl: web.origin,
    modelOptions: model.options,
    bill,
    async [Symbol.asyncDispose]() {
      await Promise.all([web[Symbol.asyncDispose](), model[Symbol.asyncDispose]()]);
    },
  };
}
