import { guessLanguage } from "../../text/language.js";
import type { PageExcerpt } from "../context/excerpt.js";
import { QUESTION } from "../wording/cues.js";
import { type ParsedSentence, parseSentence, type Word } from "../wording/parse-sentence.js";
import { contentTerms } from "../wording/vocabulary.js";

/** A sentence that its source stands by, as conflicts are looked for in it. */
export interface Assertion {
  excerpt: PageExcerpt;
  reading: ParsedSentence;
  /** The words that say what it is about: no figures, and no verbs of measuring or reporting. */
  subject: Word[];
  /** Its title, headings and lead-in. */
  setting: ParsedSentence;
  previous: ParsedSentence;
}

const NEUTRAL = `stand measure reach amount estimate record count report state show find put list figure official
  officially number people come data survey study census source actually fact`;
const ATTRIBUTION = /^According to [^,]{1,80}, |, according to [^,]{1,80}$/;

let neutral: Set<string> | undefined;

/** Undefined for a myth, a question or a guess, with which nothing can disagree. */
export function assertionOf(excerpt: PageExcerpt): Assertion | undefined {
  const { evidence, context, before, denial } = excerpt;
  if (denial || QUESTION.test(evidence.quote)) return undefined;
  neutral ??= new Set(contentTerms(NEUTRAL));
  const reading = parseSentence(evidence.quote.replace(ATTRIBUTION, ""), guessLanguage(evidence.quote));
  const subject = reading.words.filter(({ figure, term }) => !figure && !neutral?.has(term));
  if (subject.length < 2 || reading.words.some(({ hedged }) => hedged)) return undefined;
  return {
    excerpt,
    reading,
    subject,
    setting: parseSentence(context.replaceAll(" › ", "; ")),
    previous: parseSentence(before),
  };
}
