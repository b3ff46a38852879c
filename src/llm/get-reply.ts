import { SourceboundError } from "../common/errors.js";
import { hashOf } from "../common/hash.js";
import { type BoundModel, callModel } from "./call-model.js";
import type { ModelReply, ModelRequest, Prompt } from "./model.js";
import { readThinking } from "./read-thinking.js";
import type { ModelCall, SizedRequest, Sizing } from "./send-paid.js";
import { fitsWindow, nominalRoom, outputsFor, type Question, sizeRequests } from "./size-requests.js";
import { estimatePrompt, MIN_WINDOW, tokensKept } from "./tokens.js";

export interface PromptSpec {
  system: string;
  /**
   * `room` is how many tokens of material fit beside the instructions. It shrinks if the server proves smaller, or the
   * budget cannot hold the prompt. This may be called several times; the reply answers what the last call returned.
   */
  user(room: number): string;
  image?: Prompt["image"];
  /** The task gains from thinking, as planning and analysis do. For the others it is turned off or down. */
  needsThought?: boolean;
  /** The longest useful reply. */
  outputTokens: number;
}

export interface Asking {
  /** Which of a run's kinds of question this is. */
  task: string;
  format?: ModelRequest["format"];
  /** What was wrong with the last reply. */
  correction?: string;
  /** Whether a reply that ran into the output limit will do all the same. */
  isEnough(reply: ModelReply, wasThinking: boolean): boolean;
}

const MAX_CUTS = 3;
const SHORTENED = "The budget or token cap could not hold some prompts whole, so the model was shown less.";
const RAISE_CONTEXT = "Raise its context window (OLLAMA_CONTEXT_LENGTH for Ollama) and give the size with --context.";

/** Asks within the window and the budget, and again with more room while the reply is cut short. The last may still be. */
export async function getReply(bound: BoundModel, spec: PromptSpec, asking: Asking): Promise<ModelReply> {
  const { model, capabilities, learn, record } = bound.connection;
  const { system, image, outputTokens, needsThought = false } = spec;
  const { format, correction = "" } = asking;
  const question: Question = { system, outputTokens, needsThought, promptFor: promptBuilder(spec, correction) };
  // By the question, and not by how it was sized: that changes as the run learns and spends.
  const { user } = question.promptFor(nominalRoom(question, model.window));
  const identity = hashOf([
    model.name,
    system,
    user,
    image && Buffer.from(image.bytes).toString("base64"),
    outputTokens,
  ]);
  const cuts: Sizing[] = [];

  function* requests(): Generator<SizedRequest, void> {
    for (const request of sizeRequests(question, capabilities, cuts)) yield { ...request, format };
  }
  function assertWanted(request: SizedRequest): void {
    record.assertWorthAsking(asking.task);
    if (fitsWindow(request, capabilities) && capabilities.window >= MIN_WINDOW) return;
    throw new SourceboundError("too-large", `The prompt does not fit the context window of ${model.name}.`);
  }

  for (let attempt = 0; ; attempt++) {
    const call: ModelCall = { identity: [identity, attempt], requests, assertWanted };
    const { sizing, reply: raw } = await callModel(bound, call, attempt > 0 || correction !== "");
    // A recorded reply answers the prompt as it was then, and the caller may have noted what that one showed.
    const prompt = question.promptFor(sizing.room);
    record.noteOutput(raw.usage?.outputTokens ?? sizing.maxTokens);
    if (sizing.isShortened) bound.warn(SHORTENED);

    const kept = model.mayTruncate ? tokensKept(prompt, raw) : undefined;
    if (kept) {
      bound.warn(
        `${model.place} cut a prompt short without saying so, and prompts were made smaller. ${RAISE_CONTEXT}`,
      );
      const fitting = Math.floor(
        Math.min((estimatePrompt(prompt) + sizing.maxTokens - sizing.thinkingTokens) * 0.8, kept * 1.8),
      );
      await learn({ window: Math.min(capabilities.window, fitting), windowIsGuess: false });
      continue;
    }
    if (raw.refusal) throw new SourceboundError("refused", `${model.name} declined to answer.`);

    const { reply, wasThinking } = await readThinking(bound.connection, raw, sizing, Boolean(format));
    if (!reply.cutShort || asking.isEnough(reply, wasThinking)) return reply;
    cuts.push(sizing);
    if (!wasThinking) question.outputTokens = outputTokens * 2;
    if (cuts.length >= MAX_CUTS || outputsFor(question, capabilities, cuts).length === 0) return reply;
  }
}

/** Builds a prompt only when the room has changed, since choosing its material takes time. */
function promptBuilder({ system, user, image }: PromptSpec, correction: string): (room: number) => Prompt {
  let last: { room: number; prompt: Prompt } | undefined;
  return (room) => {
    if (last?.room !== room) last = { room, prompt: { system, user: `${user(room)}\n\n${correction}`.trim(), image } };
    return last.prompt;
  };
}
