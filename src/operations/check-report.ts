import { z } from "zod";
import { SourceboundError } from "../common/errors.js";
import type { Setup } from "../graph/runtime/services.js";
import { standaloneContext } from "../graph/runtime/standalone-context.js";
import { type CitedClaim, parseReport } from "../report/parse-report.js";
import { type Audit, auditClaims } from "./audit-claims.js";

const GivenClaim = z.strictObject({
  text: z.string().trim().min(1).max(2000).describe("One statement that stands by itself"),
  urls: z.array(z.string().min(1).max(8000)).min(1).max(10).describe("The pages that should support it"),
});

export const CheckRequest = z.strictObject({
  claims: z.array(GivenClaim).max(200).optional().describe("The claims, each with its sources"),
  report: z.string().max(200_000).optional().describe("Instead of claims: Markdown whose sentences cite links"),
});
export type CheckRequest = z.infer<typeof CheckRequest>;

/** Checks a remote caller's claims against the pages that they cite. */
export async function checkReport(setup: Setup, request: CheckRequest, signal?: AbortSignal): Promise<Audit> {
  const claims = claimsIn(request);
  const settings = { ...setup.settings, compare: false, images: false, rerank: false };
  const { context } = await standaloneContext({ ...setup, settings }, { node: "verify", signal });
  return auditClaims(claims, context);
}

function claimsIn({ claims = [], report = "" }: CheckRequest): CitedClaim[] {
  const all = [...claims, ...parseReport(report).claims];
  if (all.some(({ urls }) => urls.length > 0)) return all;
  throw new SourceboundError(
    "usage",
    'Nothing here cites a page. Give "claims" with their "urls", or a "report" whose sentences link to their sources.',
  );
}
