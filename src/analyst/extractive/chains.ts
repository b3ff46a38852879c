// A question about named things is often answered by several pages together, each of which names the next.

import type { NotedSource } from "../analyst.js";
import { newNames } from "./leads.js";
import { mentions, phraseOf, subjectOf } from "./names.js";
import { namedIn } from "./on-topic.js";
import { type Keyword, type ParsedQuestion, presence } from "./parse-question.js";

export interface ChainLink {
  noted: NotedSource;
  /** How fully its facts hold each keyword of the question. */
  met: Map<Keyword, number>;
  /** How surely the question names it, from 0 to 1. */
  anchored: number;
  names: Map<string, number>;
  phrase: string;
}

export interface Chain {
  steps: ChainLink[];
  /** The names by which its steps are joined. */
  bridges: string[];
  /** The sum of the strengths of those joints. */
  joined: number;
  value: number;
}

const MAX_STEPS = 24;
const BEAM = 12;
/** What a chain gains by starting at a named source and by each joint, and what its second and third steps cost. */
const WORTH = { anchor: 0.2, joint: 0.3, second: 0.17, third: 0.25 };
/** How firmly a name leads to a page, by where the page has it. */
const JOINT = { subject: 1, title: 0.8, text: 0.6, bothNamed: 0.7 };
const ONLY_MENTION = 0.75;

/** Sources alone, in pairs and in threes, by how much of the question they hold and how firmly they are joined. */
export function findChains(parsed: ParsedQuestion, sources: NotedSource[]): Chain[] {
  const steps = stepsOf(parsed, sources);
  const weights = rarities(parsed, steps);
  const rate = (chain: Omit<Chain, "value">): Chain => ({ ...chain, value: worthOf(chain, weights) });
  const extend = (chains: Chain[]): Chain[] =>
    chains
      .toSorted(byValue)
      .slice(0, BEAM)
      .flatMap((chain) =>
        steps
          .filter((next) => !chain.steps.includes(next))
          .map((next) => {
            const [bridge, strength] = jointOf(chain.steps, next, steps);
            const bridges = bridge ? [...chain.bridges, bridge] : chain.bridges;
            return rate({ steps: [...chain.steps, next], bridges, joined: chain.joined + strength });
          }),
      );

  const singles = steps.map((step) => rate({ steps: [step], bridges: [], joined: 0 }));
  const pairs = extend(singles);
  return [...singles, ...pairs, ...extend(pairs)].sort(byValue);
}

function byValue(a: Chain, b: Chain): number {
  return b.value - a.value;
}

function stepsOf(parsed: ParsedQuestion, sources: NotedSource[]): ChainLink[] {
  const read = sources
    .toSorted((a, b) => b.notes.confidence - a.notes.confidence)
    .slice(0, MAX_STEPS)
    .map((noted) => ({
      noted,
      phrase: [noted.source.title, ...noted.notes.facts.map(({ quote }) => quote)].map(phraseOf).join("|"),
    }));
  // To mention a name of the question means more when few others do.
  const byMention = (name: string): number =>
    ONLY_MENTION / Math.sqrt(read.filter(({ phrase }) => mentions(phrase, name)).length);

  return read.map(({ noted, phrase }) => {
    const found = new Set(phrase.split(" "));
    const mentioned = parsed.names.filter((name) => mentions(phrase, name));
    return {
      noted,
      phrase,
      met: new Map(parsed.keywords.map((keyword) => [keyword, presence(keyword, found)])),
      anchored: Math.max(namedIn(parsed, noted.source.title) ** 2, ...mentioned.map(byMention)),
      names: newNames(parsed, noted.notes.facts, noted.source.title),
    };
  });
}

/** A keyword that every source holds tells them apart less than one that few do. */
function rarities(parsed: ParsedQuestion, steps: ChainLink[]): Map<Keyword, number> {
  const weighed = parsed.keywords.map((keyword) => {
    const holders = steps.filter(({ met }) => (met.get(keyword) ?? 0) > 0.5).length;
    return [keyword, keyword.weight * (1 - (0.5 * holders) / (steps.length + 1))] as const;
  });
  const total = weighed.reduce((sum, [, weight]) => sum + weight, 0);
  return new Map(weighed.map(([keyword, weight]) => [keyword, weight / total]));
}

/** The best name by which one of `steps` leads to `next`, and how strongly. */
function jointOf(steps: ChainLink[], next: ChainLink, all: ChainLink[]): [name: string, strength: number] {
  const title = phraseOf(next.noted.source.title);
  const subject = phraseOf(subjectOf(next.noted.source.title));
  let best: [string, number] = ["", 0];
  for (const [name, promise] of steps.flatMap(({ names }) => [...names])) {
    const wanted = phraseOf(name);
    if (!next.phrase.includes(wanted)) continue;
    const holders = all.filter(({ phrase }) => phrase.includes(wanted)).length;
    const place = subject === wanted ? JOINT.subject : title.includes(wanted) ? JOINT.title : JOINT.text;
    const strength = place * Math.sqrt(promise) * (subject === wanted ? 1 : (2 / Math.max(2, holders)) ** 0.2);
    if (strength > best[1]) best = [name, strength];
  }
  // Two things that the question names need nothing else to join them.
  if (next.anchored === 1 && steps.some(({ anchored }) => anchored === 1)) best[1] = Math.max(best[1], JOINT.bothNamed);
  return best;
}

function worthOf({ steps, joined }: Omit<Chain, "value">, weights: Map<Keyword, number>): number {
  const held = [...weights].reduce((sum, [keyword, weight]) => sum + weight * metBy(steps, keyword), 0);
  const anchored = Math.max(...steps.map((step) => step.anchored));
  const cost = (steps.length > 1 ? WORTH.second : 0) + (steps.length > 2 ? WORTH.third : 0);
  return held + WORTH.anchor * anchored + WORTH.joint * joined - cost;
}

export function metBy(steps: ChainLink[], keyword: Keyword): number {
  return Math.max(0, ...steps.map(({ met }) => met.get(keyword) ?? 0));
}
