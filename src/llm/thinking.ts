import type { ModelReply } from "./model.js";
import { estimateTokens } from "./tokens.js";

/** The first allowance for a model that thinks. Most need less for one of our steps. */
export const THINKING_TOKENS = 4096;
export const MAX_THINKING_TOKENS = 24_576;

/** OpenAI's reasoning models, under their own names: behind a router they have a vendor prefix. */
export const OPENAI_REASONER = /^(o\d|gpt-([5-9]|\d\d)(?!\d))/;
const OTHER_THINKERS = /gemini-(?!1|2\.0)|gpt-oss|claude-[a-z]+-[5-9]|qwen3|qwq|deepseek-r|magistral|thinking/i;

/** Whether the name alone says that a model thinks unless told not to. Any other is found out by its first reply. */
export function isThinker(model: string): boolean {
  return OPENAI_REASONER.test(model.replace(/^openai\//, "")) || OTHER_THINKERS.test(model);
}

const THOUGHT_START =
  /^\s*(<(seed:)?(think|thinking|thought|reasoning)>|\[THINK\]|◁think▷|<\|begin_of_thought\|>|(<\|start\|>assistant)?<\|channel\|?>)/;
const THOUGHT_END =
  /<\/(seed:)?(think|thinking|thought|reasoning)>|\[\/THINK\]|◁\/think▷|<\|end_of_thought\|>|<channel\|>|<\|channel\|>final.{0,40}?<\|message\|>|assistantfinal/;
const END_OF_TURN = /<\|(return|end|end_of_solution)\|>\s*$|^\s*<\|begin_of_solution\|>/g;

/** Parts a reply's text from the reasoning that some servers leave in it. */
export function splitThinking(content: string): { text: string; reasoning: string } {
  // Where the chat template opens the block, only its end is in the reply. JSON may quote the tag, though.
  const end = /^\s*(```json\s*)?\{\s*"/.test(content) ? null : THOUGHT_END.exec(content);
  if (!end)
    return THOUGHT_START.test(content) ? { text: "", reasoning: content } : { text: content.trim(), reasoning: "" };
  const text = content.slice(end.index + end[0].length).replace(END_OF_TURN, "");
  return { text: text.trim(), reasoning: content.slice(0, end.index).replace(THOUGHT_START, "").trim() };
}

/** How many of a reply's output tokens went on thinking: the `reasoning` that it showed, or else hidden. */
export function tokensThought({ text, usage }: ModelReply, reasoning: string): number {
  // No token is shorter than a byte, so the text cannot account for more than this.
  const unexplained = (usage?.outputTokens ?? 0) - Buffer.byteLength(text);
  return usage?.reasoningTokens || Math.max(estimateTokens(reasoning), unexplained);
}
