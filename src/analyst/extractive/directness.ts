// Among sentences that are all on the subject, which one is the answer?
import { type AnswerKind, countSigns, looksLike, subjectDefinedBy } from "./answer-kind.js";
import { dangles, type Quotable } from "./excerpts.js";
import { withoutNumbering } from "./names.js";
import { type ParsedQuestion, presence, shareOf } from "./parse-question.js";

/** They add up to 1. */
const WEIGHTS = { base: 0.27, topic: 0.28, page: 0.08, shape: 0.18, closeness: 0.07, focus: 0.12 };
/** Many sentences hold all the words of such a question, and only their shape tells the answer. */
const DECIDED_BY_SHAPE: AnswerKind[] = ["definition", "default", "contrast", "workings", "purpose", "choices"];
/** What is left to a sentence that holds the question's words but stands under another subject. */
const ASIDE = 0.72;
const QUALIFIES =
  /^\P{L}*(?:note|warning|however|but|alternatively|also|otherwise|conversely|notably|in (?:addition|fact)|for (?:these|this))\b/iu;
const CARRIES_ON = /^(?:where|which|and|or|then) |^\(.*\)$/;
const POINTS_ELSEWHERE =
  /^\(?(?:see|refer to|for (?:more|further|details|additional)|siehe)\b|\b(?:is|are) (?:described|discussed|explained|covered) (?:in|below|above)\b|^this (?:section|chapter) |参见|参照/i;

/** From 0 to 1, given how well the excerpt's section or term, and its page's title, fit the question. */
export function directness(
  parsed: ParsedQuestion,
  excerpt: Quotable,
  { topic, page }: { topic: number; page: number },
): number {
  // A page on one thing opens by saying what it is.
  const opensPage = parsed.kind === "definition" && excerpt.place.position <= 1 && excerpt.block.kind === "paragraph";
  const saysWhat = opensPage && (/^An? /.test(excerpt.text) || fit(parsed, excerpt.text) > 0);
  const shape = Math.max(shapeOf(parsed, excerpt), saysWhat ? page ** 3 : 0);
  const sum =
    WEIGHTS.base +
    WEIGHTS.topic * (parsed.kind === "definition" ? topic ** 2 : topic) +
    WEIGHTS.page * page +
    WEIGHTS.shape * shape +
    WEIGHTS.closeness * closeness(parsed, excerpt.text) +
    WEIGHTS.focus * fit(parsed, excerpt.text);
  const shaped = DECIDED_BY_SHAPE.includes(parsed.kind) ? sum * (0.75 + 0.25 * shape) : sum;
  return isSpecialCase(parsed, excerpt) || isOtherTask(parsed, excerpt) || isOtherEntry(parsed, excerpt)
    ? shaped * ASIDE
    : shaped;
}

/** How nearly a heading or a defined term is the question's own subject: all of it, and little else. */
export function fit(parsed: ParsedQuestion, text: string): number {
  const found = parsed.termsIn(text);
  const count = (wanted: string[]): number => [...found].filter((term) => wanted.includes(term)).length;
  const literal = count(parsed.keywords.flatMap(({ terms }) => terms));
  const shared = (literal + count(parsed.keywords.flatMap(({ terms, synonyms }) => [...terms, ...synonyms]))) / 2;
  if (shared === 0) return 0;
  return (shareOf(parsed, (keyword) => presence(keyword, found)) * (shared / found.size)) ** 0.6;
}

/** How nearly an excerpt's term, option or row is the subject. These are many and short, so only a near match says much. */
export function entryFit(parsed: ParsedQuestion, excerpt: Quotable): number {
  const { text, place } = excerpt;
  const entry = (place.isRow ? text.split(" | ")[0] : place.term) ?? "";
  return termFit(parsed, entry) ** 1.6 * (isParameter(parsed, excerpt) ? 0.65 : 1);
}

/** A parameter named `client` is not what a question about clients is about; one named `maxRetries` may be. */
function isParameter(parsed: ParsedQuestion, { block, place }: Quotable): boolean {
  return parsed.kind !== "default" && block.kind === "item" && /^`?[a-z]+`?$/.test(place.term ?? "");
}

/** "Write-ahead log (WAL)" defines either of its names. */
function termFit(parsed: ParsedQuestion, term: string): number {
  const names = term.split(" (");
  // `bodyTimeout` is a timeout to set, though it is not what "timeout" means.
  const spelled = names
    .map((name) => name.split(/_|(?<=\p{Ll})(?=\p{Lu})/u))
    .filter((words) => parsed.kind !== "definition" && fit(parsed, words.at(-1) ?? "") > 0)
    .map((words) => words.join(" "));
  return Math.max(...[...names, ...spelled].map((name) => fit(parsed, name)));
}

/** How many neighbours in the question are neighbours in the sentence. */
function closeness(parsed: ParsedQuestion, text: string): number {
  const found = parsed.termsOf(text);
  const wanted = parsed.keywords.flatMap(({ terms }) => terms);
  if (wanted.length === 1) return Number(found.slice(0, 2).includes(wanted[0] ?? ""));
  const near = (first: string, second: string): boolean =>
    found.some((term, i) => term === first && found.slice(Math.max(0, i - 1), i + 3).includes(second));
  return wanted.slice(1).filter((term, i) => near(wanted[i] ?? "", term)).length / (wanted.length - 1);
}

function shapeOf(parsed: ParsedQuestion, excerpt: Quotable): number {
  const { text, place } = excerpt;
  const shaped = Number(looksLike(parsed.kind, text));
  if (parsed.kind === "steps") {
    const shown = place.example ? 1 : Math.max(termFit(parsed, place.term ?? ""), text.includes("`") ? 0.5 : 0);
    const isOrder = parsed.termsOf(text)[0] === parsed.keywords[0]?.terms[0] && /[:：]$/.test(text);
    return (Math.max(shaped, Number(isOrder)) + shown) / 2;
  }
  if (parsed.kind === "contrast") return Math.min(1, countSigns(parsed.kind, text) / 2);
  if (parsed.kind !== "definition") return shaped;
  if (isParameter(parsed, excerpt)) return 0;
  // A definition has the thing defined, and little else, before its verb.
  const subject = place.term && text.startsWith(place.term) ? place.term : subjectDefinedBy(text);
  const spellsOut = parsed.keywords.some(
    ({ word }) => /^[A-Z]{2,}$/.test(word) && (text.includes(`${word} (`) || text.includes(`${word})`)),
  );
  return Math.max(termFit(parsed, subject) ** 1.3, spellsOut ? 0.7 : 0);
}

/** "To fill a cache where the disk is full" answers a narrower question than "How do I fill a cache?". */
function isSpecialCase(parsed: ParsedQuestion, { text }: Quotable): boolean {
  const [, condition] = /^To [^,]{1,100}? (?:where|whose|when|while|without|and) ([^,]+)/.exec(text) ?? [];
  return parsed.kind === "steps" && condition !== undefined && fit(parsed, condition.replace(/`[^`]*`/g, "")) === 0;
}

/** "Deleting a cache" is no answer to "How do I fill a cache?". */
function isOtherTask(parsed: ParsedQuestion, { block }: Quotable): boolean {
  const task = /^(\w+ing) (?:an?|the) (.+)/.exec(withoutNumbering(block.headings.at(-1) ?? ""))?.slice(1) ?? [];
  return parsed.kind === "steps" && task.some((words) => fit(parsed, words) === 0);
}

/** A reference lists many options, events and fields, and most only touch on what a question is about. */
function isOtherEntry(parsed: ParsedQuestion, excerpt: Quotable): boolean {
  const { term } = excerpt.place;
  if (!term || parsed.keywords.some(({ word }) => /_|^\p{Ll}+\p{Lu}/u.test(word) && term.includes(word))) return false;
  const isCode = /^`|^\p{Ll}\w*$/u.test(term);
  if (parsed.kind === "steps") return isCode && (termFit(parsed, term) < 0.5 || isParameter(parsed, excerpt));
  const isConcept = ["definition", "reason", "contrast"].includes(parsed.kind);
  return isConcept && isCode && (termFit(parsed, term) < 0.9 || term.startsWith("`-"));
}

/** Below 1 for a sentence that sends the reader elsewhere or cannot stand by itself. */
export function readability(excerpt: Quotable): number {
  const { text, block, place } = excerpt;
  if (POINTS_ELSEWHERE.test(text) || /[?？]$/.test(text)) return 0.55;
  if (dangles(excerpt) || CARRIES_ON.test(text)) return 0.65;
  if (block.kind === "item" && !place.term && text.length < 50) return 0.7;
  if (!place.isRow && !place.example && /^[\P{L}]*$/u.test(text.replace(/`[^`]*`/g, ""))) return 0.4;
  if (block.kind === "heading" || QUALIFIES.test(text)) return 0.9;
  // A long sentence holds more words by chance.
  return (place.isRow ? 0.95 : 1) * (text.length > 350 ? 0.92 : 1);
}
