// Sizing prompts without a tokenizer, which would have to be downloaded and would fit one family of models only.
import type { ModelReply, Prompt } from "./model.js";

/** Below this no prompt of ours is of any use. */
export const MIN_WINDOW = 1800;

const MESSAGE_OVERHEAD = 40;
/** More than any provider is known to charge for one picture. */
const MAX_IMAGE_TOKENS = 50_000;
const USUAL_WINDOWS = [2000, 2048, 4000, 4096, 8000, 8192];

/** On the safe side for prose, code and CJK alike: English has over four bytes to a token. */
export function estimateTokens(text: string): number {
  return Math.ceil(Buffer.byteLength(text) / 3);
}

export function estimatePrompt({ system, user }: Prompt): number {
  return estimateTokens(system) + estimateTokens(user) + MESSAGE_OVERHEAD;
}

/** No token is shorter than a byte. Providers count the schema as input too. */
export function maxInputTokens({ system, user, image }: Prompt, format: unknown): number {
  const picture = image ? MAX_IMAGE_TOKENS : 0;
  return Buffer.byteLength(system + user + (format ? JSON.stringify(format) : "")) + picture + MESSAGE_OVERHEAD;
}

/** How many tokens a server kept of a prompt that it must have cut, or undefined when it read the whole. */
export function tokensKept({ system, user, image }: Prompt, { usage }: ModelReply): number | undefined {
  // Ollama keeps half of its window, and no window is under 2,048: a lower count is no real count.
  if (image || !usage || usage.inputTokens < 900) return undefined;
  const bytesPerToken = Buffer.byteLength(system + user) / usage.inputTokens;
  const fillsWindow = USUAL_WINDOWS.some((size) => [size, size - 1].includes(usage.inputTokens));
  return bytesPerToken > 7 || (fillsWindow && bytesPerToken > 4) ? usage.inputTokens : undefined;
}
