import type { Gap, SubQuestion } from "../../state/findings.js";
import { terms } from "../../text/terms.js";
import type { GapsTask, NotedSource } from "../analyst.js";
import { type Ask, presence, queryOf, readAsk, shareIn, shareOf } from "./ask.js";
import { type Chain, findChains, metBy } from "./chains.js";
import { gistOf } from "./parts.js";
import { vocabulary } from "./vocabulary.js";

const MOST_TRAILS = 4;
/** One passage that holds this much of a question answers it. */
const ANSWERS = 0.85;
/** With less than this in all the sources together, the report says that the question stayed open. */
const ADDRESSES = 0.6;

export function findGaps({ map, sources, triedQueries, weak }: GapsTask): Gap[] {
  const tried = new Set(triedQueries.map(keyOf));
  return map.subQuestions.flatMap((subQuestion) => {
    const gap = gapIn(subQuestion, sources, weak);
    const queries = [...new Map(gap.queries.map((query) => [keyOf(query), query]))]
      .filter(([key]) => key && !tried.has(key))
      .map(([, query]) => query)
      .slice(0, MOST_TRAILS);
    return gap.missing || queries.length > 0 ? [{ ...gap, queries }] : [];
  });
}

function keyOf(query: string): string {
  return [...new Set(terms(query))].sort().join(" ");
}

function gapIn({ id, text, intent }: SubQuestion, all: NotedSource[], weak: boolean): Gap {
  const ask = readAsk(text);
  // What is said of each side counts towards a comparison of them.
  const sources = intent === "comparison" ? all : all.map((noted) => withFactsOn(id, noted));
  if (isAnswered(ask, sources)) return { subQuestion: id, missing: "", queries: weak ? rewordings(ask) : [] };

  const chains = findChains(ask, sources);
  const held = shareOf(ask, (keyword) => metBy(chains[0]?.steps ?? [], keyword));
  const unseen = ask.names.filter(
    (name) => !chains.some(({ steps }) => steps.some((s) => shareIn(readAsk(name), s.noted.source.title) > 0.5)),
  );
  const queries = ask.followsNames && chains.length > 0 ? trails(ask, chains) : [...rewordings(ask), ...unseen];
  return { subQuestion: id, missing: held < ADDRESSES ? text : "", queries };
}

function withFactsOn(id: number, noted: NotedSource): NotedSource {
  const facts = noted.notes.facts.filter(({ subQuestion }) => subQuestion === id);
  return { ...noted, notes: { ...noted.notes, facts } };
}

/** Whether one passage, under its headings, speaks of the whole question. */
export function isAnswered(ask: Ask, sources: NotedSource[]): boolean {
  return sources.some(({ source, notes }) =>
    notes.facts.some(({ statement, heading = "", relevance, place }) => {
      // A model's notes have no place, and its word on relevance is better than ours.
      if (!place && relevance >= ANSWERS) return true;
      return shareIn(ask, `${source.title} ${heading} ${statement}`) >= (ask.followsNames ? 0.97 : ANSWERS);
    }),
  );
}

/** The question in other words, and in fewer. */
function rewordings({ keywords, text }: Ask): string[] {
  const other = keywords.map(
    ({ word, terms: [term = ""], exact }) => (!exact && vocabulary().synonyms.get(term)?.[0]) || word,
  );
  return [other.join(" "), gistOf(text, Math.max(2, Math.ceil(keywords.length / 2)))];
}

/** Each name that the best sources bring up, with the words of the question that those sources lack. */
function trails(ask: Ask, chains: Chain[]): string[] {
  const promise = new Map<string, { query: string; value: number }>();
  for (const { steps, value: worth } of chains.filter(({ steps }) => steps.length <= 2)) {
    const lacking = ask.keywords.filter((keyword) => metBy(steps, keyword) < 1);
    for (const step of steps) {
      const title = new Set(terms(step.noted.source.title));
      const wanted = lacking.length > 0 ? lacking : ask.keywords.filter((keyword) => presence(keyword, title) < 1);
      for (const [name, standing] of step.names) {
        const value = (worth + G.anchor * step.anchored - G.pair * (steps.length - 1)) * standing ** G.power;
        if (value <= (promise.get(name)?.value ?? 0)) continue;
        promise.set(name, { query: `${name} ${queryOf(wanted.slice(0, 8))}`.trim(), value });
      }
    }
  }
  return [...promise.values()].sort((a, b) => b.value - a.value).map(({ query }) => query);
}
export const G = { anchor: 0.3, pair: 0.2, power: 1 };
