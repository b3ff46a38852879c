// What code can see of whether two like sentences disagree.
import type { Conflict } from "../../state/result.js";
import { bearsOut, disagree } from "../wording/compare-figures.js";
import type { Figure } from "../wording/figures.js";
import type { Assertion } from "./assertion.js";
import { samenessOf } from "./same-case.js";
import { differOnlyInThat, opposedWords } from "./same-words.js";

export interface Suspicion {
  kind: Conflict["kind"];
  /** The first assertion's figure that is in dispute. */
  figure?: Figure;
  /**
   * Rules raise a plain one by themselves. A checker may raise a likely one, where code sees a difference over the same
   * case, or a hidden one, where it sees none. A doubtful one takes a model.
   */
  grade: "plain" | "likely" | "hidden" | "doubtful";
}

/** Estimates that lie closer than this share of the larger one agree, and so do figures converted this closely. */
const LEEWAY = { estimate: 0.1, conversion: 0.03 };
/** Two dates conflict only for what happens once. */
const HAPPENS_ONCE =
  /\b(?:born|died|founded|established|opened|completed|finished|built|constructed|invented|discovered|signed|released|launched|published|introduced|created|adopted|began|started|end(?:s|ed)|expires|closed|sank|erected|demolished|first|geboren|starb|gegründet|eröffnet|erbaut)\b|成立|出生|建成|创立|設立|開業|完成/i;
const LABEL =
  /(?:(?!^)\b\p{Lu}[\p{L}.]*|^(?!In|On|By|About|Some|Over|Around|\w+ing)\p{Lu}\p{L}*|\b(?:version|release|step|phase|type|level|page|line)|[#=])[ -]?$/u;

/** Undefined where the two agree, or are plainly about different cases. */
export function suspect(a: Assertion, b: Assertion): Suspicion | undefined {
  const [ours, theirs] = [unmatchedFigures(a, b), unmatchedFigures(b, a)];
  // "Apollo 11" and "Apollo 12".
  if (ours.some((figure) => isLabel(figure, a)) && theirs.some((figure) => isLabel(figure, b))) return undefined;
  const turns = Number(isNegated(a, b) !== isNegated(b, a)) + opposedWords(a, b).length;
  const disputed = ours.filter((figure) => theirs.some((other) => conflict(figure, other)));
  const amount = disputed.find(({ kind }) => kind !== "date");
  const isOverDate = !amount && disputed.length > 0 && turns === 0 && !hasAmounts(ours, theirs);
  const sameness = samenessOf(a, b, isOverDate);
  if (sameness === "different") return undefined;

  const figure = isOverDate ? disputed[0] : amount;
  if (!figure && turns !== 1) {
    // Their figures agree or measure other things, or one says all that the other does.
    const isWithin = (one: Assertion, other: Assertion): boolean =>
      one.subject.every(({ term }) => other.reading.terms.has(term));
    if (turns > 1 || hasAmounts(a.reading.figures, b.reading.figures) || isWithin(a, b) || isWithin(b, a))
      return undefined;
    return { kind: "fact", grade: sameness === "same" ? "hidden" : "doubtful" };
  }

  const kind = figure ? (isOverDate ? "date" : "figure") : "fact";
  const mayRecur = isOverDate && ![a, b].some(({ reading }) => HAPPENS_ONCE.test(reading.text));
  if (sameness === "unclear" || mayRecur) return { kind, figure, grade: "doubtful" };
  // With two differences, as of an amount and a direction, both may be right.
  const isSingle = figure
    ? turns === 0 && !isNegated(a, b) && ours.length === 1 && theirs.length === 1
    : ours.length + theirs.length === 0;
  return { kind, figure, grade: isSingle && differOnlyInThat(a, b, kind) ? "plain" : "likely" };
}

function unmatchedFigures(one: Assertion, other: Assertion): Figure[] {
  return one.reading.figures.filter(
    (figure) => !other.reading.figures.some((its) => bearsOut(its, figure) || bearsOut(figure, its)),
  );
}

function hasAmounts(ours: Figure[], theirs: Figure[]): boolean {
  return [ours, theirs].every((figures) => figures.some(({ kind }) => kind === "quantity"));
}

/** Of words that the other sentence shares. */
function isNegated({ reading }: Assertion, other: Assertion): boolean {
  return reading.words.some(({ negated, term }) => negated && other.reading.terms.has(term));
}

/** "Apollo 11", "version 3" and "Table 2" name things; they do not measure them. */
function isLabel(figure: Figure, { reading: { text } }: Assertion): boolean {
  if (figure.kind === "date" || (figure.kind === "quantity" && figure.measure)) return false;
  return /(?:\d(?:st|nd)|th|rd)$/.test(figure.text) || LABEL.test(text.slice(0, figure.start));
}

function conflict(a: Figure, b: Figure): boolean {
  if (!disagree(a, b)) return false;
  if (a.kind !== "quantity" || b.kind !== "quantity") return a.kind === "date";
  const [ours, theirs] = [a.value * (a.measure?.factor ?? 1), b.value * (b.measure?.factor ?? 1)];
  const [low, high] = ours < theirs ? [a, b] : [b, a];
  if (low.bound === "over" || high.bound === "under") return false;
  const conversion = a.measure?.factor === b.measure?.factor ? 0 : LEEWAY.conversion;
  const leeway = low.bound || high.bound ? LEEWAY.estimate : conversion;
  return Math.abs(ours - theirs) > Math.max(Math.abs(ours), Math.abs(theirs)) * leeway;
}
