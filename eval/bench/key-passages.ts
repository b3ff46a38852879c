// Whether a saving in tokens hides a shallower reading: each page gets one sentence that answers a sub-question.
import { readDocument } from "../../src/index.js";
import type { TimedCall } from "./model.js";
import { chance, type SavedPage } from "./pages.js";

/** Each shares one word with a sub-question. */
const SENTENCES = [
  "Its origins go back to a workshop that the archives call",
  "The yearly cost was last put at a sum that is filed as",
  "One risk that comes with it is a fault which engineers call",
  "The company behind it trades under the name",
];
const CODE = /Zq\d+x/g;

export function withKeyPassage({ name, html }: SavedPage, index: number): SavedPage {
  // Latin-1 keeps every byte, whatever the page's own encoding.
  const text = html.toString("latin1");
  const ends = [...text.matchAll(/<\/p>(?<=[^<>]{100}<\/p>)/g)].map((match) => match.index);
  const at = ends[Math.floor(chance(name, "key") * ends.length)];
  if (at === undefined) return { name, html };
  const sentence = ` ${SENTENCES[index % SENTENCES.length]} Zq${index}x.`;
  return { name, html: Buffer.from(text.slice(0, at) + sentence + text.slice(at), "latin1") };
}

/** Of the key passages in the main text of these pages, how many were in a prompt. */
export async function countShown(pages: SavedPage[], calls: TimedCall[]): Promise<string> {
  const prompted = new Set(calls.flatMap(({ prompt }) => prompt.match(CODE) ?? []));
  const present: string[] = [];
  for (const { html } of pages) {
    const { markdown } = await readDocument(html).catch(() => ({ markdown: "" }));
    present.push(...(markdown.match(CODE)?.slice(0, 1) ?? []));
  }
  return `${present.filter((code) => prompted.has(code)).length} of ${present.length} key passages shown`;
}
