import { setImmediate as nextTurn } from "node:timers/promises";
import { type Finding, openPage, type PageIndex, type Wanted } from "./page-index.js";
import type { SourceText } from "./source-text.js";

export interface CollectedFindings {
  cited: Finding[];
  /** The most promising of the sources that the claim does not cite, from as many sites as may be. */
  others: Finding[];
}

const MAX_OTHER_SITES = 12;
/** A source that a claim does not cite is looked at only if it holds this share of the claim's terms; half, if it cites none. */
const MIN_HELD = 0.6;
/** And it can support the claim only if one sentence holds this share. */
export const MIN_CLOSENESS = 0.5;

/**
 * Finds the passages for every claim in one pass over the sources. The claims are indexed, not the sources: each source
 * is parsed once, offered to the claims that share its words, and let go, so that only excerpts stay in memory.
 */
export async function collectFindings(
  claims: Wanted[],
  sources: SourceText[],
): Promise<{ gathered: CollectedFindings[]; languages: (string | undefined)[] }> {
  const entries = claims.map((claim) => ({ claim, cited: [] as Finding[], others: [] as Finding[] }));
  const byTerm = indexBy(entries, ({ claim }) => claim.terms);
  const bySource = indexBy(entries, ({ claim }) => new Set(claim.sourceIds));

  const languages: (string | undefined)[] = [];
  for (const source of sources) {
    const page = openPage(source, byTerm);
    languages.push(page.language);
    const citing = new Set(bySource.get(source.id));
    for (const { claim, cited } of citing) cited.push(page.findingFor(claim));

    const heldCounts = new Map<(typeof entries)[number], number>();
    for (const term of source.retracted ? [] : page.terms()) {
      for (const entry of byTerm.get(term) ?? []) heldCounts.set(entry, (heldCounts.get(entry) ?? 0) + 1);
    }
    for (const [entry, count] of heldCounts) {
      const { claim, others } = entry;
      const least = claim.sourceIds.length > 0 ? MIN_HELD : MIN_HELD / 2;
      if (!citing.has(entry) && count >= claim.terms.size * least) offer(page, claim, others);
    }
    // A server must go on answering while hundreds of pages are checked.
    await nextTurn();
  }
  return { gathered: entries, languages };
}

function offer(page: PageIndex, claim: Wanted, others: Finding[]): void {
  const rival = others.findLast(({ site }) => site === page.site) ?? others[MAX_OTHER_SITES - 1];
  const closeness = page.closenessTo(claim);
  // Among sources that hold every word, only reading tells which one agrees, so a site may keep a few of them.
  const isTie =
    closeness === 1 && others.length < MAX_OTHER_SITES && others.filter(({ site }) => site === page.site).length < 3;
  if ((claim.sourceIds.length > 0 && closeness < MIN_CLOSENESS) || (rival && closeness <= rival.closeness && !isTie))
    return;
  // Distant passages serve only a judge, who is shown few.
  if (closeness < MIN_CLOSENESS && closeness <= (others[3]?.closeness ?? -1)) return;
  if (rival && closeness > rival.closeness) others.splice(others.indexOf(rival), 1);
  others.push(page.findingFor(claim));
  others.sort((a, b) => b.closeness - a.closeness);
}

function indexBy<T, Key>(items: T[], keysOf: (item: T) => Iterable<Key>): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    for (const key of keysOf(item)) {
      const group = groups.get(key);
      if (group) group.push(item);
      else groups.set(key, [item]);
    }
  }
  return groups;
}
