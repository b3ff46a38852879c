import type { Evidence } from "../state/result.js";
import { plainText } from "../text/inline.js";
import { type Denial, denialAt } from "./context/framing.js";
import { droppedLimit } from "./context/limits.js";
import { evidenceOf, type SourceText, type Unit } from "./source-text.js";
import { DENIAL, HEDGE, holds, NEGATION, QUESTION } from "./wording/cues.js";
import { parseSentence } from "./wording/parse-sentence.js";
import { tokenize } from "./wording/tokens.js";
import { contentTerms } from "./wording/vocabulary.js";

export interface Quoted {
  /** The source's wording: of the quote if that is faithful, else of the sentences from which it was cut. */
  evidence: Evidence;
  /** The whole sentences in which it stands. */
  sentences: string;
  /** Nothing was cut off that denies, hedges or limits it. */
  faithful: boolean;
  /** The words that were cut off, where they limit it. */
  limit?: string;
  /** The page holds it only to disown it. */
  denial?: Denial;
  /** It is one or more entire sentences, rows or pieces of code. */
  whole: boolean;
  /** The first unit that it touches. */
  position: number;
}

export type QuoteFinder = (quote: string) => Quoted | undefined;

/** Every token stands between spaces, so a match can begin and end only where a word does. */
interface SpelledPage {
  page: string;
  /** Where each unit begins. */
  starts: number[];
}

const MAX_OCCURRENCES = 20;
const spelledPages = new WeakMap<Unit[], SpelledPage>();

/**
 * The source's own wording of a quote, allowing for spacing, typography, markup, footnote marks and the case of the
 * first letter. A fragment that has lost its negation or hedge comes back as its whole sentence.
 */
export function findQuote(quote: string, source: SourceText): Evidence | undefined {
  return createQuoteFinder(source.id, source.units())(quote)?.evidence;
}

/** A reader, or a judge, needs the sentence and not only the words that decide. */
export function inFull({ evidence, sentences }: Quoted): Evidence {
  return { ...evidence, quote: sentences };
}

export function createQuoteFinder(sourceId: number, units: Unit[]): QuoteFinder {
  const { page, starts } = spelledPages.get(units) ?? spellPage(units);

  function locate(offset: number): { position: number; start: number; end: number } {
    const position = starts.findLastIndex((start) => start <= offset);
    let reached = starts[position] ?? 0;
    const token = tokenize(units[position]?.text ?? "").find(({ text }) => {
      reached += text.length + 1;
      return reached > offset;
    });
    return { position, start: token?.start ?? 0, end: token?.end ?? 0 };
  }

  function quotedAt(offset: number, length: number, asks: boolean): Quoted {
    const first = locate(offset + 1);
    const last = locate(offset + length - 2);
    const touched = units.slice(first.position, last.position + 1);
    const sentences = joinUnits(touched);
    const end = sentences.length - (touched.at(-1)?.text.length ?? 0) + last.end;
    const [before, after] = [sentences.slice(0, first.start), sentences.slice(end)];
    const whole = !hasWords(before) && !hasWords(after);
    const words = sentences.slice(first.start, end);
    const limit = whole ? undefined : droppedLimit(parseSentence(words), parseSentence(sentences))?.text;
    const faithful = !limit && !changesMeaning(before, after) && (asks || !QUESTION.test(after));
    const denial = denialAt(units, last.position, new Set(contentTerms(words)));
    const wording = whole || !faithful ? sentences : withBackticks(sentences, first.start, end);
    return {
      evidence: evidenceOf(sourceId, wording, touched[0]?.block ?? {}),
      sentences: sentences.trim(),
      faithful,
      limit,
      // A quote that brings the label or the rebuttal with it hides nothing.
      denial: denial && !words.includes(denial.text) ? denial : undefined,
      whole,
      position: first.position,
    };
  }

  return (quote) => {
    const found: Quoted[] = [];
    for (const needle of spellingsOf(quote)) {
      let offset = page.indexOf(needle);
      for (; offset >= 0 && found.length < MAX_OCCURRENCES; offset = page.indexOf(needle, offset + 1)) {
        found.push(quotedAt(offset, needle.length, /[?？]/.test(quote)));
      }
    }
    const sound = found.filter(({ faithful }) => faithful);
    // A list of contents repeats a myth without its label.
    const disowned = found.find(({ denial, whole, faithful }) => denial && (whole || !faithful));
    return disowned ?? sound.find(({ whole }) => whole) ?? sound[0] ?? found[0];
  };
}

function spellPage(units: Unit[]): SpelledPage {
  const spelled: SpelledPage = { page: " ", starts: [] };
  for (const { text } of units) {
    spelled.starts.push(spelled.page.length);
    spelled.page += spell(text);
  }
  spelledPages.set(units, spelled);
  return spelled;
}

function spell(text: string): string {
  return tokenize(text).reduce((spelled, token) => `${spelled}${token.text} `, "");
}

/** As given, for code and plain text, and with its Markdown taken off; each with either case of its first letter. */
function spellingsOf(quote: string): Set<string> {
  const unmarked = plainText(quote.replace(/^\s{0,8}(?:[-*+>]|#{1,6}) /, ""));
  const spellings = [quote, unmarked].filter(hasWords).flatMap((text) => {
    const core = spell(text)
      .replace(/^(?:['.] ){1,6}/, "")
      .replace(/(?: ['.,;:!?]){1,8} $/, " ");
    const lower = core.replace(/\p{L}/u, (letter) => letter.toLowerCase());
    const upper = core.replace(/\p{L}/u, (letter) => letter.toUpperCase());
    return [` ${core}`, ` ${lower}`, ` ${upper}`];
  });
  return new Set(spellings);
}

function hasWords(text: string): boolean {
  return /[\p{L}\p{N}]/u.test(text.replace(/\[[^[\]]{1,20}\]/g, ""));
}

function joinUnits(units: Unit[]): string {
  const pieces = units.map(({ text, start, block }, i) => {
    const previous = units[i - 1];
    if (!previous) return text;
    return (previous.block === block ? block.text.slice(previous.start + previous.text.length, start) : "\n") + text;
  });
  return pieces.join("");
}

function withBackticks(text: string, start: number, end: number): string {
  return text.slice(text[start - 1] === "`" ? start - 1 : start, text[end] === "`" ? end + 1 : end);
}

function changesMeaning(before: string, after: string): boolean {
  const lead =
    before
      .replace(/^(?:Although|Though|While|Whereas|Because|Since) [^,]+, /, "")
      .split(/[;；]|, (?:but|and|yet|so) /)
      .at(-1) ?? "";
  const rest = after.split(/[;；]|, (?:but|and|yet|so|which) /)[0] ?? "";
  const restOfClause = rest.split(/[,，、(]| (?:and|but|because) /)[0] ?? "";
  return (
    [NEGATION, DENIAL, HEDGE].some((cue) => holds(cue, lead)) ||
    holds(DENIAL, rest) ||
    [NEGATION, HEDGE].some((cue) => holds(cue, restOfClause)) ||
    // A prefix or a minus sign, as in "non-toxic" and "-5".
    /[-−]$/.test(before)
  );
}
