import type { Gap, SubQuestion } from "../../state/findings.js";
import { terms } from "../../text/terms.js";
import type { GapsTask, NotedSource } from "../analyst.js";
import { type Ask, type Keyword, presence, readAsk, shareIn, shareOf } from "./ask.js";
import { type Chain, findChains, metBy, type Step } from "./chains.js";
import { trailQuery } from "./leads.js";
import { namedIn } from "./on-topic.js";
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
  const sources = intent === "comparison" && !ask.followsNames ? all : sourcesOn(id, all);
  if (intent === "comparison" && ask.followsNames) {
    const hasOwnPage = sources.some(({ source }) => namedIn(ask, source.title) === 1);
    return {
      subQuestion: id,
      missing: sources.length > 0 ? "" : text,
      queries: hasOwnPage ? [] : [...ask.names.map((name) => `What is ${name} known for?`), ...rewordings(ask)],
    };
  }
  if (isAnswered(ask, sources)) return { subQuestion: id, missing: "", queries: weak ? rewordings(ask) : [] };

  const chains = findChains(ask, sources);
  const held = shareOf(ask, (keyword) => metBy(chains[0]?.steps ?? [], keyword));
  const isComplete = ask.followsNames ? held >= G.done && (chains[0]?.joined ?? 0) >= 0.7 : false;
  const further = ask.followsNames && chains.length > 0 ? trails(ask, chains) : rewordings(ask);
  const queries = isComplete && !weak ? [] : further;
  return { subQuestion: id, missing: held < ADDRESSES ? text : "", queries };
}

/** The sources that speak to one sub-question, each with only its facts on that. */
export function sourcesOn(id: number, sources: NotedSource[]): NotedSource[] {
  return sources.flatMap((noted) => {
    const facts = noted.notes.facts.filter(({ subQuestion }) => subQuestion === id);
    return facts.length > 0 ? { ...noted, notes: { ...noted.notes, facts } } : [];
  });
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

/** Each name that the best sources bring up, with the words of the question that its sentence leaves open. */
function trails(ask: Ask, chains: Chain[]): string[] {
  const best = new Map<string, { query: string; value: number }>();
  // A name is worth following from a source that the question names, or from one that such a source led to.
  for (const { steps, value: worth } of chains.filter(
    ({ steps, joined }) => steps.length === 1 || (steps.length === 2 && joined >= 0.4),
  )) {
    const anchored = Math.max(...steps.map((step) => step.anchored));
    const footing = ((0.5 + worth) * (0.3 + anchored)) / steps.length ** G.pair;
    for (const step of steps) {
      for (const [rank, [name, promise]] of [...step.names].entries()) {
        const value = footing * promise * G.decay ** rank;
        if (value <= (best.get(name)?.value ?? 0)) continue;
        best.set(name, { query: trailQuery(name, leftOpen(ask, steps, step, name)), value });
      }
    }
  }
  return [...best.values()].sort((a, b) => b.value - a.value).map(({ query }) => query);
}

function leftOpen(ask: Ask, steps: Step[], { noted }: Step, name: string): Keyword[] {
  const sentence = noted.notes.facts.find(({ quote }) => quote.includes(name))?.quote;
  const said = new Set(terms(`${noted.source.title} ${sentence ?? ""}`));
  const open = ask.keywords.filter((keyword) => {
    const isMet = keyword.exact ? metBy(steps, keyword) === 1 : presence(keyword, said) > 0.5;
    return !isMet && !vocabulary().light.has(keyword.terms[0] ?? "");
  });
  return open.slice(0, 8);
}
export const G = { pair: 0.5, decay: 0.93, done: 0.9 };
