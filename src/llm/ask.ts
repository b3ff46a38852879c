import { z } from "zod";
import { hasCode, isRecoverable, SourceboundError } from "../common/errors.js";
import type { BoundModel } from "./call-model.js";
import { ModelFailure } from "./diagnose.js";
import { type Asking, getReply, type PromptSpec } from "./get-reply.js";
import { objectsIn } from "./loose-json.js";
import type { ModelReply } from "./model.js";

export type { PromptSpec };

type Read<T> = { value: T } | { problem: string };

/** Asks for prose. A reply that is longer than is useful comes back with `cutShort` set. */
export function askText(bound: BoundModel, question: PromptSpec): Promise<ModelReply> {
  return ask<ModelReply>(bound, question, {
    task: question.system,
    isEnough: ({ text }, wasThinking) => text !== "" && !wasThinking,
    read: (reply) => (reply.text ? { value: reply } : { problem: "Your last reply was empty. Answer now." }),
    complaint: "gave an empty reply",
  });
}

/** Asks for JSON of a shape, mends what comes back, and asks once more if that is not enough. A cut reply is never used. */
export function askJson<T>(bound: BoundModel, name: string, shape: z.ZodType<T>, question: PromptSpec): Promise<T> {
  return ask(bound, question, {
    task: name,
    format: { name, schema: strictSchemaOf(shape) },
    isEnough: (reply) => "value" in readJson(reply, shape),
    read: (reply) => readJson(reply, shape),
    complaint: "did not reply in the JSON it was asked for",
  });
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

interface Reading<T> extends Pick<Asking, "task" | "format" | "isEnough"> {
  /** The value, or what to tell the model. */
  read(reply: ModelReply): Read<T>;
  complaint: string;
}

async function ask<T>(bound: BoundModel, question: PromptSpec, reading: Reading<T>): Promise<T> {
  const { model, record, traffic } = bound.connection;
  const { task, read } = reading;
  function noteUnusable(): void {
    record.noteUnusable(task);
    // Until it has shown that it can do something, it is paid for one call at a time.
    if (!record.hasSucceeded()) traffic.slowDown(1);
  }

  let reply: ModelReply;
  let outcome: Read<T>;
  try {
    reply = await getReply(bound, question, reading);
    outcome = read(reply);
    if ("problem" in outcome && !reply.cutShort) {
      reply = await getReply(bound, question, { ...reading, correction: outcome.problem });
      outcome = read(reply);
    }
  } catch (error) {
    // A refusal or an overflow says nothing of the next question.
    if (error instanceof ModelFailure && isRecoverable(error) && hasCode(error, "unavailable")) noteUnusable();
    throw error;
  }

  if ("value" in outcome) {
    record.noteUsable(task);
    traffic.speedUp();
    return outcome.value;
  }
  noteUnusable();
  const complaint = reply.cutShort ? "ran out of output tokens before it had answered" : reading.complaint;
  throw new SourceboundError("unavailable", `${model.name} ${complaint}.`);
}

function readJson<T>({ text, reasoning = "", cutShort }: ModelReply, shape: z.ZodType<T>): Read<T> {
  // Some servers file the answer under reasoning, where drafts of it may come first.
  const objects = text || cutShort ? objectsIn(text, { mendEnd: !cutShort }) : [...objectsIn(reasoning)].reverse();
  let problem: string | undefined;
  for (const object of objects) {
    const { data, error } = shape.safeParse(object);
    if (!error) return { value: data };
    const [issue] = error.issues;
    problem ??= `${issue?.path.join(".")}: ${issue?.message}`.slice(0, 160);
  }
  problem ??= "it held no JSON object";
  return { problem: `Your last reply could not be used: ${problem}. Reply with only the JSON object.` };
}

/** The subset of JSON Schema that strict modes accept: every property required, and no bounds or defaults. */
function strictSchemaOf(shape: z.ZodType): Record<string, unknown> {
  const dropped = ["$schema", "default", "minimum", "maximum", "minItems", "maxItems", "minLength", "maxLength"];
  const text = JSON.stringify(z.toJSONSchema(shape), (key, value: unknown) =>
    dropped.includes(key) ? undefined : value,
  );
  return JSON.parse(text);
}
