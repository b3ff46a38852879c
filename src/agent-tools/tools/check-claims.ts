import type { Audit } from "../../operations/audit-claims.js";
import { CheckRequest, checkReport } from "../../operations/check-report.js";
import { type Claim, type Evidence, Verdict } from "../../state/result.js";
import { shorten } from "../../text/format.js";
import { sliceOf } from "../../text/slice.js";
import { notesPart, RETRACTED } from "../reply.js";
import { defineTool } from "../tool.js";

const ROOM = 24_000;
const WORST_FIRST: Verdict[] = ["contradicted", "unsupported", "partial", "unchecked", "supported"];

export const checkClaimsTool = defineTool({
  name: "check_claims",
  title: "Check claims",
  description:
    "Check whether cited pages really support claims. Each gets a verdict (supported, partial, unsupported, contradicted or unchecked) and the passage behind it. Use it on your own draft before you answer.",
  effect: "reads",
  isOpenWorld: true,
  schema: CheckRequest,
  async run(request, { setup, signal }) {
    const audit = await checkReport(setup, request, signal);
    const { claims, sources, warnings } = audit;
    const entries = WORST_FIRST.flatMap((verdict) =>
      claims.flatMap((claim, i) => (claim.verdict === verdict ? describeClaim(claim, i + 1, audit) : [])),
    );
    const { text, nextOffset } = sliceOf(entries.join("\n"), { room: ROOM });
    const header = {
      claims: tally(claims),
      cut: nextOffset === null ? "no" : "yes; the doubtful claims come first. Check fewer at once to see them all.",
      next:
        claims.some(({ verdict }) => verdict !== "supported") &&
        "Reword or drop what is not supported, or cite another page. Unchecked does not mean false.",
      warning: sources.flatMap(({ url, retracted }) => (retracted ? `${RETRACTED} ${url}` : [])).slice(0, 10),
    };
    return [{ header, text }, ...notesPart(warnings)];
  },
});

export function tally(claims: Claim[]): string {
  const counts = Verdict.options.flatMap((verdict) => {
    const count = claims.filter((claim) => claim.verdict === verdict).length;
    return count > 0 ? `${count} ${verdict}` : [];
  });
  return counts.join(", ") || "none";
}

function describeClaim(claim: Claim, place: number, { sources, conflicts }: Audit): string {
  const { text, verdict, checkedBy, reason, evidence } = claim;
  const quoted = ({ sourceId, quote, page }: Evidence): string => {
    const url = sources.find(({ id }) => id === sourceId)?.url;
    return `"${shorten(quote, 400)}" <${url}>${page ? `, page ${page}` : ""}`;
  };
  const disputes = (claim.conflicts ?? [])
    .flatMap((at) => conflicts[at]?.sides ?? [])
    .filter((side) => !evidence.some(({ sourceId }) => sourceId === side.sourceId));
  const details = [
    ...(reason ? [shorten(reason, 300)] : []),
    ...evidence.slice(0, 2).map(quoted),
    ...disputes.slice(0, 2).map((side) => `Another source disagrees: ${quoted(side)}`),
  ];
  const ruling = `${place}. ${verdict}${checkedBy ? ` (by ${checkedBy})` : ""}: ${shorten(text, 300)}`;
  return [ruling, ...details].join("\n   ");
}
