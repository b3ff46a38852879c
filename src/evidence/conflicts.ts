import type { Conflict } from "../state/result.js";
import { type Assertion, assertionsOf, hasOpposite, haveSameSubject, type QuotedStatement } from "./assertions.js";
import { evidenceOf } from "./source-text.js";
import { bearsOut, disagree } from "./wording/compare-figures.js";
import type { Figure } from "./wording/figures.js";

export type { QuotedStatement as Statement };

interface Difference {
  kind: Conflict["kind"];
  /** The first assertion's figure that is in dispute. */
  figure?: Figure;
}

const KEY_TERMS = 3;
/** How many earlier sentences are tried for each key term. */
const MAX_CANDIDATES = 100;
const MAX_SIDES = 4;
const MAX_TOPIC_LENGTH = 100;
/** Estimates that lie closer than this share of the larger one agree. */
const ESTIMATE_LEEWAY = 0.1;
/** Two dates conflict only for what happens once. */
const HAPPENS_ONCE =
  /\b(?:born|died|founded|established|opened|completed|finished|built|constructed|invented|discovered|signed|released|launched|published|introduced|created|adopted|began|started|ended|closed|sank|erected|demolished|first|geboren|starb|gegründet|eröffnet|erbaut)\b|成立|出生|建成|创立|設立|開業|完成/i;
