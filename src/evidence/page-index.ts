import { createIndex } from "../retrieval/bm25.js";
import { siteOf } from "../text/url.js";
import { excerptAt, type PageExcerpt } from "./context/excerpt.js";
import { type Status, statusOf } from "./context/status.js";
import { createQuoteFinder, inFull, type Quoted, type QuoteFinder } from "./quote.js";
import { readUnits, type SourceText, termsOf } from "./source-text.js";
import { languageOf } from "./wording/language-of.js";
import { contentTerms } from "./wording/vocabulary.js";

export interface Wanted {
  text: string;
  /** The terms to look for. */
  terms: ReadonlySet<string>;
  sourceIds: number[];
}

/** What one source holds on one claim. */
export interface Finding {
  source: SourceText;
  site: string;
  language?: string;
  status?: Status;
  quoted?: Quoted;
  /** Best first. */
  excerpts: PageExcerpt[];
  /** Of a cited source: the places of the hints that are most like the claim. */
  hinted: PageExcerpt[];
  /** The claim's terms that occur anywhere in it. */
  held: Set<string>;
  /** The share of the claim's terms in its best sentence. */
  closeness: number;
}

export interface PageIndex {
  site: string;
  language?: string;
  terms(): Iterable<string>;
  closenessTo(claim: Wanted): number;
  findingFor(claim: Wanted): Finding;
}

/** How many like sentences, and as many that complete them, are taken from a source. */
const DEPTH = { cited: 4, uncited: 2, corroborating: 1 };
const MAX_HINTED = 4;
const MAX_HEADING_TERMS = 8;
const MAX_CONTEXT_LENGTH = 300;

/** One source, indexed by those of its terms that some claim wants. */
export function openPage(source: SourceText, wanted: { has(term: string): boolean }): PageIndex {
  const units = readUnits(source.markdown);
  const site = siteOf(source.url);
  const language = languageOf(
    units
      .slice(0, 80)
      .map(({ text }) => text)
      .join(" "),
  );
  const status = statusOf(units);
  const titleTerms = new Set(contentTerms(source.title).filter((term) => wanted.has(term)));
  const postings = new Map<string, number[]>([...titleTerms].map((term) => [term, []]));
  // Manuals repeat a sentence under many headings; only the heading tells them apart.
  let headingTerms: string[] = [];
  units.forEach((unit, position) => {
    const own = termsOf(unit);
    if (unit.block.kind === "heading")
      headingTerms = own.filter((term) => wanted.has(term)).slice(0, MAX_HEADING_TERMS);
    for (const term of own.concat(headingTerms)) {
      if (!wanted.has(term)) continue;
      const list = postings.get(term);
      if (!list) postings.set(term, [position]);
      else if (list.at(-1) !== position) list.push(position);
    }
  });
  let findQuote: QuoteFinder | undefined;

  function scoresFor(terms: Iterable<string>, weigh: (holders: number) => number): Map<number, number> {
    const scores = new Map<number, number>();
    for (const term of terms) {
      const list = postings.get(term) ?? [];
      const weight = weigh(list.length);
      for (const position of list) scores.set(position, (scores.get(position) ?? 0) + weight);
    }
    return scores;
  }

  const counts = new Uint16Array(units.length);
  function closenessTo({ terms }: Wanted): number {
    let most = 0;
    for (const term of terms) {
      for (const position of postings.get(term) ?? []) {
        counts[position] = (counts[position] ?? 0) + 1;
        most = Math.max(most, counts[position] ?? 0);
      }
    }
    counts.fill(0);
    return most / Math.max(1, terms.size);
  }

  /** The sentences most like the claim, then those that add what these lack. */
  function choose({ terms }: Wanted, depth: number): number[] {
    const rarity = (holders: number): number => 1 + Math.log(units.length / holders) / 4;
    const scores = scoresFor(terms, rarity);
    // Between equals, what stands above decides.
    const ranked = [...scores]
      .sort((a, b) => b[1] - a[1])
      .slice(0, 4 * depth)
      .map(([position, score]) => {
        const around = new Set(contentTerms(surroundingsOf(position)));
        return { position, score: score + 0.01 * [...terms].filter((term) => around.has(term)).length };
      });
    const chosen = ranked
      .sort((a, b) => b.score - a.score)
      .slice(0, depth)
      .map(({ position }) => position);

    let lacking = [...terms];
    for (let last = chosen[0], i = 0; last !== undefined && i < depth; i++) {
      const covered = last;
      lacking = lacking.filter((term) => !postings.get(term)?.includes(covered));
      const gains = [...scoresFor(lacking, rarity)].map(([at, gain]) => ({
        at,
        gain: gain + 0.1 * (scores.get(at) ?? 0),
      }));
      last = gains.sort((a, b) => b.gain - a.gain)[0]?.at;
      if (last !== undefined && !chosen.includes(last)) chosen.push(last);
    }
    return chosen;
  }

  function surroundingsOf(position: number): string {
    const headings = units[position]?.block.headings.join("\n") ?? "";
    return `${headings.slice(-MAX_CONTEXT_LENGTH)}\n${units[position - 1]?.text ?? ""}`;
  }

  const hints = createIndex(source.hints ?? [], ({ quote, statement }) => `${statement}\n${quote}`);
  function hintedFor({ text, terms }: Wanted): PageExcerpt[] {
    const matches = hints.search(text).slice(0, MAX_HINTED);
    const close = matches.filter(({ score }) => score >= (matches[0]?.score ?? 0) / 3);
    return close.flatMap(({ item }) => {
      const quoted = findQuote?.(item.quote);
      return quoted ? { ...excerptAt(source, units, quoted.position, terms), evidence: inFull(quoted) } : [];
    });
  }

  function findingFor(claim: Wanted): Finding {
    const held = new Set([...claim.terms].filter((term) => postings.has(term)));
    const role = claim.sourceIds.includes(source.id)
      ? "cited"
      : claim.sourceIds.length === 0
        ? "uncited"
        : "corroborating";
    // Spelling out a page costs as much as indexing it, so it is done only where a quote may be found and would matter.
    const mayQuote = role === "cited" || (role === "uncited" && held.size === claim.terms.size);
    if (mayQuote) findQuote ??= createQuoteFinder(source.id, units);
    const quoted = mayQuote ? findQuote?.(claim.text) : undefined;
    const positions = new Set([...(quoted ? [quoted.position] : []), ...choose(claim, DEPTH[role])]);
    // With no word in common, as across languages, the opening is the best guess.
    if (positions.size === 0) for (const position of [0, 1, 2]) positions.add(position);
    const excerpts = [...positions].flatMap((at) => (units[at] ? excerptAt(source, units, at, claim.terms) : []));
    const hinted = role === "cited" ? hintedFor(claim) : [];
    return { source, site, language, status, quoted, excerpts, hinted, held, closeness: closenessTo(claim) };
  }

  return { site, language, terms: () => postings.keys(), closenessTo, findingFor };
}

export function wantedFor({
  text,
  sourceIds,
  context = "",
}: {
  text: string;
  sourceIds: number[];
  context?: string;
}): Wanted {
  return { text, sourceIds, terms: new Set(contentTerms(`${text}\n${context}`)) };
}
