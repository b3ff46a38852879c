import { createSizedCache } from "../../common/sized-cache.js";
import { type Passage, splitPassages } from "../../retrieval/passages.js";
import type { Store } from "../../store/store.js";

const MAX_CACHED_CHARACTERS = 6_000_000;

/** By the hash of their document. Most nodes of a run need the same ones. */
const cached = createSizedCache<Passage[]>(MAX_CACHED_CHARACTERS);

export async function loadPassages(hash: string, { documents }: Store): Promise<Passage[]> {
  const known = cached.get(hash);
  if (known) return known;
  const { markdown } = await documents.get(hash);
  return cached.get(hash) ?? cached.set(hash, splitPassages(markdown), markdown.length);
}

/** What a passage is searched by. */
export function searchableText({ headings, leadIn = "", text }: Passage): string {
  return `${headings.slice(-2).join(" ")}\n${leadIn}\n${text}`;
}
