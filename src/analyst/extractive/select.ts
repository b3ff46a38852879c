import { coverage, terms } from "../../text/terms.js";
import { leadsTo, namesToFollow } from "./follow-names.js";
import { keywordsOf, lackedBy } from "./keywords.js";
import { inContext, type NotedPassage } from "./noted-passages.js";

const PASSAGES_COMPARED = 40;
/** The share of the best passage's relevance that another must be worth. */
const FLOOR = 0.75;
/** What a passage gains, as such a share: by holding all that those before it lack, and by being named by one. */
const GAIN = { completes: 1, named: 0.4 };
const REPEAT = 0.8;

/** The passages worth printing, from `ranked`: the best, and then each time the one that adds most. */
export function selectPassages(question: string, ranked: NotedPassage[], most: number): NotedPassage[] {
  const keywords = keywordsOf(question);
  const followsNames = namesToFollow(question).length > 0;
  const best = ranked[0]?.relevance ?? 0;
  const chosen: NotedPassage[] = [];
  let left = ranked.slice(0, PASSAGES_COMPARED);
  let open = keywords;

  function worthOf(passage: NotedPassage): number {
    const own = best > 0 ? passage.relevance / best : 1;
    if (!followsNames || chosen.length === 0) return own;
    const completes = (open.length - lackedBy(inContext(passage), open).length) / keywords.length;
    const isNewPage = chosen.every(({ source }) => source !== passage.source);
    const isNamed = isNewPage && chosen.some((earlier) => leadsTo(earlier, passage) || leadsTo(passage, earlier));
    return own + GAIN.completes * completes + GAIN.named * Number(isNamed);
  }

  while (chosen.length < most) {
    const worthy = left.map((passage) => ({ passage, worth: worthOf(passage) })).filter(({ worth }) => worth >= FLOOR);
    const [next] = followsNames && chosen.length > 0 ? worthy.sort((a, b) => b.worth - a.worth) : worthy;
    if (!next) break;
    chosen.push(next.passage);
    open = lackedBy(inContext(next.passage), open);
    left = left.filter((passage) => passage !== next.passage && !repeats(passage, next.passage));
  }
  return chosen;
}

/** Passages that differ in a figure or a "not" disagree, and those under other headings of one page may. */
function repeats(passage: NotedPassage, earlier: NotedPassage): boolean {
  if (passage.source === earlier.source && passage.facts[0]?.heading !== earlier.facts[0]?.heading) return false;
  const decisive = ({ text }: NotedPassage): string[] =>
    text.toLowerCase().match(/\d+|\b(?:not?|never)\b|n['’]t/g) ?? [];
  const known = new Set(decisive(earlier));
  const saysTheSame = coverage(terms(passage.text), new Set(terms(earlier.text))) >= REPEAT;
  return saysTheSame && decisive(passage).every((word) => known.has(word));
}
