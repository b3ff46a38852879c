// The yardstick: search, then read and summarise each page in turn from its first 15,000 characters, then write.
import { z } from "zod";
import { readDocument } from "../../src/index.js";

export const OPENING_CHARACTERS = 15_000;
/** Shorter than ours, so that dead pages cost it little. */
const TIMEOUT_MS = 5000;

const Results = z.object({ results: z.array(z.object({ url: z.string() })) });
const Completion = z.object({ choices: z.array(z.object({ message: z.object({ content: z.string() }) })) });

async function ask(baseUrl: string, system: string, user: string): Promise<string> {
  const messages = [system, user].map((content) => ({ content }));
  const body = JSON.stringify({ model: "scripted", messages, max_tokens: 4000 });
  const reply = await fetch(`${baseUrl}/chat/completions`, { method: "POST", body });
  return Completion.parse(await reply.json()).choices[0]?.message.content ?? "";
}

async function read(url: string): Promise<string> {
  try {
    const reply = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS) });
    return (await readDocument(new Uint8Array(await reply.arrayBuffer()), { url })).markdown;
  } catch {
    return "";
  }
}

export async function runPlainAgent(searchUrl: string, baseUrl: string, sources: number): Promise<void> {
  const summaries: string[] = [];
  for (let query = 0; summaries.length < sources; query++) {
    const { results } = Results.parse(await (await fetch(`${searchUrl}/search?q=${query}`)).json());
    for (const { url } of results) {
      const text = summaries.length < sources ? await read(url) : "";
      if (text) summaries.push(await ask(baseUrl, "Summarise this page.", text.slice(0, OPENING_CHARACTERS)));
    }
  }
  await ask(baseUrl, "Write a report.", summaries.join("\n"));
}
