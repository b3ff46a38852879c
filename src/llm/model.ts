// What the client needs from any model, however it is reached.
import { z } from "zod";
import type { Charge } from "../state/budget.js";

export interface Prompt {
  system: string;
  user: string;
  image?: { bytes: Uint8Array; mediaType: string };
}

export interface ModelRequest {
  prompt: Prompt;
  maxTokens: number;
  /** Whether to ask for thinking, or for as little as the server allows. Unset for a model not known to think. */
  thinking?: "on" | "off";
  /** The part of `maxTokens` that is meant for thinking. */
  thinkingTokens: number;
  /** The reply should be JSON of this shape. */
  format?: { name: string; schema: Record<string, unknown> };
  /** Request fields that this server has refused. */
  without: string[];
}

/** One attempt's link to its time limit. */
export interface Attempt {
  signal: AbortSignal;
  /** More of the reply has come. */
  onProgress(): void;
  /** The server says that it is still there. */
  onKeepAlive(): void;
}

export const TokenUsage = z.object({
  inputTokens: z.number(),
  outputTokens: z.number(),
  /** A part of the output. */
  reasoningTokens: z.number().optional(),
  cacheReadTokens: z.number().optional(),
  cacheWriteTokens: z.number().optional(),
  /** The provider's own figure. */
  usd: z.number().optional(),
});
export type TokenUsage = z.infer<typeof TokenUsage>;

export const ModelReply = z.object({
  text: z.string(),
  /** The thinking, where the server shows it. */
  reasoning: z.string().optional(),
  /** It ran into the output limit. */
  cutShort: z.boolean(),
  refusal: z.string().optional(),
  usage: TokenUsage.optional(),
});
export type ModelReply = z.infer<typeof ModelReply>;

/** What is known of a model before its first call. */
export interface ModelProfile {
  name: string;
  /** Where it runs, for messages: a host, or the kind of LangChain model. */
  place: string;
  /** In tokens, until the server shows it to be smaller. */
  window: number;
  /** Nobody has named the window, so the real one is probably larger. */
  windowIsGuess: boolean;
  /** The most calls at once, until the server limits them. */
  concurrency: number;
  /** The longest that it may stay silent. */
  timeoutMs: number;
  /** How many output tokens to allow for reasoning at first: 0 unless it is known to think. */
  thinkingTokens: number;
  /** A service that gives each call a window of its own, and refuses a prompt that is too long for it. */
  hosted: boolean;
  /** Its server may cut a long prompt and still answer. */
  mayTruncate: boolean;
  charge(usage: TokenUsage): Charge;
}

export interface Model extends ModelProfile {
  /** Whether a request can bound the length of the reply. */
  limitsOutput(without: string[]): boolean;
  /** One attempt. It throws a ModelFailure, or the signal's reason. */
  send(request: ModelRequest, attempt: Attempt): Promise<ModelReply>;
}
