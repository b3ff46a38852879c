import { type Passage, splitPassages } from "../../retrieval/passages.js";
import type { Store } from "../../store/store.js";

const MAX_CACHED_CHARACTERS = 6_000_000;

/** By the hash of their document, oldest first. Most nodes of a run need the same ones. */
const cached = new Map<string, { passages: Passage[]; size: number }>();
let cachedSize = 0;

export async function loadPassages(hash: string, { documents }: Store): Promise<Passage[]> {
  const known = cached.get(hash);
  if (known) return known.passages;
  const { markdown } = await documents.get(hash);
  const entry = cached.get(hash) ?? { passages: splitPassages(markdown), size: markdown.length };
  if (!cached.has(hash)) cachedSize += entry.size;
  cached.set(hash, entry);
  for (const [oldest, { size }] of cached) {
    if (cachedSize <= MAX_CACHED_CHARACTERS) break;
    cached.delete(oldest);
    cachedSize -= size;
  }
  return entry.passages;
}

/** What a passage is searched by. */
export function searchableText({ headings, leadIn = "", text }: Passage): string {
  return `${headings.slice(-2).join(" ")}\n${leadIn}\n${text}`;
}
