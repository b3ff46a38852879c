import type { Check } from "../../state/result.js";
import { passagesToShow } from "../rules/comparison.js";
import type { Objection } from "../rules/objections.js";
import type { Ruling } from "../rules/rules.js";
import type { Checker } from "./checker.js";
import { premiseFor } from "./premise.js";
import { type Signals, weigh } from "./weights.js";

interface Hypothesis {
  text: string;
  language?: string;
  isCited: boolean;
}

/** An entailment model reads past these, so code has the last word on them. */
const BLIND_SPOTS: Objection["kind"][] = ["denial", "limit", "strength", "hedge"];
/** Among many sources, one that a claim does not cite must show it more clearly. */
const UNCITED_MARGIN = 1.5;
const MAX_LOG_ODDS = 6;
const SURELY = 0.9;

/** The verdict of an entailment model, weighed with the rules' findings. Undefined where the rules' verdict stands. */
export async function checkByEntailment(
  hypothesis: Hypothesis,
  ruling: Ruling,
  checker: Checker,
): Promise<Check | undefined> {
  const signals = await signalsOf(hypothesis, ruling, checker);
  if (!signals || !ruling.grounds) return undefined;
  const { comparison, objections } = ruling.grounds;
  const evidence = passagesToShow(comparison).map(({ excerpt }) => excerpt.evidence);
  const odds = weigh(signals) - (hypothesis.isCited ? 0 : UNCITED_MARGIN);
  if (odds > 0) return { verdict: "supported", checkedBy: "checker", evidence };
  if (!hypothesis.isCited && ruling.check.verdict !== "supported") return undefined;

  const [objection] = objections;
  const check = { checkedBy: "checker" as const, evidence: objection ? ruling.check.evidence : evidence };
  // It takes a passage on something else for a contradiction too.
  if (signals.contradicts >= SURELY && signals.overlap >= 0.5)
    return { ...check, verdict: "contradicted", reason: objection?.reason ?? "The closest passages say otherwise." };
  return signals.overlap >= 0.4
    ? { ...check, verdict: "partial", reason: objection?.reason ?? "The closest passages do not say all of it." }
    : { ...check, verdict: "unsupported", reason: "No passage was found from which it follows." };
}

/** Undefined where the checker is not asked, or cannot speak. */
export async function signalsOf(
  { text, language }: Pick<Hypothesis, "text" | "language">,
  { grounds }: Ruling,
  checker: Checker,
): Promise<Signals | undefined> {
  if (!grounds) return undefined;
  const { comparison, overlap, objections } = grounds;
  const isSettled = objections.some(
    ({ kind, verdict }) => BLIND_SPOTS.includes(kind) || (kind === "figure" && verdict === "contradicted"),
  );
  const premise = isSettled ? "" : premiseFor(comparison);
  const scores = premise ? await checker(premise, text, language) : undefined;
  if (!scores) return undefined;

  const logOdds = Math.log(scores.entails / (1 - scores.entails));
  return {
    entails: (2 * Math.max(-MAX_LOG_ODDS, Math.min(MAX_LOG_ODDS, logOdds))) / MAX_LOG_ODDS,
    contradicts: scores.contradicts,
    overlap,
    objection: Number(objections.length > 0),
  };
}
