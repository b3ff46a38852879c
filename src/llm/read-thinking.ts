import { parseJson } from "../common/parse-json.js";
import type { Capabilities, Connection } from "./connection.js";
import type { ModelReply } from "./model.js";
import type { Sizing } from "./send-paid.js";
import { MAX_THINKING_TOKENS, splitThinking, THINKING_TOKENS, tokensThought } from "./thinking.js";

/** Fewer are an empty block, or the tokens that end a turn. */
const MIN_THOUGHT_TOKENS = 64;
const MARGIN = 1.5;
const STEP_TOKENS = 1024;

/** Parts a reply from its thinking, and learns how much room the model needs for that. */
export async function readThinking(
  { capabilities, learn }: Connection,
  raw: ModelReply,
  sizing: Sizing,
  wantsJson: boolean,
): Promise<{ reply: ModelReply; wasThinking: boolean }> {
  let { text, reasoning } = splitThinking(raw.text);
  if (reasoning && raw.text.trimStart().startsWith(reasoning)) {
    await learn({ hasUnmarkedThinking: capabilities.hasUnmarkedThinking || text !== "" });
  }
  reasoning ||= raw.reasoning ?? "";

  // Cut off before the mark that ends it, such thinking looks like any other prose.
  const mayBeUnmarked = wantsJson
    ? !/^(?:\{|```)|\{\s*["']/.test(text)
    : capabilities.hasUnmarkedThinking && sizing.thinkingTokens > 0;
  if (raw.cutShort && !reasoning && mayBeUnmarked) [text, reasoning] = ["", text];

  if (!raw.cutShort && !text) {
    if (parseJson(reasoning) instanceof Object) await learn({ answersAsReasoning: true });
    if (capabilities.answersAsReasoning) [text, reasoning] = [reasoning.trim(), ""];
  }

  const reply = { ...raw, text, reasoning };
  const thought = tokensThought(raw, reasoning);
  const wasThinking = thought >= MIN_THOUGHT_TOKENS || (raw.cutShort && !text);
  // A reply that was cut says only that it needed more. One that went round in circles must not raise every limit.
  const needed = raw.cutShort ? THINKING_TOKENS : Math.ceil((thought * MARGIN) / STEP_TOKENS) * STEP_TOKENS;
  await learn(lessonOf(capabilities, sizing, wasThinking ? Math.min(needed, MAX_THINKING_TOKENS) : 0));
  return { reply, wasThinking };
}

function lessonOf(capabilities: Capabilities, { thinking }: Sizing, needed: number): Partial<Capabilities> {
  const { thinkingTokens, unaskedThinkingTokens = 0 } = capabilities;
  return {
    ...(needed > 0 && { thinkingTokens: Math.max(thinkingTokens, needed, THINKING_TOKENS) }),
    ...(thinking === "off" && { unaskedThinkingTokens: Math.max(unaskedThinkingTokens, needed) }),
  };
}
