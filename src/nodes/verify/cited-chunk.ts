import type { Chunk } from "../../state/document.js";
import type { SourceRecord } from "../../state/research-state.js";
import type { Evidence } from "../../state/result.js";
import { plainText } from "../../text/inline.js";
import { coverage, terms } from "../../text/terms.js";
import { originOf } from "../../tools/search/chunks.js";
import type { NodeContext } from "../shared/node-context.js";

/** Gives a function that adds to a quote from a retriever's document the chunk that it came from. */
export async function createChunkFinder(
  readings: SourceRecord[],
  { store }: Pick<NodeContext, "store">,
): Promise<(evidence: Evidence) => Evidence> {
  const bySource = new Map<number, Chunk[] | undefined>();
  for (const { source, hash } of readings) {
    if (source.chunks) bySource.set(source.id, (await store.documents.get(hash)).chunks);
  }
  return (evidence) => {
    const chunks = bySource.get(evidence.sourceId) ?? [];
    const onPage = chunks.filter(({ page }) => page === evidence.page);
    const chunk = holderOf(evidence.quote, onPage.length > 0 ? onPage : chunks);
    return chunk ? { ...evidence, chunk: originOf(chunk) } : evidence;
  };
}

/** A quote that runs across two chunks belongs to the one with more of it. */
function holderOf(quote: string, chunks: Chunk[]): Chunk | undefined {
  const lettersOf = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "");
  const letters = lettersOf(quote);
  const whole = chunks.find(({ text }) => lettersOf(text.split("\n").map(plainText).join("")).includes(letters));
  const share = ({ text }: Chunk): number => coverage(terms(quote), new Set(terms(text)));
  return whole ?? chunks.toSorted((a, b) => share(b) - share(a))[0];
}
