import { placeOf } from "../../report/links.js";
import type { ResearchState, ResearchUpdate, SourceRecord } from "../../state/research-state.js";
import { urlKey } from "../../text/url.js";
import { isFile } from "../../tools/source-gateway.js";
import type { NodeContext } from "../shared/node-context.js";
import { pagesForRound } from "../shared/pages-for-round.js";
import { reviewSources } from "../shared/review.js";
import { createSourceRater, type SourceRater } from "../shared/source-rater.js";
import { assignReading } from "./assign-reading.js";
import { growReadings } from "./grow-readings.js";
import { addPictures, toSource } from "./read-candidate.js";
import { type FetchedPage, readRound } from "./read-round.js";

/** Candidates → pages, numbered for life in the order of their rank, and the passages of them to read. */
export async function fetchPages(state: ResearchState, context: NodeContext): Promise<ResearchUpdate> {
  if (state.stopReason) return {};
  const reviewed = await reviewSources(state, context);
  if (!reviewed) return { stopReason: "cancelled" };

  const { round } = state;
  const { readings: earlier, candidates } = await growReadings(state, reviewed.candidates, context);
  const { copiesOfEarlier, fresh, failed } = await readRound(
    candidates,
    pagesForRound(state, context.settings),
    earlier,
    context,
  );

  const rate = await createSourceRater(context, reviewed.map.timeSensitive);
  const added = fresh.flatMap(([best, ...copies], i) => {
    const place = { id: earlier.length + i + 1, round, rate };
    return best ? context.enqueue(async () => withCopies(await toSourceRecord(best, place, context), copies)) : [];
  });
  const readings = [
    ...earlier.map((reading, i) => withCopies(reading, copiesOfEarlier[i] ?? [])),
    ...(await Promise.all(added)),
  ];

  const pages = [...copiesOfEarlier, ...fresh].flat();
  const tried = new Set([...failed, ...pages.map(({ candidate }) => candidate)]);
  const visitedUrls = [...reviewed.visitedUrls, ...[...tried, ...pages].map(({ url }) => urlKey(url) ?? url)];
  const update = {
    ...reviewed,
    readings,
    visitedUrls,
    candidates: candidates.filter((candidate) => !tried.has(candidate)),
  };
  return { ...update, ...(await assignReading({ ...state, ...update }, context)) };
}

async function toSourceRecord(
  fetched: FetchedPage,
  { id, round, rate }: { id: number; round: number; rate: SourceRater },
  context: NodeContext,
): Promise<SourceRecord> {
  const { url, accessedAt, candidate } = fetched;
  const read = { url, accessedAt, document: await context.store.documents.get(fetched.hash) };
  const page = await addPictures(read, context);
  for (const warning of page.document.warnings) context.warn(`${isFile(url) ? placeOf(url) : url}: ${warning}`);
  const hash = page === read ? fetched.hash : await context.store.documents.put(context.runId, page.document);
  const source = toSource(id, page, candidate, rate);
  if (candidate.keptSince) source.recalledFrom = context.settings.notebook;
  return { source, hash, foundBy: candidate.foundBy, provider: candidate.provider, round };
}

function withCopies(record: SourceRecord, pages: FetchedPage[]): SourceRecord {
  const { source } = record;
  const copies = new Set([...(source.copies ?? []), ...pages.map(({ url }) => url)]);
  copies.delete(source.url);
  return copies.size > 0 ? { ...record, source: { ...source, copies: [...copies] } } : record;
}
