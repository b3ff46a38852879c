// LangChain has no common option for the output limit, thinking or JSON. These are each integration's own.
import { z } from "zod";
import type { Attempt, ModelProfile, ModelRequest } from "../model.js";
import { OPENAI_REASONER } from "../thinking.js";

const optional = <T>(schema: z.ZodType<T>): z.ZodType<T | undefined> => schema.optional().catch(undefined);

/** The options that a model was made with, as far as they concern us. */
export const OwnOptions = z.object({
  streaming: optional(z.boolean()),
  thinking: optional(z.object({ type: z.string(), budget_tokens: optional(z.number()) })),
  thinkingConfig: optional(z.looseObject({})),
  think: optional(z.union([z.boolean(), z.string()])),
  numCtx: optional(z.number()),
  modelKwargs: optional(z.looseObject({})),
  reasoning: optional(z.looseObject({})),
  fetch: optional(z.custom<typeof fetch>((value) => typeof value === "function")),
  configuration: optional(z.object({ baseURL: optional(z.url()) })),
});
export type OwnOptions = z.infer<typeof OwnOptions>;

interface Tuning {
  /** For the model's constructor. */
  fields?: Record<string, unknown>;
  /** For the call. */
  options?: Record<string, unknown>;
  /** What the server may refuse of those, as it spells them. */
  refusable?: string[];
  streams?: boolean;
}

interface Tuned {
  own: OwnOptions;
  profile: ModelProfile;
  request: ModelRequest;
  attempt: Attempt;
}

const MIN_ANTHROPIC_BUDGET = 1024;
/** Anthropic's client refuses to wait for a longer reply in one piece. */
const MAX_UNSTREAMED_TOKENS = 8000;

function anthropic({ own, request: { thinking, thinkingTokens, maxTokens, without } }: Tuned): Tuning {
  const streams = Boolean(own.streaming || maxTokens > MAX_UNSTREAMED_TOKENS) && !without.includes("stream");
  if (own.thinking?.type === "enabled") {
    // The budget must lie below the output limit, and leave room for the answer.
    const budget = Math.min(own.thinking.budget_tokens ?? 0, thinkingTokens);
    const thinks = thinking === "on" && budget >= MIN_ANTHROPIC_BUDGET;
    return {
      streams,
      fields: { thinking: thinks ? { type: "enabled", budget_tokens: budget } : { type: "disabled" } },
    };
  }
  if (thinking !== "off" || without.includes("effort")) return { streams };
  return { streams, options: { outputConfig: { effort: "low" } }, refusable: ["effort"] };
}

/** It is not streamed: its client ends the process when a stream breaks, and drops the reason for a blocked prompt. */
function google({ own, profile, request: { thinking, format, without } }: Tuned): Tuning {
  const json = Boolean(format) && !without.includes("json");
  const isTurnedDown = (thinking === "off" || (thinking && !own.thinkingConfig)) && !without.includes("thinking");
  const budget = thinking === "off" ? 0 : -1;
  const thinkingConfig = profile.name.startsWith("gemini-2") ? { thinkingBudget: budget } : { thinkingLevel: "LOW" };
  return {
    fields: { json, ...(isTurnedDown && { thinkingConfig }) },
    refusable: [...(isTurnedDown ? ["thinking"] : []), ...(json ? ["json"] : [])],
  };
}

function ollama({ own, profile, request: { thinking, format, without }, attempt }: Tuned): Tuning {
  const send = own.fetch ?? fetch;
  const fields = {
    numCtx: profile.window,
    think: without.includes("think") ? undefined : thinking === "off" ? false : own.think,
    format: without.includes("format") ? undefined : format?.schema,
    // Its client would go on waiting for a silent server, and let Ollama cut the prompt.
    fetch: (url: string, init: RequestInit = {}) => {
      const body = init.body && JSON.stringify({ ...JSON.parse(String(init.body)), truncate: false });
      return send(url, { ...init, body, signal: attempt.signal });
    },
  };
  return {
    fields,
    streams: true,
    refusable: (["think", "format"] as const).filter((name) => fields[name] !== undefined),
  };
}

/** It is not streamed, since many servers then leave out the usage. */
function openai({ own, profile, request: { thinking, maxTokens, without } }: Tuned): Tuning {
  const turnsDown = thinking === "off" && own.reasoning?.effort && OPENAI_REASONER.test(profile.name);
  // LangChain knows the newer name for the limit only for some of the models that insist on it.
  const renamed = { maxTokens: undefined, modelKwargs: { ...own.modelKwargs, max_completion_tokens: maxTokens } };
  return {
    fields: {
      ...(turnsDown ? { reasoning: { ...own.reasoning, effort: "low" } } : {}),
      ...(without.includes("max_tokens") && renamed),
    },
    refusable: without.includes("max_tokens") || /^(o\d|gpt-5)/.test(profile.name) ? [] : ["max_tokens"],
  };
}

/** By `_llmType()`. Any other model gets only an output limit. */
export const CHAT_KINDS: Record<string, ((tuned: Tuned) => Tuning) | undefined> = {
  anthropic,
  googlegenerativeai: google,
  ollama,
  openai,
  azure_openai: openai,
};