const SUBJECT_PAIRS = /^(?:north|south|east|west|import|export|m..imum|[a-z]+est)$/;
const LABEL =
  /(?:(?!^)\b\p{Lu}[\p{L}.]*|^(?!In|On|By|About|Some|Over|Around)\p{Lu}\p{L}*|\b(?:version|release|step|phase|type|level|page|line)|[#=])[ -]?$/u;

/** Where different sources disagree on a figure, a date or a fact. It would rather miss one than raise a false alarm. */
export function findConflicts(statements: QuotedStatement[]): Conflict[] {
  const assertions = statements.flatMap(assertionsOf);
  const frequency = new Map<string, number>();
  for (const { reading } of assertions)
    for (const term of reading.terms) frequency.set(term, (frequency.get(term) ?? 0) + 1);

  const earlier = new Map<string, Assertion[]>();
  const disputes = new Map<Assertion, Dispute>();
  for (const assertion of assertions) {
    const terms = [...new Set(assertion.subject.map(({ term }) => term))];
    const shared = terms.filter((term) => (frequency.get(term) ?? 0) > 1);
    const rarest = shared.sort((a, b) => (frequency.get(a) ?? 0) - (frequency.get(b) ?? 0)).slice(0, KEY_TERMS);
    for (const other of new Set(rarest.flatMap((term) => earlier.get(term)?.slice(-MAX_CANDIDATES) ?? []))) {
      if (other.statement.sourceId === assertion.statement.sourceId) continue;
      const difference = differenceOf(other, assertion);
      if (difference && haveSameSubject(other, assertion)) join(disputes, other, assertion, difference);
    }
    for (const term of shared) (earlier.get(term) ?? earlier.set(term, []).get(term))?.push(assertion);
  }
  return [...new Set(disputes.values())].map(({ kind, topic, sides }) => ({
    kind,
    topic,
    sides: sides.map(evidenceIn),
  }));
}

type Dispute = Omit<Conflict, "sides"> & { sides: Assertion[] };

function join(disputes: Map<Assertion, Dispute>, first: Assertion, second: Assertion, difference: Difference): void {
  const dispute = disputes.get(first) ??
    disputes.get(second) ?? { kind: difference.kind, topic: topicOf(first, difference), sides: [] };
  for (const side of [first, second].filter((one) => !disputes.has(one))) {
    disputes.set(side, dispute);
    const isHeard = dispute.sides.some(({ statement }) => statement.sourceId === side.statement.sourceId);
    if (!isHeard && dispute.sides.length < MAX_SIDES) dispute.sides.push(side);
  }
}

function evidenceIn({ statement: { sourceId, quote, page, fromImage } }: Assertion): Conflict["sides"][number] {
  return evidenceOf(sourceId, quote, { page, fromImage });
}

function topicOf({ reading: { text } }: Assertion, { figure }: Difference): string {
  const open = figure ? `${text.slice(0, figure.start)}…${text.slice(figure.end)}` : text;
  const topic = open.replace(/\s+/g, " ").replace(/[.。]$/, "");
  return topic.length > MAX_TOPIC_LENGTH ? `${topic.slice(0, MAX_TOPIC_LENGTH).replace(/ \S*$/, "")} …` : topic;
}

/** The one thing in which two sentences differ. With two differences, as of year and amount, both may be right. */
function differenceOf(a: Assertion, b: Assertion): Difference | undefined {
  const [ours, theirs] = [unmatchedFigures(a, b), unmatchedFigures(b, a)];
  const turns = Number(isNegated(a) !== isNegated(b)) + opposedWords(a, b).length;
  if (ours.length + theirs.length === 0) return turns === 1 && isSameButTurned(a, b) ? { kind: "fact" } : undefined;

  const [figure, other] = [ours[0], theirs[0]];
  if (turns > 0 || isNegated(a) || ours.length !== 1 || theirs.length !== 1 || !figure || !other) return undefined;
  if (!disagree(figure, other) || isLabel(figure, a)) return undefined;
  if (figure.kind === "date") {
    return HAPPENS_ONCE.test(a.reading.text) && a.reading.figures.length === 1 ? { kind: "date", figure } : undefined;
  }
  return amountsConflict(figure, other) ? { kind: "figure", figure } : undefined;
}

function unmatchedFigures(one: Assertion, other: Assertion): Figure[] {
  return one.reading.figures.filter(
    (figure) => !other.reading.figures.some((its) => bearsOut(its, figure) || bearsOut(figure, its)),
  );
}

function isNegated({ reading }: Assertion): boolean {
  return reading.words.some(({ negated }) => negated);
}

function opposedWords(a: Assertion, b: Assertion): string[] {
  return [...a.reading.terms].filter((term) => !b.reading.terms.has(term) && hasOpposite(b, term));
}

/** The same words in the same order, so that "A is faster than B" is not set against "B is slower than A". */
function isSameButTurned(a: Assertion, b: Assertion): boolean {
  const common = (one: Assertion, other: Assertion): string =>
    one.subject.flatMap(({ term }) => (other.reading.terms.has(term) ? term : [])).join();
  // "Northern Spain" and "southern Spain", like "imports" and "exports", are two subjects.
  const isPredicate = opposedWords(a, b).every(
    (term) => a.subject.findIndex((word) => word.term === term) > 0 && !SUBJECT_PAIRS.test(term),
  );
  const areSentences = [a, b].every(({ reading }) => /[.!。]\W{0,3}$/.test(reading.text));
  return areSentences && isPredicate && a.subject.length === b.subject.length && common(a, b) === common(b, a);
}

/** "Apollo 11", "version 3" and "Table 2" name things; they do not measure them. */
function isLabel(figure: Figure, { reading: { text } }: Assertion): boolean {
  const isBare = figure.kind !== "quantity" || !figure.measure;
  return (
    isBare &&
    (/\d(?:st|nd|rd|th)$/.test(figure.text) ||
      LABEL.test(text.slice(0, figure.start)) ||
      /^\p{L}+(?:th|rd)$/u.test(figure.text))
  );
}

function amountsConflict(a: Figure, b: Figure): boolean {
  if (a.kind !== "quantity" || b.kind !== "quantity" || a.measure?.factor !== b.measure?.factor) return false;
  const [low, high] = a.value < b.value ? [a, b] : [b, a];
  if (low.bound === "over" || high.bound === "under") return false;
  return !(low.bound || high.bound) || high.value - low.value > Math.abs(high.value) * ESTIMATE_LEEWAY;
}
