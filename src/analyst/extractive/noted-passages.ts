import { groupBy } from "../../common/arrays.js";
import type { Fact } from "../../state/findings.js";
import type { Source } from "../../state/result.js";
import type { NotedSource } from "../analyst.js";

/** Facts that are quoted together. One that a model noted has no place, and stands alone. */
export interface NotedPassage {
  source: Source;
  facts: Fact[];
  relevance: number;
  /** All that it quotes. */
  text: string;
}

const RANK_WEIGHT = 0.08;

/** What the sources say on one sub-question, best first. */
export function passagesOn(subQuestion: number, sources: NotedSource[]): NotedPassage[] {
  const passages = sources.flatMap(({ source, notes }) => {
    const own = notes.facts.filter((fact) => fact.subQuestion === subQuestion);
    return [...groupBy(own, ({ place, quote }) => place?.passage ?? quote).values()].map((facts) => ({
      source,
      facts: facts.sort((a, b) => (a.place?.position ?? 0) - (b.place?.position ?? 0)),
      relevance: Math.max(...facts.map(({ relevance }) => relevance)),
      text: facts.flatMap(({ quote, place }) => [quote, ...(place?.items ?? [])]).join("\n"),
    }));
  });
  // Sources are numbered as search ranked them, and it has seen more of each than one passage.
  const standing = ({ relevance, source }: NotedPassage): number =>
    relevance * (1 + RANK_WEIGHT / Math.sqrt(source.id));
  return passages.sort((a, b) => standing(b) - standing(a));
}

/** With what it stands under, which often holds the words that its sentences take for granted. */
export function inContext({ source, facts, text }: NotedPassage): string {
  const [{ heading, place } = {} as Partial<Fact>] = facts;
  const before = place?.before.map(({ quote }) => quote) ?? [];
  return [source.title, heading, place?.term, ...before, text, ...facts.map((fact) => fact.place?.example?.code)].join(
    "\n",
  );
}
