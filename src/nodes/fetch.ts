import type { Reading, ResearchState, ResearchUpdate } from "../state/research-state.js";
import { urlKey } from "../text/url.js";
import { type Rate, raterFor } from "./rating.js";
import { addPictures, toSource } from "./read-candidate.js";
import { type Find, readRound } from "./read-round.js";
import { reviewSources } from "./review.js";
import { roundShare } from "./round-share.js";
import type { Step } from "./step.js";

/** Candidates → pages, numbered for life in the order of their rank. */
export async function fetchPages(state: ResearchState, step: Step): Promise<ResearchUpdate> {
  if (state.stopReason) return {};
  const reviewed = await reviewSources(state, step);
  if (!reviewed) return { stopReason: "cancelled" };

  const { candidates, map } = reviewed;
  const { round, readings: earlier } = state;
  const { copiesOfEarlier, fresh, failed } = await readRound(
    candidates,
    roundShare(state, step.settings),
    earlier,
    step,
  );

  const rate = await raterFor(step, map.timeSensitive);
  const added = fresh.flatMap(([best, ...copies], i) => {
    const place = { id: earlier.length + i + 1, round, rate };
    return best ? step.inTurn(async () => withCopies(await toReading(best, place, step), copies)) : [];
  });
  const readings = [
    ...earlier.map((reading, i) => withCopies(reading, copiesOfEarlier[i] ?? [])),
    ...(await Promise.all(added)),
  ];

  const finds = [...copiesOfEarlier, ...fresh].flat();
  const tried = new Set([...failed, ...finds.map(({ candidate }) => candidate)]);
  const visitedUrls = [...reviewed.visitedUrls, ...[...tried, ...finds].map(({ url }) => urlKey(url) ?? url)];
  return { ...reviewed, readings, visitedUrls, candidates: candidates.filter((candidate) => !tried.has(candidate)) };
}

async function toReading(
  find: Find,
  { id, round, rate }: { id: number; round: number; rate: Rate },
  step: Step,
): Promise<Reading> {
  const { url, accessedAt, candidate } = find;
  const read = { url, accessedAt, document: await step.store.documents.get(find.hash) };
  const page = await addPictures(read, step);
  for (const warning of page.document.warnings) step.warn(`${url}: ${warning}`);
  const hash = page === read ? find.hash : await step.store.documents.put(step.runId, page.document);
  const source = toSource(id, page, candidate, rate);
  if (candidate.keptSince) source.recalledFrom = step.settings.notebook;
  return { source, hash, foundBy: candidate.foundBy, round };
}

function withCopies(reading: Reading, finds: Find[]): Reading {
  const { source } = reading;
  const copies = new Set([...(source.copies ?? []), ...finds.map(({ url }) => url)]);
  copies.delete(source.url);
  return copies.size > 0 ? { ...reading, source: { ...source, copies: [...copies] } } : reading;
}
