import type { Conflict } from "../../state/result.js";
import type { Checker } from "../checker/checker.js";
import type { PageExcerpt } from "../context/excerpt.js";
import { languageOf } from "../wording/language-of.js";
import type { Assertion } from "./assertion.js";
import type { Suspicion } from "./suspect.js";

export interface Pair extends Suspicion {
  a: Assertion;
  b: Assertion;
  likeness: number;
}

export interface Raised {
  pair: Pair;
  checkedBy: NonNullable<Conflict["checkedBy"]>;
  topic?: string;
}

/** A model's ruling on each pair, in order: what they disagree on, false if they do not, undefined if it did not look. */
export type Arbiter = (pairs: [PageExcerpt, PageExcerpt][]) => Promise<({ topic: string } | false | undefined)[]>;

const MAX_PAIRS = { model: 40, checker: 30 };
/** An entailment model calls most unrelated sentences contradictory, so it is held to more where code saw less. */
const MIN_CONTRADICTION = { plain: 0.3, likely: 0.9, hidden: 0.98 };
const MIN_HIDDEN_LIKENESS = 0.5;

/** The pairs that conflict, by the best judge that looks at each: the model, the checker, the rules. Likeliest first. */
export async function arbitrate(
  pairs: Pair[],
  { arbiter, checker }: { arbiter?: Arbiter; checker?: Checker },
): Promise<Raised[]> {
  const shown = pairs.slice(0, MAX_PAIRS.model).map(({ a, b }): [PageExcerpt, PageExcerpt] => [a.excerpt, b.excerpt]);
  const rulings = arbiter && shown.length > 0 ? await arbiter(shown) : [];

  const raised: Raised[] = [];
  let checks = 0;
  for (const [i, pair] of pairs.entries()) {
    const ruling = rulings[i];
    if (ruling) raised.push({ pair, checkedBy: "model", topic: ruling.topic });
    if (ruling !== undefined || pair.grade === "doubtful") continue;
    if (pair.grade === "hidden" && pair.likeness < MIN_HIDDEN_LIKENESS) continue;

    const least = MIN_CONTRADICTION[pair.grade];
    const isFound = checker && checks++ < MAX_PAIRS.checker ? await contradict(pair, least, checker) : undefined;
    if (isFound ?? pair.grade === "plain") raised.push({ pair, checkedBy: isFound ? "checker" : "rules" });
  }
  return raised;
}

/** A true contradiction holds both ways round. */
async function contradict({ a, b }: Pair, least: number, checker: Checker): Promise<boolean | undefined> {
  const [ours, theirs] = [a.excerpt.evidence.quote, b.excerpt.evidence.quote];
  const language = languageOf(`${ours} ${theirs}`);
  const first = await checker(ours, theirs, language);
  const second = first && first.contradicts >= least ? await checker(theirs, ours, language) : first;
  return second && second.contradicts >= least;
}
