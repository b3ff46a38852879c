import { fileURLToPath } from "node:url";
import PQueue from "p-queue";
import { messageOf, SourceboundError } from "../common/errors.js";
import { checkClaims } from "../evidence/check-claims.js";
import { unchecked } from "../evidence/check-findings.js";
import { createChecker } from "../evidence/checker/checker.js";
import { findConflicts, markConflicts } from "../evidence/conflicts/find-conflicts.js";
import { prepareSource, type SourceText } from "../evidence/source-text.js";
import { toSource } from "../nodes/fetch/read-candidate.js";
import type { NodeContext } from "../nodes/shared/node-context.js";
import { createSourceRater } from "../nodes/shared/source-rater.js";
import type { CitedClaim } from "../report/parse-report.js";
import type { Page } from "../state/document.js";
import type { Claim, Conflict, Skipped, Source, Usage } from "../state/result.js";
import { urlKey } from "../text/url.js";
import { readFile } from "../tools/folder/read-file.js";
import { isFile } from "../tools/source-gateway.js";

export interface Audit {
  claims: Claim[];
  /** Where one cited page disagrees with what another says for a claim. */
  conflicts: Conflict[];
  sources: Source[];
  /** The cited pages that could not be read. */
  skipped: Skipped[];
  warnings: string[];
  usage: Usage;
}

const LIMITS = { claims: 5000, pages: 500 };
const PAGE_CONCURRENCY = 16;

/**
 * Reads the pages that someone else's claims cite, and checks each claim against them.
 * Files outside the operator's folders are read only with `anyFile`.
 */
export async function auditClaims(cited: CitedClaim[], context: NodeContext, { anyFile = false } = {}): Promise<Audit> {
  const checker = createChecker(context.settings, context.signal);
  const keyOf = (url: string): string => urlKey(url) ?? url;
  const addresses = new Map(cited.flatMap(({ urls }) => urls.map((url) => [keyOf(url), url] as const)));
  if (cited.length > LIMITS.claims || addresses.size > LIMITS.pages) {
    throw new SourceboundError(
      "too-large",
      `One check takes at most ${LIMITS.claims} claims and ${LIMITS.pages} pages. Split the report.`,
    );
  }

  const { sources, dead } = await readSources(addresses, context, anyFile);
  const claims = cited.map(({ urls, citesUnlinked, ...claim }) => {
    const keys = [...new Set(urls.map(keyOf))];
    const sourceIds = keys.flatMap((key) => sources.get(key)?.source.id ?? []);
    const lost = keys
      .flatMap((key) => dead.get(key) ?? [])
      .map(({ url, reason }) => `${url} could not be read: ${reason}`);
    return { ...claim, sourceIds, lost: citesUnlinked ? [...lost, "It cites a work that has no address."] : lost };
  });
  const checkable = claims.filter(
    ({ sourceIds, lost }) => sources.size > 0 && (sourceIds.length > 0 || lost.length === 0),
  );
  const texts = [...sources.values()].map(({ text }) => text);
  const checks = await checkClaims(checkable, texts, { judge: context.model?.judge, checker });
  const checkOf = new Map(checkable.map((claim, i) => [claim, checks[i]]));

  const checked = claims.map((claim): Claim => {
    const { text, sourceIds, lost } = claim;
    const check = checkOf.get(claim);
    // The support that is missing may be on the page that could not be read.
    if (check && (lost.length === 0 || ["supported", "contradicted"].includes(check.verdict)))
      return { text, ...check };
    const reason = lost.join(" ") || "It cites nothing, and no source could be read.";
    return { kind: "fact", text, sourceIds, consensus: 0, ...unchecked(reason) };
  });
  const supported = checked.filter(({ verdict }) => verdict === "supported");
  const conflicts = await findConflicts(supported, texts, { arbiter: context.model?.arbiterFor("en"), checker });
  return {
    claims: markConflicts(checked, conflicts),
    conflicts,
    sources: [...sources.values()].map(({ source }) => source),
    skipped: [...dead.values()],
    warnings: [...new Set(context.log.warnings)],
    usage: await context.store.journal.usage(context.runId),
  };
}

/** The pages that could be read and those that could not, under the keys of their addresses. */
async function readSources(
  addresses: Map<string, string>,
  context: NodeContext,
  anyFile: boolean,
): Promise<{ sources: Map<string, { source: Source; text: SourceText }>; dead: Map<string, Skipped> }> {
  const read = (url: string): Promise<Page> =>
    anyFile && isFile(url) ? readFile(fileURLToPath(url)) : context.gateway.read(url, { signal: context.signal });
  const queue = new PQueue({ concurrency: PAGE_CONCURRENCY });
  const rate = await createSourceRater(context, false);
  const sources = new Map<string, { source: Source; text: SourceText }>();
  const dead = new Map<string, Skipped>();
  const outcomes = await Promise.allSettled([...addresses.values()].map((url) => queue.add(async () => read(url))));
  context.signal.throwIfAborted();
  for (const [i, [key, url]] of [...addresses].entries()) {
    const outcome = outcomes[i];
    if (outcome?.status === "rejected" && !(outcome.reason instanceof SourceboundError)) throw outcome.reason;
    if (outcome?.status === "fulfilled" && outcome.value.document.markdown.trim()) {
      const source = toSource(sources.size + 1, outcome.value, { title: url }, rate);
      sources.set(key, { source, text: prepareSource({ ...source, markdown: outcome.value.document.markdown }) });
    } else
      dead.set(key, { url, reason: outcome?.status === "rejected" ? messageOf(outcome.reason) : "It holds no text." });
  }
  return { sources, dead };
}
