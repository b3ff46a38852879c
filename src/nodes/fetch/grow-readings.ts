import type { Candidate, ResearchState, SourceRecord } from "../../state/research-state.js";
import { urlKey } from "../../text/url.js";
import { originOf } from "../../tools/search/chunks.js";
import type { NodeContext } from "../shared/node-context.js";

/**
 * Gives each source the chunks that a retriever has found of it since it was read. It keeps its number,
 * takes no slot, and counts as read in this round. Returns the other candidates too.
 */
export async function growReadings(
  { readings, round }: Pick<ResearchState, "readings" | "round">,
  candidates: Candidate[],
  { store }: NodeContext,
): Promise<{ readings: SourceRecord[]; candidates: Candidate[] }> {
  const withText = new Map(
    candidates.filter(({ hash }) => hash).map((candidate) => [urlKey(candidate.url), candidate]),
  );
  const used = new Set<Candidate>();

  async function grow(reading: SourceRecord): Promise<SourceRecord> {
    const candidate = reading.source.chunks && withText.get(urlKey(reading.source.url));
    const chunks = candidate?.hash && (await store.documents.get(candidate.hash)).chunks;
    if (!candidate?.hash || !chunks) return reading;
    used.add(candidate);
    const source = { ...reading.source, chunks: chunks.map(originOf) };
    const foundBy = [...new Set([...reading.foundBy, ...candidate.foundBy])];
    return { ...reading, source, hash: candidate.hash, foundBy, round };
  }

  const grown = await Promise.all(readings.map(grow));
  return { readings: grown, candidates: candidates.filter((candidate) => !used.has(candidate)) };
}
