import { text as readText } from "node:stream/consumers";
import { ChatOpenAICompletions } from "@langchain/openai";
import { z } from "zod";
import type { Settings } from "../../config/settings.js";
import { connectionFailure, diagnose, type EndpointInfo, ModelFailure } from "../diagnose.js";
import { type Endpoint, routeOf } from "../endpoint.js";
import type { ServerFacts } from "../inspect-server.js";
import type { Attempt, Model, ModelProfile } from "../model.js";
import { Completion, DONE, parseBody, valuesIn } from "./completion.js";
import { asBody, post } from "./post.js";
import { limitField, optionalFields, refusedFeature } from "./request-fields.js";
import { runChat } from "./run-chat.js";

const Sent = z.object({ model: z.string(), messages: z.array(z.looseObject({ role: z.string() })) });

/**
 * A model behind an OpenAI-compatible endpoint. LangChain's client expects OpenAI itself, so it is given a `fetch`
 * that speaks each server's dialect, and always answers with a well-formed stream.
 */
export function endpointModel(
  profile: ModelProfile,
  endpoint: Endpoint,
  server: ServerFacts,
  settings: Settings,
): Model {
  const { name, place } = profile;
  const info: EndpointInfo = { ...endpoint, model: name, place };
  const target = {
    name,
    provider: endpoint.provider,
    hosted: profile.hosted,
    kind: server.kind,
    effort: settings.effort,
  };

  async function* exchange(sent: string, fields: Record<string, unknown>, attempt: Attempt): AsyncGenerator<object> {
    const { model, messages } = Sent.parse(JSON.parse(sent));
    // LangChain renames the role for OpenAI's reasoning models, which take either; other servers take only this.
    const portable = messages.map((message) =>
      message.role === "developer" ? { ...message, role: "system" } : message,
    );
    const call = { url: routeOf(endpoint, "chat/completions"), headers: endpoint.headers, signal: attempt.signal };
    const { status, headers, body } = await post({ ...call, json: { model, messages: portable, ...fields } }, settings);

    const offered = [...Object.keys(fields), ...(portable.length > 1 ? ["system"] : [])];
    function failure(said: unknown): ModelFailure {
      const found = diagnose({ status, headers, body: said, fields: offered }, info);
      found.diagnosis.refusedField &&= refusedFeature(found.diagnosis.refusedField, fields);
      return found;
    }
    if (status >= 300) throw failure(parseBody(await readText(body)));
    yield* wellFormed(valuesIn(body, attempt.onKeepAlive), failure, place);
  }

  return {
    ...profile,
    limitsOutput: (without) => limitField(name, without) !== undefined,
    async send(request, attempt) {
      const fields = optionalFields(target, request);
      const chat = new ChatOpenAICompletions({
        model: name,
        maxTokens: request.maxTokens,
        modelKwargs: fields,
        // The real key is added last, and so reaches no trace.
        apiKey: "unused",
        configuration: {
          baseURL: new URL(endpoint.baseUrl).origin,
          fetch: async (_, init) => new Response(asBody(asEvents(exchange(String(init?.body), fields, attempt)))),
        },
      });
      // OpenRouter passes the mark on, and reports what the cache cost.
      const marksCache = name.startsWith("anthropic/") && Boolean(endpoint.provider);
      try {
        return await runChat({ chat, streams: true, marksCache }, request, attempt);
      } catch (error) {
        attempt.signal.throwIfAborted();
        throw error instanceof ModelFailure ? error : connectionFailure(error, place);
      }
    },
  };
}

/** The chunks that OpenAI would have sent for this reply. */
async function* wellFormed(
  values: AsyncIterable<unknown>,
  failure: (said: unknown) => ModelFailure,
  place: string,
): AsyncGenerator<object> {
  let ending: string | undefined;
  let usage: object | undefined;
  let hasChoice = false;
  let last: unknown;
  for await (const value of values) {
    if (value === DONE) {
      if (!hasChoice) throw failure(last);
      ending ??= "stop";
      continue;
    }
    last = value;
    const completion = Completion.safeParse(value).data;
    const choice = completion?.choices[0];
    if (!completion || completion.error || choice?.error || choice?.finish_reason === "error") {
      throw failure(choice?.error ?? value);
    }
    usage = completion.usage ?? usage;
    if (!choice) continue;
    hasChoice = true;
    const { content, reasoning, reasoning_content = reasoning, refusal } = choice.delta ?? choice.message ?? {};
    if (ending !== "refusal") ending = refusal ? "refusal" : choice.finish_reason || ending;
    yield { choices: [{ index: 0, delta: { role: "assistant", content, reasoning_content } }] };
  }
  // A stream that merely stops has lost its end.
  if (!ending) throw connectionFailure(undefined, place);
  yield { choices: [{ index: 0, delta: { role: "assistant" }, finish_reason: ending }] };
  if (usage) yield { choices: [], usage };
}

async function* asEvents(chunks: AsyncIterable<object>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) yield Buffer.from(`data: ${JSON.stringify(chunk)}\n\n`);
}
