import { createParser } from "eventsource-parser";
import { z } from "zod";
import { parseJson } from "../../common/parse-json.js";

const maybe = <T>(schema: z.ZodType<T>): z.ZodType<T | undefined> => schema.optional().catch(undefined);

/** Mistral sends parts, and its thinking among them. */
const Parts = z
  .array(z.object({ text: z.string().catch("") }))
  .transform((parts) => parts.map(({ text }) => text).join(""));

const Message = z.object({
  content: maybe(z.union([z.string(), Parts])),
  reasoning_content: maybe(z.string()),
  reasoning: maybe(z.string()),
  refusal: maybe(z.string()),
});

/** A chat completion or one chunk of it, as loosely as servers send them. */
export const Completion = z.object({
  choices: z
    .array(
      z.object({
        message: maybe(Message),
        delta: maybe(Message),
        finish_reason: maybe(z.string()),
        error: z.unknown().optional(),
      }),
    )
    .catch([]),
  usage: maybe(z.looseObject({})),
  error: z.unknown().optional(),
});

export const DONE = "[DONE]";

/**
 * The values in a reply: each of its server-sent events, or the whole where it is no stream. Servers stream unasked,
 * ignore being asked, and mislabel both, so the body decides.
 */
export async function* valuesIn(body: AsyncIterable<Uint8Array>, onKeepAlive: () => void): AsyncGenerator<unknown> {
  const events: string[] = [];
  const parser = createParser({ onEvent: ({ data }) => events.push(data) });
  const takeEvents = (): unknown[] =>
    events.splice(0).flatMap((data) => (data.trim() ? [parseJson(data) ?? data.trim()] : []));
  const decoder = new TextDecoder();
  let start = "";
  let isStream = false;

  for await (const bytes of body) {
    onKeepAlive();
    let text = decoder.decode(bytes, { stream: true });
    if (!isStream) {
      start += text;
      isStream = /^\s*(data|event|id|retry)?:/.test(start);
      text = start;
    }
    if (isStream) parser.feed(text);
    yield* takeEvents();
  }
  if (isStream) parser.feed("\n\n");
  yield* isStream ? takeEvents() : [parseBody(start), DONE];
}

/** A body as JSON, or else as words that can be shown. */
export function parseBody(text: string): unknown {
  return parseJson(text) ?? (/^\s*</.test(text) ? "a web page instead of JSON" : text);
}
