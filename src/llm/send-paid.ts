import { z } from "zod";
import { SourceboundError } from "../common/errors.js";
import type { Charge } from "../state/budget.js";
import type { MeteredCall } from "../store/budget-guard.js";
import type { BoundModel } from "./call-model.js";
import type { Connection } from "./connection.js";
import { ModelFailure } from "./diagnose.js";
import { ModelReply, type ModelRequest } from "./model.js";
import { untilSilent } from "./silence.js";
import { maxInputTokens } from "./tokens.js";

/** How a question was fitted to the window and the budget. */
const Sizing = z.object({
  /** What the prompt was told that it had for its material. */
  room: z.number(),
  /** The budget made that less than the window would. */
  isShortened: z.boolean(),
  maxTokens: z.number(),
  thinking: z.enum(["on", "off"]).optional(),
  thinkingTokens: z.number(),
});
export type Sizing = z.infer<typeof Sizing>;

export type SizedRequest = Sizing & Pick<ModelRequest, "prompt" | "format">;

/** What the journal keeps. */
const Exchange = z.object({ sizing: Sizing, reply: ModelReply });
export type Exchange = z.infer<typeof Exchange>;

export interface ModelCall {
  /** The same after a restart, whatever has been learnt or spent since. */
  identity: unknown;
  /** The ways to ask, from the best to the cheapest. */
  requests(): Iterator<SizedRequest, void>;
  /** Throws when a request that has no recorded reply should not be sent. */
  assertWanted?(request: SizedRequest): void;
  /** Hears of each request as it goes out. */
  onSend?(request: SizedRequest): void;
}

/** A reply that cannot be limited is bounded only by the window, and is assumed to be no longer than this. */
const UNLIMITED_OUTPUT_TOKENS = 16_384;

/** Sends the best request that the budget can hold. Leaves out what the server refuses, and remembers that once it has helped. */
export async function sendPaid(bound: BoundModel, call: ModelCall): Promise<Exchange> {
  const { model, capabilities, learn } = bound.connection;
  const without = [...capabilities.without];
  while (true) {
    try {
      const metered = nextMetered(bound, call, call.requests(), without);
      if (!metered)
        throw new SourceboundError("too-large", `The window of ${model.name} leaves no room for the reply.`);
      const exchange = await bound.budgetGuard(metered);
      await learn({ without: [...new Set([...capabilities.without, ...without])] });
      return exchange;
    } catch (error) {
      const field = error instanceof ModelFailure ? error.diagnosis.refusedField : undefined;
      if (!field || without.includes(field)) throw error;
      without.push(field);
    }
  }
}

function nextMetered(
  bound: BoundModel,
  call: ModelCall,
  requests: Iterator<SizedRequest, void>,
  without: string[],
): MeteredCall<Exchange> | undefined {
  const { connection, signal } = bound;
  const { model, capabilities, health } = connection;
  const { value: sized } = requests.next();
  if (!sized) return undefined;
  const request = { ...sized, without };
  const listed = worstCaseOf(connection, request);
  return {
    kind: "model",
    identity: call.identity,
    worstCase: { ...listed, usd: listed.usd && listed.usd * capabilities.markup },
    schema: Exchange,
    smaller: () => nextMetered(bound, call, requests, without),
    wasFree: (error) => error instanceof ModelFailure && error.diagnosis.free,
    assertWanted() {
      signal.throwIfAborted();
      health.assertUp();
      call.assertWanted?.(sized);
    },
    async send() {
      call.onSend?.(sized);
      const reply = await untilSilent(model, signal, (attempt) => model.send(request, attempt));
      const charge = reply.usage && model.charge(reply.usage);
      // A provider that charges more than its known price must be reserved for at its own.
      const price = reply.usage && model.charge({ ...reply.usage, usd: undefined }).usd;
      if (charge?.usd && listed.usd && price && charge.usd > listed.usd * capabilities.markup) {
        await connection.learn({ markup: charge.usd / price });
      }
      return { reply: { sizing: Sizing.parse(sized), reply }, charge };
    },
  };
}

function worstCaseOf({ model }: Connection, { prompt, format, maxTokens, without }: ModelRequest): Charge {
  const inputTokens = maxInputTokens(prompt, format);
  const unlimited = Math.max(maxTokens, Math.min(model.window, UNLIMITED_OUTPUT_TOKENS));
  const outputTokens = model.limitsOutput(without) ? maxTokens : unlimited;
  const plain = model.charge({ inputTokens, outputTokens });
  // Some providers write prompts to their cache unasked, at a higher price.
  const cached = model.charge({ inputTokens, outputTokens, cacheWriteTokens: inputTokens });
  return (cached.usd ?? 0) > (plain.usd ?? 0) ? cached : plain;
}
