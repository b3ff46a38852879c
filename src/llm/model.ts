// What the client needs from any model, however it is reached.
import { type BaseMessage, HumanMessage, SystemMessage } from "@langchain/core/messages";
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
  /** The reply should be JSON of this shape. */
  format?: { name: string; schema: Record<string, unknown> };
  /** Request fields that this server has refused. */
  without: string[];
  signal: AbortSignal;
}

export const TokenUsage = z.object({
  inputTokens: z.number(),
  outputTokens: z.number(),
  cacheReadTokens: z.number().optional(),
  cacheWriteTokens: z.number().optional(),
  /** The provider's own figure. */
  usd: z.number().optional(),
});
export type TokenUsage = z.infer<typeof TokenUsage>;

export const ModelReply = z.object({
  text: z.string(),
  /** It ran into the output limit. */
  cutShort: z.boolean(),
  refusal: z.string().optional(),
  usage: TokenUsage.optional(),
});
export type ModelReply = z.infer<typeof ModelReply>;

export interface Model {
  name: string;
  /** Where it runs, for messages: a host, or the kind of LangChain model. */
  place: string;
  /** In tokens, until the server shows it to be smaller. */
  window: number;
  /** The most calls at once, until the server limits them. */
  concurrency: number;
  /** It spends output tokens on reasoning before it answers. */
  thinks: boolean;
  /** Its server may cut a long prompt and still answer. */
  mayTruncate: boolean;
  charge(usage: TokenUsage): Charge;
  /** Whether a request can bound the length of the reply. */
  limitsOutput(without: string[]): boolean;
  /** One attempt. It throws a ModelFailure, or the signal's reason. */
  send(request: ModelRequest): Promise<ModelReply>;
}

/** Keeps these calls out of the messages that a chat client is streamed. */
export const INTERNAL_CALL = { tags: ["nostream"] };

export function messagesOf({ system, user, image }: Prompt): BaseMessage[] {
  if (!image) return [new SystemMessage(system), new HumanMessage(user)];
  const url = `data:${image.mediaType};base64,${Buffer.from(image.bytes).toString("base64")}`;
  const content = [
    { type: "text", text: user },
    { type: "image_url", image_url: { url } },
  ];
  return [new SystemMessage(system), new HumanMessage({ content })];
}
