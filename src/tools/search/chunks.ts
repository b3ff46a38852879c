// The chunks that a retriever gives of one document, as one text.
import { groupBy, uniqueBy } from "../../common/arrays.js";
import type { Chunk, ChunkOrigin } from "../../state/document.js";
import { pageMarker } from "../../text/blocks.js";
import { removeInvisible } from "../../text/invisible.js";

/** Two chunks may share fewer characters by chance. */
const MIN_OVERLAP = 12;

/** Not by id, which many stores lack, nor by metadata, to which some add the score for each query. */
export function distinctChunks(chunks: Chunk[]): Chunk[] {
  return uniqueBy(chunks, ({ page, text }) => `${page} ${text}`);
}

export function originOf({ id, page, metadata }: Chunk): ChunkOrigin {
  return { ...(id !== undefined && { id }), ...(page !== undefined && { page }), metadata };
}

/** Markdown, in the document's order as far as that is known. Where chunks overlap, the shared words stand once. */
export function joinChunks(chunks: Chunk[]): string {
  const ordered = chunks.toSorted((a, b) => (a.page ?? 0) - (b.page ?? 0) || offsetOf(a) - offsetOf(b));
  return [...groupBy(ordered, ({ page }) => page)]
    .flatMap(([page, onPage]) => {
      const texts = onPage.map(({ text }) => removeInvisible(text.replace(/\r\n?/g, "\n")).trim());
      return [...(page ? [pageMarker(page)] : []), ...texts.reduce(addText, []).map(withFenceClosed)];
    })
    .join("\n\n");
}

function offsetOf({ metadata }: Chunk): number {
  const { loc, start_index, chunk_index, chunkIndex, line, row } = metadata;
  const offsets: unknown[] = [start_index, chunk_index, chunkIndex, Object(loc).lines?.from, line, row];
  return offsets.find((offset) => typeof offset === "number") ?? 0;
}

/** A text may bridge two stretches, so what it has joined is tried against the later ones too. */
function addText(stretches: string[], text: string): string[] {
  const apart: string[] = [];
  let joined = text;
  let place: number | undefined;
  for (const stretch of stretches) {
    const both = overlapped(stretch, joined) ?? overlapped(joined, stretch);
    if (both === undefined) apart.push(stretch);
    else place ??= apart.length;
    joined = both ?? joined;
  }
  return apart.toSpliced(place ?? apart.length, 0, joined);
}

/** The two as one, if the second begins within the first. */
function overlapped(first: string, second: string): string | undefined {
  if (second.length < MIN_OVERLAP) return undefined;
  if (first.includes(second)) return first;
  const opening = second.slice(0, MIN_OVERLAP);
  for (let at = first.indexOf(opening); at >= 0; at = first.indexOf(opening, at + 1)) {
    if (second.startsWith(first.slice(at))) return first.slice(0, at) + second;
  }
  return undefined;
}

/** A splitter may cut a block of code in two, whose open fence would swallow all that follows. */
function withFenceClosed(text: string): string {
  const fences = text.match(/^(?:`{3,}|~{3,})/gm) ?? [];
  return fences.length % 2 === 1 ? `${text}\n${fences.at(-1)}` : text;
}
