import { terms } from "../../text/terms.js";
import { type Chain, type ChainLink, metBy } from "./chains.js";
import { type Keyword, type ParsedQuestion, presence, queryOf } from "./parse-question.js";
import { vocabulary } from "./vocabulary.js";

/** A second source's names are followed only when the first leads to it this firmly. */
const JOINED = 0.4;
/** Each further name from one source counts for less, so that other sources get their turn. */
const DECAY = 0.93;

/** Queries for the names that the best sources bring up, each with what the question still wants to know. */
export function followUpQueries(parsed: ParsedQuestion, chains: Chain[]): string[] {
  const best = new Map<string, { query: string; value: number }>();
  for (const { steps, joined, value: worth } of chains) {
    if (steps.length > 2 || (steps.length === 2 && joined < JOINED)) continue;
    const anchored = Math.max(...steps.map((step) => step.anchored));
    const footing = ((0.3 + worth) ** 2 * (0.5 + anchored)) / Math.sqrt(steps.length);
    for (const step of steps) {
      for (const [rank, [name, promise]] of [...step.names].entries()) {
        const value = footing * promise * DECAY ** rank;
        if (value <= (best.get(name)?.value ?? 0)) continue;
        best.set(name, { query: `${name}: ${queryOf(leftOpen(parsed, steps, step, name))}`.trim(), value });
      }
    }
  }
  return [...best.values()].sort((a, b) => b.value - a.value).map(({ query }) => query);
}

/** The name that a query follows, if it is one of those. */
export function nameFollowedBy(query: string): string | undefined {
  return /^(.+):[^:]*$/.exec(query)?.[1];
}

/** The question's words, but for the names already found and what the sentence with `name` has said. */
function leftOpen(parsed: ParsedQuestion, steps: ChainLink[], { noted }: ChainLink, name: string): Keyword[] {
  const sentence = noted.notes.facts.find(({ quote }) => quote.includes(name))?.quote;
  const said = new Set(terms(`${noted.source.title} ${sentence ?? ""}`));
  const open = parsed.keywords.filter((keyword) => {
    const isMet = keyword.exact ? metBy(steps, keyword) === 1 : presence(keyword, said) > 0.5;
    return !isMet && !vocabulary().light.has(keyword.terms[0] ?? "");
  });
  return open.slice(0, 8);
}
