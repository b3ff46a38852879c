import { CheckRequest, checkReport } from "../../operations/check-report.js";
import { type Claim, type Source, Verdict } from "../../state/result.js";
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
    const { claims, sources, warnings } = await checkReport(setup, request, signal);
    const entries = WORST_FIRST.flatMap((verdict) =>
      claims.flatMap((claim, i) => (claim.verdict === verdict ? describeClaim(claim, i + 1, sources) : [])),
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

function describeClaim(
  { text, verdict, checkedBy, reason, evidence }: Claim,
  place: number,
  sources: Source[],
): string {
  const passages = evidence.slice(0, 2).map(({ sourceId, quote, page }) => {
    const url = sources.find(({ id }) => id === sourceId)?.url;
    return `   "${shorten(quote, 400)}" <${url}>${page ? `, page ${page}` : ""}`;
  });
  const ruling = `${place}. ${verdict}${checkedBy ? ` (by ${checkedBy})` : ""}: ${shorten(text, 300)}`;
  return [ruling, ...(reason ? [`   ${shorten(reason, 300)}`] : []), ...passages].join("\n");
}
