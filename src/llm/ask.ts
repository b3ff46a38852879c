import { z } from "zod";
import { hasCode, SourceboundError } from "../common/errors.js";
import { type BoundModel, callModel } from "./call-model.js";
import { ModelFailure } from "./diagnose.js";
import { objectsIn, withoutThinking } from "./loose-json.js";
import type { ModelReply, ModelRequest, Prompt } from "./model.js";
import { estimatePrompt, MIN_WINDOW, tokensKept } from "./tokens.js";

export interface PromptSpec {
  system: string;
  /** `room` is how many tokens of material fit beside the instructions. It shrinks if the server proves smaller. */
  user(room: number): string;
  image?: Prompt["image"];
  /** The task gains from thinking, as planning and analysis do. For the others it is turned off or down. */
  needsThought?: boolean;
  /** The longest useful reply. */
  outputTokens: number;
}

const THINKING_TOKENS = 2000;
/** Left free for the message that says what was wrong with a reply. */
const CORRECTION_TOKENS = 100;

/** Asks for prose. */
export async function askText(bound: BoundModel, question: PromptSpec): Promise<ModelReply> {
  const reply = await askWithinWindow(bound, question);
  if (reply.text) return reply;
  const again = await askWithinWindow(bound, question, undefined, "Your last reply was empty. Answer now.");
  if (again.text) return again;
  throw new SourceboundError("unavailable", `${bound.connection.model.name} gave an empty reply.`);
}

/** Asks for JSON of a shape, mends what comes back, and asks once more if that is not enough. */
export async function askJson<T>(
  bound: BoundModel,
  name: string,
  shape: z.ZodType<T>,
  question: PromptSpec,
): Promise<T> {
  const format = { name, schema: strictSchemaOf(shape) };
  const first = readJson((await askWithinWindow(bound, question, format)).text, shape);
  if ("value" in first) return first.value;
  const correction = `Your last reply could not be used: ${first.problem}. Reply with only the JSON object.`;
  const second = readJson((await askWithinWindow(bound, question, format, correction)).text, shape);
  if ("value" in second) return second.value;
  throw new SourceboundError(
    "unavailable",
    `${bound.connection.model.name} did not reply in the JSON it was asked for.`,
  );
}

/** Runs `ask` on all the items at once or, where they do not fit the window, on halves of them. */
export async function splitOnOverflow<Item, T>(items: Item[], ask: (part: Item[]) => Promise<T>): Promise<T[]> {
  try {
    return [await ask(items)];
  } catch (error) {
    if (!hasCode(error, "too-large") || items.length < 2) throw error;
    const half = Math.ceil(items.length / 2);
    return (
      await Promise.all([splitOnOverflow(items.slice(0, half), ask), splitOnOverflow(items.slice(half), ask)])
    ).flat();
  }
}

async function askWithinWindow(
  bound: BoundModel,
  question: PromptSpec,
  format?: ModelRequest["format"],
  note = "",
): Promise<ModelReply> {
  const { model, capabilities, learn } = bound.connection;
  const { system, image, outputTokens } = question;
  while (true) {
    const { window, thinks } = capabilities;
    const maxTokens = Math.min(outputTokens + (thinks ? THINKING_TOKENS : 0), Math.floor(window * 0.3));
    const room = window - maxTokens - estimatePrompt({ system, user: "" }) - CORRECTION_TOKENS;
    const prompt = { system, user: `${question.user(room)}\n\n${note}`.trim(), image };
    const size = estimatePrompt(prompt) + maxTokens;
    if (size > window || window < MIN_WINDOW) {
      throw new SourceboundError("too-large", `The prompt does not fit the context window of ${model.name}.`);
    }

    let reply: ModelReply;
    try {
      reply = await callModel(bound, { prompt, maxTokens, format });
    } catch (error) {
      if (!(error instanceof ModelFailure && error.code === "too-large") || image) throw error;
      const { namedWindow = size } = error.diagnosis;
      await learn({ window: Math.min(capabilities.window, namedWindow < size ? namedWindow : Math.floor(size * 0.7)) });
      continue;
    }

    const kept = model.mayTruncate ? tokensKept(prompt, reply) : undefined;
    if (kept) {
      bound.warn(
        `${model.place} cut a prompt short without saying so, and prompts were made smaller. ${RAISE_CONTEXT}`,
      );
      await learn({ window: Math.min(capabilities.window, Math.floor(Math.min(size * 0.8, kept * 1.8))) });
      continue;
    }

    if (reply.refusal) throw new SourceboundError("refused", `${model.name} declined to answer.`);
    const text = withoutThinking(reply.text);
    if (text || !reply.cutShort || thinks) return { ...reply, text };
    // It spent the whole limit on reasoning.
    await learn({ thinks: true });
  }
}

const RAISE_CONTEXT = "Raise its context window (OLLAMA_CONTEXT_LENGTH for Ollama) and give the size with --context.";

function readJson<T>(text: string, shape: z.ZodType<T>): { value: T } | { problem: string } {
  let problem: string | undefined;
  for (const object of objectsIn(text)) {
    const { data, error } = shape.safeParse(object);
    if (!error) return { value: data };
    const [issue] = error.issues;
    problem ??= `${issue?.path.join(".")}: ${issue?.message}`.slice(0, 160);
  }
  return { problem: problem ?? "it held no JSON object" };
}

/** The subset of JSON Schema that strict modes accept: every property required, and no bounds or defaults. */
function strictSchemaOf(shape: z.ZodType): Record<string, unknown> {
  const dropped = ["$schema", "default", "minimum", "maximum", "minItems", "maxItems", "minLength", "maxLength"];
  const text = JSON.stringify(z.toJSONSchema(shape), (key, value: unknown) =>
    dropped.includes(key) ? undefined : value,
  );
  return JSON.parse(text);
}
