import { type Paging, pageOf } from "../documents/excerpt.js";
import { INTERRUPTED } from "../operations/advance-run.js";
import { describeSpend } from "../state/budget.js";
import { confidenceLevel } from "../state/confidence-level.js";
import type { Result } from "../state/result.js";
import { counted, shorten } from "../text/format.js";
import type { RunNow } from "./own-runs.js";
import { extentOf, notesPart, type ReplyPart } from "./reply.js";
import { tally } from "./tools/check-claims.js";

const REPORT_CHARACTERS = 24_000;

/** How a run stands, with its report once it has one. */
export function runReply(run: RunNow, paging: Paging = {}): ReplyPart[] {
  const { id, status, doing, error, result } = run;
  const header = { run: id, status };
  if (result?.report) return [reportPart(result, paging)];
  if (status === "cancelled") return [{ header }];
  if (result) {
    const next = "Ask in other words or with fewer filters. If the search itself failed, tell the user.";
    const reasons = [...result.warnings, ...result.skipped.map(({ url, reason }) => `${url}: ${reason}`)];
    return [{ header: { run: id, error: "No usable source was found.", next } }, ...notesPart(reasons)];
  }
  if (status === "paused") {
    return [{ header: { ...header, next: "It waits for a person's review, which these tools cannot give." } }];
  }
  if (status === "stopped") {
    const goOn = `call research with "runId": "${id}". Nothing is paid for twice.`;
    if (!error || error === INTERRUPTED) return [{ header: { ...header, next: `To go on, ${goOn}` } }];
    const next = `If only the operator can mend it, tell the user. Once it is mended, ${goOn}`;
    return [
      {
        header: { ...header, error: "A failure stopped the run; the cause follows.", next },
        text: shorten(error, 1000),
      },
    ];
  }
  const next = `It goes on in the background. Call research_result with "runId": "${id}" to wait for the report.`;
  return [{ header: { ...header, doing, next } }];
}

function reportPart(result: Result, { offset, maxCharacters = REPORT_CHARACTERS }: Paging): ReplyPart {
  const { runId, report, sources, claims, confidence, stopReason, usage } = result;
  const page = pageOf(report, { offset, maxCharacters });
  const retracted = sources.filter((source) => source.retracted).map(({ id }) => `[${id}]`);
  const header = {
    run: runId,
    follows: result.follows ?? undefined,
    status: `done (${stopReason}) · ${counted(sources.length, "source")} · ${describeSpend(usage)}`,
    claims: tally(claims),
    confidence: `${confidenceLevel(confidence)} (${confidence.toFixed(2)} of 1)`,
    ...extentOf(page, "research_result"),
    ...(page.nextOffset !== null && {
      next: `For more, call research_result with "runId": "${runId}" and "offset": ${page.nextOffset}.`,
    }),
    warning: retracted.length > 0 && `These sources have been RETRACTED: ${retracted.join(", ")}.`,
  };
  return { header, text: page.text };
}
