import type { Capabilities } from "./connection.js";
import type { Prompt } from "./model.js";
import type { SizedRequest, Sizing } from "./send-paid.js";
import { MAX_THINKING_TOKENS, THINKING_TOKENS } from "./thinking.js";
import { estimatePrompt, estimateTokens } from "./tokens.js";

export interface Question {
  system: string;
  promptFor(room: number): Prompt;
  needsThought: boolean;
  outputTokens: number;
}

/** The parts of the window that the answer, and the thinking before it, may take. */
const ANSWER_SHARE = 0.3;
const THINKING_SHARE = 0.5;
const LARGE_WINDOW = 100_000;
/** Left free for the message that says what was wrong with a reply. */
const CORRECTION_TOKENS = 100;
/** Each smaller prompt that is offered to the budget, and the least material that is worth a call. */
const SHRINK = 0.7;
const MIN_ROOM = 800;
/** For a model that may well stop thinking when asked, where the budget cannot allow for more. */
const MIN_THINKING_TOKENS = 512;
const THINKING_GROWTH = 3;
const MAX_CUTS_WITH_THINKING = 2;

type Output = Pick<Sizing, "maxTokens" | "thinking" | "thinkingTokens">;

/** The room for material when nothing is known but the window. */
export function nominalRoom({ system, outputTokens }: Question, window: number): number {
  return roomBeside(system, window - answerTokens(outputTokens, window) - thinkingReserve(window, 0));
}

/**
 * The ways to ask a question, from the best to the cheapest: without thinking, then with less and less material.
 * `cuts` are the earlier attempts that ran out of tokens. Asking with no more than they had would end the same way.
 */
export function* sizeRequests(
  question: Question,
  capabilities: Capabilities,
  cuts: Sizing[],
): Generator<SizedRequest, void> {
  const outputs = outputsFor(question, capabilities, cuts);
  const [best] = outputs;
  if (!best) return;
  // A guessed window is there to bound the prompt. If the thinking does not fit beside it, the server will say so.
  const forThinking = thinkingReserve(capabilities.window, capabilities.windowIsGuess ? 0 : best.thinkingTokens);
  const fullRoom = roomBeside(
    question.system,
    capabilities.window - (best.maxTokens - best.thinkingTokens) - forThinking,
  );

  let lastLength = Infinity;
  for (let room = fullRoom; ; ) {
    const prompt = question.promptFor(room);
    if (prompt.user.length < lastLength) {
      const fitted = outputs.flatMap((output) => besidePrompt(output, prompt, capabilities) ?? []);
      for (const output of fitted.filter(improvesOn(cuts)))
        yield { ...output, prompt, room, isShortened: room < fullRoom };
    }
    lastLength = Math.min(lastLength, prompt.user.length);
    const used = Math.min(room, estimateTokens(prompt.user));
    if (used <= MIN_ROOM) return;
    room = Math.max(MIN_ROOM, Math.floor(used * SHRINK));
  }
}

/** The output limits worth trying, the larger first. */
export function outputsFor(question: Question, capabilities: Capabilities, cuts: Sizing[]): Output[] {
  const { window, windowIsGuess, maxOutput = Infinity, thinkingTokens, unaskedThinkingTokens } = capabilities;
  const answer = Math.min(answerTokens(question.outputTokens, window), maxOutput);
  const cutsIn = (thinking: Output["thinking"]): Sizing[] => cuts.filter((cut) => cut.thinking === thinking);

  function output(thinking: Output["thinking"], wanted: number): Output {
    const grown = cutsIn(thinking).map((cut) => cut.thinkingTokens * THINKING_GROWTH);
    const fitting = windowIsGuess ? MAX_THINKING_TOKENS : Math.floor(window * THINKING_SHARE);
    const tokens = Math.min(Math.max(wanted, ...grown), MAX_THINKING_TOKENS, fitting, maxOutput - answer);
    return { thinking, thinkingTokens: tokens, maxTokens: answer + tokens };
  }

  const outputs: Output[] = [];
  if (thinkingTokens === 0) outputs.push(output(undefined, 0));
  else {
    const mayThink = question.needsThought && cutsIn("on").length < MAX_CUTS_WITH_THINKING;
    if (mayThink) outputs.push(output("on", thinkingTokens));
    outputs.push(output("off", unaskedThinkingTokens ?? Math.min(thinkingTokens, THINKING_TOKENS * 2)));
    if (unaskedThinkingTokens === undefined) outputs.push(output("off", MIN_THINKING_TOKENS));
  }
  return outputs.filter(improvesOn(cuts));
}

function improvesOn(cuts: Sizing[]): (output: Output) => boolean {
  return ({ thinking, maxTokens }) => cuts.every((cut) => cut.thinking !== thinking || maxTokens > cut.maxTokens);
}

/** A prompt that takes more than its room takes it from the thinking, which is given up when too little is left. */
function besidePrompt(output: Output, prompt: Prompt, { window, windowIsGuess }: Capabilities): Output | undefined {
  const excess = windowIsGuess
    ? 0
    : Math.min(estimatePrompt(prompt) + output.maxTokens - window, output.thinkingTokens);
  if (excess <= 0) return output;
  const thinkingTokens = output.thinkingTokens - excess;
  if (output.thinking === "on" && thinkingTokens < MIN_THINKING_TOKENS) return undefined;
  return { ...output, thinkingTokens, maxTokens: output.maxTokens - excess };
}

export function fitsWindow(request: SizedRequest, { window, windowIsGuess }: Capabilities): boolean {
  return estimatePrompt(request.prompt) + request.maxTokens - (windowIsGuess ? request.thinkingTokens : 0) <= window;
}

/** A large window can spare the most, and then a prompt does not depend on what has been learnt by its turn. */
function thinkingReserve(window: number, thinkingTokens: number): number {
  return window >= LARGE_WINDOW ? MAX_THINKING_TOKENS : thinkingTokens;
}

function answerTokens(outputTokens: number, window: number): number {
  return Math.min(outputTokens, Math.floor(window * ANSWER_SHARE));
}

function roomBeside(system: string, tokens: number): number {
  return tokens - estimatePrompt({ system, user: "" }) - CORRECTION_TOKENS;
}
