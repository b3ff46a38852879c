// No single request suits every OpenAI-compatible server. These are the fields to try, and each may be refused.
import type { Effort } from "../../config/settings.js";
import type { ServerFacts } from "../inspect-server.js";
import type { ModelRequest } from "../model.js";
import type { Provider } from "../providers.js";
import { OPENAI_REASONER } from "../thinking.js";

interface Target {
  name: string;
  provider?: Provider;
  hosted: boolean;
  kind: ServerFacts["kind"];
  effort: Effort;
}

/** A model that cannot stop thinking refuses only this value of the field, and can still think less. */
const NO_EFFORT = "reasoning_effort=none";
const TAKES_EFFORT = /(^|\/)(o\d|gpt-([5-9]|\d\d)(?!\d)|gemini-|gpt-oss)/;

/** The name for the output limit that the server has not refused. */
export function limitField(model: string, without: string[]): string | undefined {
  // Some servers ignore the newer name without a word, so the older one goes first wherever it may work.
  const names = ["max_tokens", "max_completion_tokens"];
  return (OPENAI_REASONER.test(model) ? names.reverse() : names).find((name) => !without.includes(name));
}

export function optionalFields(target: Target, request: ModelRequest): Record<string, unknown> {
  const { maxTokens, format, without } = request;
  const limit = limitField(target.name, without);
  const streams = !without.includes("stream");
  const fields = {
    ...(limit && { [limit]: maxTokens }),
    ...(streams && { stream: true, stream_options: { include_usage: true } }),
    // It then speaks while it reads a long prompt, which is no silence.
    ...(streams && target.kind === "llama.cpp" && { return_progress: true }),
    ...(format && { response_format: { type: "json_schema", json_schema: { ...format, strict: true } } }),
    ...(!TAKES_EFFORT.test(target.name) && !/(^|\/)claude-/.test(target.name) && { temperature: 0.2 }),
    ...thinkingFields(target, request),
    ...target.provider?.extras,
  };
  return Object.fromEntries(Object.entries(fields).filter(([field]) => !without.includes(field)));
}

function thinkingFields({ name, hosted, effort }: Target, { thinking, without }: ModelRequest): object {
  if (!thinking) return {};
  if (thinking === "on")
    return TAKES_EFFORT.test(name) ? { reasoning_effort: effort === "deep" ? "medium" : "low" } : {};
  if (/^(claude|deepseek|glm)-/.test(name) && hosted) return { thinking: { type: "disabled" } };
  return {
    reasoning_effort: without.includes(NO_EFFORT) || /gpt-oss/.test(name) ? "low" : "none",
    ...(!hosted && !TAKES_EFFORT.test(name) && { chat_template_kwargs: { enable_thinking: false } }),
  };
}

/** What to do without, once the server has refused one of `fields`. */
export function refusedFeature(field: string, fields: Record<string, unknown>): string {
  return field === "reasoning_effort" && fields[field] === "none" ? NO_EFFORT : field;
}
