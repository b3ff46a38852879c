import { looksLike } from "./answer-kind.js";
import { directness, entryFit, fit, readability } from "./directness.js";
import type { Quotable } from "./excerpts.js";
import { creditsMaker, makerAskedFor } from "./makers.js";
import { isGeneric, subjectOf, withoutClass } from "./names.js";
import { type Keyword, type ParsedQuestion, presence, shareOf } from "./parse-question.js";
import { aspectOf } from "./vocabulary.js";

export interface ScoredQuotable {
  excerpt: Quotable;
  /** How much of the question the excerpt and its surroundings speak of, from 0 to 1. */
  share: number;
  /** How directly it answers, from 0 to 1. */
  relevance: number;
  opensSection: boolean;
}

/** What a keyword counts for when it stands near a sentence instead of in it. */
const NEARBY = { term: 1, antecedent: 0.8, heading: 0.75, title: 0.6, neighbour: 0.6, paragraph: 0.45, page: 0.15 };

/** In a short question each word counts: a sentence far from one of them loses, unless its section is on the subject. */
const SHORT = { keywords: 4, atHand: 0.35, ownSection: 0.55, incomplete: 0.8 };

/** Rates every excerpt of one page against a question. */
export function matchExcerpts(question: ParsedQuestion, excerpts: Quotable[], title: string): ScoredQuotable[] {
  const ask = weighedFor(question, excerpts, title);
  const onPage = new Set(excerpts.flatMap(({ text }) => [...ask.termsIn(text)]));
  const page = fit(ask, subjectOf(title));
  const aspect = ask.followsNames ? undefined : aspectOf(ask.text);
  const isShort = !ask.followsNames && ask.keywords.length <= SHORT.keywords;
  const essential = isShort ? question.keywords.filter(({ weight }) => weight >= 1) : [];
  const wantsMaker = !ask.followsNames && makerAskedFor(ask.text) !== undefined;
  let placeInSection = 0;

  return excerpts.map((excerpt, i) => {
    const { block } = excerpt;
    const previous = excerpts[i - 1];
    placeInSection = previous?.block.headings === block.headings ? placeInSection + 1 : 0;
    const opensSection = placeInSection <= 1;
    const nearby = surroundings(ask, excerpt, previous, title);
    const met = (keyword: Keyword): number =>
      Math.max(
        NEARBY.page * presence(keyword, onPage),
        ...nearby.map(([text, weight]) => weight * presence(keyword, ask.termsIn(text))),
      );
    const spoken = shareOf(ask, met);
    const lacksWord = essential.some((keyword) => met(keyword) < SHORT.atHand);
    const lacksSide = ask.kind === "contrast" && !contrasts(ask, excerpt, title);
    const lacksAspect = aspect && (lacksWord || !aspect.test([excerpt.text, ...block.headings, title].join("\n")));
    const lacksMaker = wantsMaker && !creditsMaker(excerpt.text);
    if (spoken <= NEARBY.page || lacksSide || lacksAspect || lacksMaker)
      return { excerpt, opensSection, share: 0, relevance: 0 };

    // A section says the most general thing first.
    const section = fit(ask, headingOf(excerpt, title)) * (0.4 + 0.6 / (1 + placeInSection / 3));
    const topic = Math.max(section, entryFit(ask, excerpt));
    // Under a heading that is the question's subject, a sentence need not repeat the question's words.
    const share = Math.min(1, Math.max(spoken, 0.55 * spoken + 0.6 * topic));
    const completeness = lacksWord && topic < SHORT.ownSection ? SHORT.incomplete : 1;
    const relevance = share * completeness * directness(ask, excerpt, { topic, page }) * readability(excerpt);
    return { excerpt, opensSection, share, relevance };
  });
}

/** To mention both things is not yet to compare them. */
function contrasts({ names, kind }: ParsedQuestion, { text, block, place }: Quotable, title: string): boolean {
  const hasSides = names.every((name) => standsIn(name, `${title} ${block.text}`));
  return hasSides && (place.isRow === true || looksLike(kind, text));
}

/** As "Pool" does in "a Pool", but not in "MockPool". */
function standsIn(name: string, text: string): boolean {
  const pieces = text.split(name);
  return pieces.slice(0, -1).some((before) => !/[A-Za-z]$/.test(before));
}

function surroundings(
  parsed: ParsedQuestion,
  excerpt: Quotable,
  previous: Quotable | undefined,
  title: string,
): [text: string, weight: number][] {
  const { text, block, place } = excerpt;
  return [
    [text, 1],
    [place.term ?? "", NEARBY.term],
    [place.before.at(-1)?.quote ?? "", NEARBY.antecedent],
    [headingOf(excerpt, title), NEARBY.heading],
    [block.headings.at(-2) ?? "", NEARBY.title],
    // In an article on one thing, every sentence is about that thing.
    [title, parsed.followsNames ? 0.9 : NEARBY.title],
    [previous?.block === block ? previous.text : "", NEARBY.neighbour],
    [place.example?.code ?? place.items?.join(" ") ?? "", NEARBY.neighbour],
    [block.text, NEARBY.paragraph],
  ];
}

function headingOf({ block }: Quotable, title: string): string {
  const heading = block.headings.at(-1);
  // A page's introduction is about whatever the page is.
  const introduces =
    heading === undefined || (isGeneric(heading) && /description|overview|introduction/i.test(heading));
  return introduces ? subjectOf(title) : withoutClass(heading);
}

/** A word that runs all through a long page says less about a sentence than a rare one, unless it is the title's. */
function weighedFor(parsed: ParsedQuestion, excerpts: Quotable[], title: string): ParsedQuestion {
  const keywords = parsed.keywords.map((keyword) => {
    if (presence(keyword, parsed.termsIn(title)) > 0.5) return keyword;
    const holders = excerpts.filter(({ text }) => presence(keyword, parsed.termsIn(text)) > 0.5).length;
    return { ...keyword, weight: keyword.weight / (1 + (5 * holders) / (excerpts.length + 50)) };
  });
  return { ...parsed, keywords };
}
