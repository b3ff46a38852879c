import { looksLike } from "./answer-kind.js";
import { type Ask, presence, shareOf } from "./ask.js";
import { dangles, type Excerpt } from "./excerpts.js";
import { subjectOf, withoutNumbering } from "./names.js";

export interface Match {
  excerpt: Excerpt;
  /** How much of the question the excerpt and its surroundings speak of, from 0 to 1. */
  share: number;
  /** How directly it answers, from 0 to 1. */
  relevance: number;
}

/** What a keyword counts for when it stands near a sentence instead of in it. */
const NEARBY = { term: 1, before: 0.75, heading: 0.7, title: 0.6, example: 0.5, paragraph: 0.4, page: 0.15 };
const POINTS_ELSEWHERE =
  /^\(?(?:see|refer to|for (?:more|further|details)|siehe)\b|\b(?:is|are) (?:described|discussed|explained|covered) (?:in|below|above)\b|^this (?:section|chapter) |参见|参照/i;

/** Rates every excerpt of one page against a question. */
export function matchExcerpts(ask: Ask, excerpts: Excerpt[], title: string): Match[] {
  const termsIn = memoised(ask);
  const page = new Set(excerpts.flatMap(({ text }) => [...termsIn(text)]));
  // In an article on one thing, every sentence is about that thing.
  const titleWeight = ask.followsNames ? 0.9 : NEARBY.title;

  return excerpts.map((excerpt) => {
    const { text, block, place } = excerpt;
    const heading = withoutNumbering(block.headings.at(-1) ?? "");
    const surroundings: [ReadonlySet<string>, number][] = [
      [termsIn(text), 1],
      [termsIn(place.term ?? ""), NEARBY.term],
      [termsIn(place.before.at(-1)?.quote ?? ""), NEARBY.before],
      [termsIn(heading), NEARBY.heading],
      [termsIn(block.headings.at(-2) ?? ""), NEARBY.title],
      [termsIn(title), titleWeight],
      [termsIn(place.example ?? place.items?.join(" ") ?? ""), NEARBY.example],
      [termsIn(block.text), NEARBY.paragraph],
      [page, NEARBY.page],
    ];
    const share = shareOf(ask, (keyword) =>
      Math.max(...surroundings.map(([found, weight]) => weight * presence(keyword, found))),
    );
    if (share <= NEARBY.page) return { excerpt, share, relevance: 0 };

    const topic = Math.max(...[place.term ?? "", heading, subjectOf(title)].map((name) => fit(ask, termsIn(name))));
    const directness = 0.55 + 0.2 * topic + 0.1 * closeness(ask, text) + 0.15 * shapeOf(ask, excerpt);
    return { excerpt, share, relevance: share * directness * readability(excerpt) };
  });
}

function memoised(ask: Ask): (text: string) => ReadonlySet<string> {
  const known = new Map<string, ReadonlySet<string>>();
  return (text) => {
    const found = known.get(text) ?? new Set(ask.termsOf(text));
    known.set(text, found);
    return found;
  };
}

/** How nearly a heading or a defined term is the question's own subject: all of it, and little else. */
function fit(ask: Ask, found: ReadonlySet<string>): number {
  const asked = ask.keywords.flatMap(({ terms, synonyms }) => [...terms, ...synonyms]);
  const shared = [...found].filter((term) => asked.includes(term)).length;
  if (shared === 0) return 0;
  return Math.sqrt(shareOf(ask, (keyword) => presence(keyword, found)) * (shared / found.size));
}

/** How many neighbours in the question are neighbours in the sentence. */
function closeness(ask: Ask, text: string): number {
  const found = ask.termsOf(text);
  const wanted = ask.keywords.flatMap(({ terms }) => terms);
  if (wanted.length === 1) return Number(found.slice(0, 2).includes(wanted[0] ?? ""));
  const near = (first: string, second: string): boolean =>
    found.some((term, i) => term === first && found.slice(Math.max(0, i - 1), i + 3).includes(second));
  return wanted.slice(1).filter((term, i) => near(wanted[i] ?? "", term)).length / (wanted.length - 1);
}

function shapeOf(ask: Ask, { text, place }: Excerpt): number {
  const shaped = Number(looksLike(ask.kind, text));
  if (ask.kind === "steps") return Math.min(1, 0.6 * shaped + (place.example || place.term ? 0.6 : 0));
  if (ask.kind !== "definition") return shaped;
  // A definition opens its page or entry, or opens with the thing defined.
  const opening = new Set(ask.termsOf(text).slice(0, ask.keywords.flatMap(({ terms }) => terms).length + 2));
  const leads = shareOf(ask, (keyword) => presence(keyword, opening));
  return Math.min(1, leads * (shaped || place.term ? 0.8 : 0.3) + (place.position === 0 ? 0.4 : 0));
}

function readability(excerpt: Excerpt): number {
  const { text, place } = excerpt;
  if (POINTS_ELSEWHERE.test(text) || /[?？]$/.test(text)) return 0.55;
  if (dangles(excerpt)) return 0.7;
  // A long sentence holds more words by chance.
  return (place.isRow ? 0.9 : 1) * (text.length > 350 ? 0.92 : 1);
}
