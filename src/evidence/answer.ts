// A report can be true in every sentence and still beside the point.
import type { ResearchPlan } from "../state/findings.js";
import type { Claim, Source } from "../state/result.js";
import type { Answer } from "./confidence.js";
import { listed } from "./rules/objections.js";
import { hasTerm, parseSentence, type Word } from "./wording/parse-sentence.js";
import { vocabulary } from "./wording/vocabulary.js";

interface Report {
  map: Pick<ResearchPlan, "question" | "title" | "subQuestions">;
  body: string;
  claims: Claim[];
  sources: Pick<Source, "id" | "title">[];
  openQuestions: string[];
}

const FIT = { judged: 1, further: 0.75, none: 0.25, byWords: 0.95, wrongKind: 0.5, open: 0.5 };
/** No opening repeats all the words of a longer brief, so its title stands for it. */
const MAX_QUESTION_LENGTH = 300;
const MAX_OPENING_LENGTH = 5000;
const WANTED_FIGURES = [
  { kind: "date", noun: "date", asked: /^when\b|\b(?:what|which) (?:year|date)\b/i },
  { kind: "quantity", noun: "figure", asked: /\bhow (?:many|much|long|old|far|tall|high|deep|big|large)\b/i },
];

/** Whether a report's opening answers its question: as the judge said, else by the question's words. */
export function answerOf(report: Report): Answer {
  const { body, claims } = report;
  // A report with no opening answers in its sections.
  const firstHeading = body.search(/^## /m);
  const end = firstHeading > 0 ? firstHeading : body.length;
  const opening = claims.filter(({ span }) => span && span.start < end);
  if (!opening.some(({ answers }) => answers !== undefined)) return byWords(report, body.slice(0, end), opening);

  const answering = claims.filter(({ answers }) => answers);
  if (answering.length === 0) return { fit: FIT.none, reason: "It does not answer the question.", claims: opening };
  const first = answering.filter((claim) => opening.includes(claim));
  return first.length > 0
    ? { fit: FIT.judged, reason: "It answers the question.", claims: first }
    : { fit: FIT.further, reason: "It answers the question, but not in its opening.", claims: answering };
}

function byWords({ map, sources, openQuestions }: Report, text: string, claims: Claim[]): Answer {
  const question = map.question.length > MAX_QUESTION_LENGTH ? map.title : map.question;
  const titles = sources.flatMap(({ id, title }) =>
    claims.some(({ sourceIds }) => sourceIds.includes(id)) ? title : [],
  );
  const said = parseSentence([text.slice(0, MAX_OPENING_LENGTH), ...titles].join("\n"));
  const asked = parseSentence(question).words.filter(({ figure, term }) => !figure && !vocabulary().general.has(term));
  const lacking = asked.filter(({ term }) => !hasTerm(said, term));
  const shareOf = (words: Word[]): number =>
    1 - words.filter((word) => lacking.includes(word)).length / (words.length || 1);
  // Any page on a subject has its name. What is asked of it lies in the other words.
  const covered = shareOf(asked) * (0.5 + 0.5 * shareOf(asked.filter(({ isName }) => !isName)));

  const wanted = WANTED_FIGURES.find(({ asked }) => asked.test(question));
  const isWrongKind = wanted && !said.figures.some(({ kind }) => kind === wanted.kind);
  const parts = map.subQuestions;
  const open = parts.filter((part) => openQuestions.includes(part.text)).length / (parts.length || 1);
  const fit = FIT.byWords * covered * (isWrongKind ? FIT.wrongKind : 1) * (1 - FIT.open * open ** 2);

  if (open === 1) return { fit, claims, reason: "No clear answer was found." };
  if (isWrongKind) return { fit, claims, reason: `The opening gives no ${wanted.noun}.` };
  if (lacking.length === 0) return { fit, claims, reason: "The opening speaks of all that was asked." };
  return { fit, claims, reason: `The opening does not speak of ${listed(lacking.map((word) => word.text))}.` };
}
