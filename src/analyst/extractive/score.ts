import { type Kind, looksLike, subjectDefinedBy } from "./answer-kind.js";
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

type Terms = ReadonlySet<string>;

/** What a keyword counts for when it stands near a sentence instead of in it. */
const NEARBY = { term: 1, antecedent: 0.8, heading: 0.75, title: 0.6, previous: 0.6, paragraph: 0.45, page: 0.15 };
/** What makes a sentence on the subject an answer. The weights add up to 1. */
const DIRECTNESS = { base: 0.27, topic: 0.28, page: 0.08, shape: 0.18, closeness: 0.07, focus: 0.12 };
/** Many sentences hold all the words of such a question, and only their shape tells the answer. */
const DECIDED_BY_SHAPE: Kind[] = ["definition", "default", "contrast", "workings"];
const POINTS_ELSEWHERE =
  /^\(?(?:see|refer to|for (?:more|further|details|additional)|siehe)\b|\b(?:is|are) (?:described|discussed|explained|covered) (?:in|below|above)\b|^this (?:section|chapter) [^(]*$|参见|参照/i;

/** Rates every excerpt of one page against a question. */
export function matchExcerpts(question: Ask, excerpts: Excerpt[], title: string): Match[] {
  const termsIn = memoised(question);
  const ask = weighedFor(question, excerpts, termsIn, termsIn(title));
  const page = new Set(excerpts.flatMap(({ text }) => [...termsIn(text)]));
  const pageFit = fit(ask, termsIn(subjectOf(title)));
  let placeInSection = 0;

  return excerpts.map((excerpt, i) => {
    const { text, block, place } = excerpt;
    const previous = excerpts[i - 1];
    placeInSection = previous?.block.headings === block.headings ? placeInSection + 1 : 0;
    const heading = termsIn(withoutNumbering(block.headings.at(-1) ?? subjectOf(title)));
    const surroundings: [Terms, number][] = [
      [termsIn(text), 1],
      [termsIn(place.term ?? ""), NEARBY.term],
      [termsIn(place.before.at(-1)?.quote ?? ""), NEARBY.antecedent],
      [heading, NEARBY.heading],
      [termsIn(block.headings.at(-2) ?? ""), NEARBY.title],
      // In an article on one thing, every sentence is about that thing.
      [termsIn(title), ask.followsNames ? 0.9 : NEARBY.title],
      [termsIn(previous?.block === block ? previous.text : ""), NEARBY.previous],
      [termsIn(place.example?.code ?? place.items?.join(" ") ?? ""), NEARBY.previous],
      [termsIn(block.text), NEARBY.paragraph],
      [page, NEARBY.page],
    ];
    const spoken = shareOf(ask, (keyword) =>
      Math.max(...surroundings.map(([found, weight]) => weight * presence(keyword, found))),
    );
    if (spoken <= NEARBY.page) return { excerpt, share: spoken, relevance: 0 };

    // A section says the most general thing first.
    const sectionFit = fit(ask, heading) * (0.4 + 0.6 / (1 + placeInSection / 3));
    // Options are many and their names short, so only a near match says much.
    const topic = Math.max(sectionFit, termFit(ask, place.term ?? "") ** 1.6);
    const share = Math.min(1, Math.max(spoken, 0.55 * spoken + 0.6 * topic));
    const shape = shapeOf(ask, excerpt);
    const directness =
      DIRECTNESS.base +
      DIRECTNESS.topic * topic +
      DIRECTNESS.page * pageFit +
      DIRECTNESS.shape * shape +
      DIRECTNESS.closeness * closeness(ask, text) +
      DIRECTNESS.focus * fit(ask, termsIn(text));

    const aptness = DECIDED_BY_SHAPE.includes(ask.kind)
      ? 0.75 + 0.25 * shape
      : Number(!isOtherTask(ask, excerpt)) * 0.3 + 0.7;
    return { excerpt, share, relevance: share * directness * aptness * readability(excerpt) };
  });
}

function memoised(ask: Ask): (text: string) => Terms {
  const known = new Map<string, Terms>();
  return (text) => {
    const found = known.get(text) ?? new Set(ask.termsOf(text));
    known.set(text, found);
    return found;
  };
}

/** A word that runs all through a long page says less about a sentence than a rare one, unless it is the title's. */
function weighedFor(ask: Ask, excerpts: Excerpt[], termsIn: (text: string) => Terms, title: Terms): Ask {
  const keywords = ask.keywords.map((keyword) => {
    if (presence(keyword, title) > 0.5) return keyword;
    const holders = excerpts.filter(({ text }) => presence(keyword, termsIn(text)) > 0.5).length;
    return { ...keyword, weight: keyword.weight / (1 + (5 * holders) / (excerpts.length + 50)) };
  });
  return { ...ask, keywords };
}

/** How nearly a heading or a defined term is the question's own subject: all of it, and little else. */
function fit(ask: Ask, found: Terms): number {
  const asked = ask.keywords.flatMap(({ terms, synonyms }) => [...terms, ...synonyms]);
  const shared = [...found].filter((term) => asked.includes(term)).length;
  if (shared === 0) return 0;
  return (shareOf(ask, (keyword) => presence(keyword, found)) * (shared / found.size)) ** 0.6;
}

/** "Write-ahead log (WAL)" defines either of its names. */
function termFit(ask: Ask, term: string): number {
  return term ? Math.max(...term.split(" (").map((name) => fit(ask, new Set(ask.termsOf(name))))) : 0;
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
  if (ask.kind === "steps") return 0.5 * shaped + (place.example ? 0.5 : place.term ? 0.3 : 0);
  if (ask.kind !== "definition") return shaped;
  // A definition has the thing defined, and little else, before its verb.
  const subject = place.term && text.startsWith(place.term) ? place.term : subjectDefinedBy(text);
  const spellsOut = ask.keywords.some(
    ({ word }) => /^[A-Z]{2,}$/.test(word) && new RegExp(`${word} \\(|${word}\\)`).test(text),
  );
  return Math.max(termFit(ask, subject) ** 1.6, spellsOut ? 0.7 : 0);
}

/** "Deleting a cache" is no answer to "How do I fill a cache?". */
function isOtherTask(ask: Ask, { block }: Excerpt): boolean {
  const [task] = /^\w+ing(?= (?:an?|the) )/.exec(withoutNumbering(block.headings.at(-1) ?? "")) ?? [];
  return ask.kind === "steps" && task !== undefined && fit(ask, new Set(ask.termsOf(task))) === 0;
}

export function readability(excerpt: Excerpt): number {
  const { text, block, place } = excerpt;
  if (POINTS_ELSEWHERE.test(text) || /[?？]$/.test(text)) return 0.55;
  if (dangles(excerpt)) return 0.65;
  if (block.kind === "item" && !place.term && text.length < 50) return 0.7;
  // A long sentence holds more words by chance.
  return (place.isRow ? 0.95 : 1) * (text.length > 350 ? 0.92 : 1);
}
