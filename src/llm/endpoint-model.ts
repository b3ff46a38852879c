import { ChatOpenAICompletions } from "@langchain/openai";
import { parseJson } from "../common/parse-json.js";
import { parseRetryAfter } from "../common/retry.js";
import type { Settings } from "../config/settings.js";
import { callService } from "../tools/fetch/service.js";
import { Completion, replyOf } from "./completion.js";
import { connectionFailure, diagnose, type EndpointInfo } from "./diagnose.js";
import { INTERNAL_CALL, type Model, type ModelReply, type ModelRequest, messagesOf } from "./model.js";
import { pricingOf } from "./prices.js";
import { isReasoner, limitFields, providerAt, tuningFields } from "./providers.js";

export interface Endpoint {
  baseUrl: string;
  key?: string;
  keyVariable: string;
}

/** A model behind an OpenAI-compatible endpoint. */
export function endpointModel(name: string, price: Settings["price"], endpoint: Endpoint, settings: Settings): Model {
  const { baseUrl, key, keyVariable } = endpoint;
  const provider = providerAt(baseUrl);
  const pricing = pricingOf(name, price, baseUrl);
  const endpointInfo: EndpointInfo = { model: name, place: new URL(baseUrl).host, keyVariable, key };
  const limitField = (without: string[]): string | undefined => limitFields(name).find((f) => !without.includes(f));

  function fieldsOf({ maxTokens, format, without }: ModelRequest): Record<string, unknown> {
    const limit = limitField(without);
    const fields = {
      ...(limit ? { [limit]: maxTokens } : {}),
      ...(format ? { response_format: { type: "json_schema", json_schema: { ...format, strict: true } } } : {}),
      ...tuningFields(name),
      ...provider.extras,
    };
    return Object.fromEntries(Object.entries(fields).filter(([field]) => !without.includes(field)));
  }

  async function post(messages: unknown, request: ModelRequest): Promise<Completion> {
    const fields = fieldsOf(request);
    const call = {
      name: endpointInfo.place,
      url: `${baseUrl.replace(/\/+$/, "").replace(/\/chat\/completions$/, "")}/chat/completions`,
      method: "POST" as const,
      headers: key ? { authorization: `Bearer ${key}` } : undefined,
      json: { model: name, messages, ...fields },
      signal: request.signal,
      // The client's own timeout, which is in the signal, comes first.
      timeoutMs: settings.modelTimeout * 2000,
    };
    const { status, headers, text } = await callService(call, settings).catch((error: unknown) => {
      request.signal.throwIfAborted();
      throw connectionFailure(error, endpointInfo.place);
    });

    const body = parseJson(text) ?? (/^\s*</.test(text) ? "a web page instead of JSON" : text);
    const completion = status < 300 ? Completion.safeParse(body).data : undefined;
    const choice = completion?.choices[0];
    if (completion && !completion.error && !choice?.error && choice?.finish_reason !== "error") return completion;
    const retryAfterMs = Number(headers.get("retry-after-ms")) || parseRetryAfter(headers.get("retry-after"));
    throw diagnose({ status, body: choice?.error ?? body, retryAfterMs, fields: Object.keys(fields) }, endpointInfo);
  }

  return {
    name,
    place: endpointInfo.place,
    window: settings.context ?? pricing.window ?? provider.window,
    concurrency: settings.concurrency ?? provider.concurrency,
    thinks: isReasoner(name),
    mayTruncate: !provider.hosted,
    charge: pricing.charge,
    limitsOutput: (without) => limitField(without) !== undefined,
    send: (request) => converse(name, request, post),
  };
}

/**
 * LangChain's OpenAI model maps the messages and reports to callbacks and traces. Only its HTTP call is replaced:
 * the SDK throws away a reply that is not valid JSON, usage and all, and the error bodies of other servers.
 */
async function converse(
  model: string,
  request: ModelRequest,
  post: (messages: unknown, request: ModelRequest) => Promise<Completion>,
): Promise<ModelReply> {
  let reply: ModelReply = { text: "", cutShort: false };
  const chat = Object.assign(new ChatOpenAICompletions({ model, apiKey: "unused", disableStreaming: true }), {
    async completionWithRetry({ messages }: { messages: { role: string }[] }) {
      // LangChain renames the role for OpenAI's reasoning models, which take either; other servers take only this.
      const portable = messages.map((sent) => (sent.role === "developer" ? { ...sent, role: "system" } : sent));
      const completion = await post(portable, request);
      reply = replyOf(completion);
      return { model, usage: completion.usage, choices: [{ message: { role: "assistant", content: reply.text } }] };
    },
  });
  await chat.invoke(messagesOf(request.prompt), INTERNAL_CALL);
  return reply;
}
