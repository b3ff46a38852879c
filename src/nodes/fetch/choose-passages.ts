import { groupBy, interleave } from "../../common/arrays.js";
import type { Scored } from "../../retrieval/bm25.js";
import { terms } from "../../text/terms.js";
import type { SourcePassage } from "../shared/passages-by-progress.js";

interface Choice {
  unread: SourcePassage[];
  read: SourcePassage[];
  /** The unread passages for each query, best first. */
  rankings: Scored<SourcePassage>[][];
  /** What the model asked to see next. */
  requested: SourcePassage[];
  /** The sources that nobody has looked at yet. */
  fresh: Set<number>;
  /** Those that the user named. */
  named: Set<number>;
  /** In characters. */
  allowance: number;
}

/** The allowance is filled in stages, each up to this share of it. */
const UP_TO = { bestMatches: 0.5, requested: 0.65 };
/** Below this share of a query's best score, a passage has only common words in common with it. */
const FAINT = 0.35;
/** How far down a query's ranking the sources of earlier rounds are read again. */
const MAX_REREADS = 8;
const EARNS_REVISIT = 1;
const MIN_PER_FRESH_SOURCE = 2;
/** A source that holds this share of the best matches is central, and is read whole if that fits. */
const CENTRAL = 0.25;
const SHINGLE_TERMS = 4;
const REPEATED = 0.85;

export function sizeOf(passages: SourcePassage[]): number {
  return passages.reduce((sum, { passage }) => sum + passage.text.length, 0);
}

/** What to read, most needed first: every query's best passages, central sources whole, then what stands around. */
export function choosePassages({
  unread,
  read,
  rankings,
  requested,
  fresh,
  named,
  allowance,
}: Choice): SourcePassage[] {
  const bySource = groupBy(unread, ({ sourceId }) => sourceId);
  const matches = interleave(worthReading(rankings, fresh));
  const chosen = new Set<SourcePassage>();
  const repeats = createRepeatFilter(read);
  let used = 0;

  function take(candidates: SourcePassage[], limit: number, { evenRepeats = false } = {}): void {
    for (const candidate of candidates) {
      const size = candidate.passage.text.length;
      if (chosen.has(candidate) || used + size > limit || (repeats.has(candidate) && !evenRepeats)) continue;
      chosen.add(candidate);
      repeats.add(candidate);
      used += size;
    }
  }

  // Each new page is heard: its best passages, and its opening, which tells what it is and whether it still holds.
  const ranked = groupBy([...new Set(interleave(rankings).map(({ item }) => item))], ({ sourceId }) => sourceId);
  const glances = [...fresh].flatMap((id) => {
    const own = bySource.get(id) ?? [];
    return [...[...(ranked.get(id) ?? []), ...own].slice(0, MIN_PER_FRESH_SOURCE), ...own.slice(0, 1)];
  });
  take(glances, Number.POSITIVE_INFINITY, { evenRepeats: true });
  take(matches, allowance * UP_TO.bestMatches);
  take(requested, allowance * UP_TO.requested);

  const best = [...chosen];
  const shareOf = (id: number): number =>
    named.has(id) ? 1 : best.filter(({ sourceId }) => sourceId === id).length / best.length;
  for (const id of [...fresh].filter((id) => shareOf(id) >= CENTRAL).sort((a, b) => shareOf(b) - shareOf(a))) {
    const rest = bySource.get(id)?.filter((passage) => !chosen.has(passage)) ?? [];
    if (used + sizeOf(rest) <= allowance) take(rest, allowance);
  }

  const neighbours = best.map((passage) => neighboursOf(passage, bySource.get(passage.sourceId) ?? []));
  take(interleave([neighbours.flat(), matches.filter((match) => !chosen.has(match))]), allowance);
  // Words are a poor guide across languages and paraphrase, so spare room goes to the rest, shortest page first.
  const others = [...fresh].map((id) => bySource.get(id) ?? []).sort((a, b) => sizeOf(a) - sizeOf(b));
  take(others.flat(), allowance);
  return [...chosen];
}

/** Going back to a source costs a call, which only a query's very best passages earn. */
function worthReading(rankings: Scored<SourcePassage>[][], fresh: Set<number>): SourcePassage[][] {
  const revisited = new Set(
    rankings.flatMap((ranking) => ranking.slice(0, EARNS_REVISIT)).map(({ item }) => item.sourceId),
  );
  return rankings.map((ranking) => {
    const floor = FAINT * (ranking[0]?.score ?? 0);
    const isOpen = (id: number, rank: number): boolean => fresh.has(id) || (revisited.has(id) && rank < MAX_REREADS);
    return ranking
      .filter(({ item, score }, rank) => score >= floor && isOpen(item.sourceId, rank))
      .map(({ item }) => item);
  });
}

/** A rule's exception, or an option's warning, often stands in the next passage. */
function neighboursOf(own: SourcePassage, all: SourcePassage[]): SourcePassage[] {
  const at = all.indexOf(own);
  const { position, headings } = own.passage;
  return [all[at + 1], all[at - 1]].flatMap((other) =>
    other && Math.abs(other.passage.position - position) === 1 && other.passage.headings === headings ? other : [],
  );
}

/** Folders hold one manual in several formats, and sites quote each other. A new figure makes a passage no repeat. */
function createRepeatFilter(known: SourcePassage[]): {
  has(item: SourcePassage): boolean;
  add(item: SourcePassage): void;
} {
  const firstSource = new Map<string, number>();
  function shinglesOf({ passage }: SourcePassage): string[] {
    const words = terms(passage.text);
    return words.slice(SHINGLE_TERMS - 1).map((_, i) => words.slice(i, i + SHINGLE_TERMS).join(" "));
  }
  function add(item: SourcePassage): void {
    for (const shingle of shinglesOf(item)) if (!firstSource.has(shingle)) firstSource.set(shingle, item.sourceId);
  }
  function has(item: SourcePassage): boolean {
    const shingles = shinglesOf(item);
    const added = shingles.filter((shingle) => (firstSource.get(shingle) ?? item.sourceId) === item.sourceId);
    return added.length < shingles.length * (1 - REPEATED) && !added.some((shingle) => /\d/.test(shingle));
  }
  for (const item of known) add(item);
  return { has, add };
}
