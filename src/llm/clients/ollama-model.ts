import { text as readText } from "node:stream/consumers";
import { ChatOllama } from "@langchain/ollama";
import type { Settings } from "../../config/settings.js";
import { diagnose, type EndpointInfo } from "../diagnose.js";
import { type Endpoint, routeOf } from "../endpoint.js";
import type { Model, ModelProfile, ModelRequest } from "../model.js";
import { parseBody } from "./completion.js";
import { failureOf } from "./failure-of.js";
import { post, toResponse } from "./post.js";
import { runChat } from "./run-chat.js";

/** A model on Ollama, by its own API: the OpenAI-compatible one cannot set the window, and cuts prompts silently. */
export function ollamaModel(profile: ModelProfile, endpoint: Endpoint, settings: Settings): Model {
  const info: EndpointInfo = { ...endpoint, model: profile.name, place: profile.place };
  return {
    ...profile,
    limitsOutput: () => true,
    async send(request, attempt) {
      const extras = extraFields(profile.name, request);
      const format = request.without.includes("format") ? undefined : request.format?.schema;
      const fields = [...Object.keys(extras), ...(format ? ["format"] : [])];
      const chat = new ChatOllama({
        model: profile.name,
        // The same in every call, since a change makes Ollama load the model again.
        numCtx: profile.window,
        numPredict: request.maxTokens,
        // A model that thinks goes round in circles when it is cooled.
        temperature: request.thinking === "on" ? undefined : 0.2,
        format,
        baseUrl: new URL(endpoint.baseUrl).origin,
        async fetch(_, init) {
          const call = { url: routeOf(endpoint, "/api/chat"), headers: endpoint.headers, signal: attempt.signal };
          const reply = await post({ ...call, json: { ...JSON.parse(String(init?.body)), ...extras } }, settings);
          if (reply.status < 300) return toResponse(reply);
          throw diagnose({ ...reply, body: parseBody(await readText(reply.body)), fields }, info);
        },
      });
      try {
        return await runChat({ chat, streams: true }, request, attempt);
      } catch (error) {
        attempt.signal.throwIfAborted();
        throw failureOf(error, fields, info);
      }
    },
  };
}

/** What ChatOllama has no option for: an error in place of a silent cut, and gpt-oss's levels of thinking. */
function extraFields(model: string, { thinking, without }: ModelRequest): Record<string, unknown> {
  const level = thinking === "on" ? "medium" : "low";
  const think = model.includes("gpt-oss") ? level : thinking === "on";
  return { truncate: false, shift: false, ...(thinking && !without.includes("think") && { think }) };
}
