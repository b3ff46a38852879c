import type { Manuscript, Result } from "../../state/result.js";
import { fill, type Labels } from "../labels.js";
import { isMostlyUnchecked } from "./annotate.js";

/** Whatever makes the report worse than was asked for. It stands at the top. */
export function noticesOf(
  { claims, removedClaims, stopReason }: Result,
  manuscript: Manuscript,
  labels: Labels,
): string[] {
  const { withoutModel, unmet = [], length, onlyEncyclopedia } = manuscript.shortfalls ?? {};
  const cap = { budget: labels.stopBudget, time: labels.stopTime };
  const notices = [
    manuscript.modelFailed ? labels.modelFailed : withoutModel && fill(labels.withoutModel, withoutModel),
    (stopReason === "budget" || stopReason === "time") && fill(labels.endedEarly, { reason: cap[stopReason] }),
    onlyEncyclopedia && labels.onlyEncyclopedia,
    unmet.length > 0 && fill(labels.unmet, { demands: unmet.join("; ") }),
    length && fill(labels.lengthMissed, length),
    isMostlyUnchecked(claims) && labels.mostlyUnchecked,
    claims.length === 0 && removedClaims.length > 0 && labels.nothingLeft,
  ];
  return notices.filter((notice) => typeof notice === "string");
}
