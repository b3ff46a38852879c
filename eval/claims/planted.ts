import { checkClaims } from "../../src/evidence/check-claims.js";
import { asDraft } from "../../src/nodes/shared/as-draft.js";
import { loadEarlierRun } from "../../src/nodes/shared/earlier-run.js";
import type { NodeContext } from "../../src/nodes/shared/node-context.js";
import { claimsOfDraft, loadEvidence } from "../../src/nodes/verify/check-draft.js";
import { isDoubtful } from "../../src/report/settle-claims.js";
import { openChecker, openContext } from "./checkers.js";
import { spread } from "./data.js";
import type { EvalOptions } from "./options.js";
import { KINDS, plantErrors, withError } from "./plant-errors.js";

const UNCHANGED = "true claims";

/** Plants errors in the facts of finished reports, checks them again, and counts the flags. */
export async function measurePlanted(options: EvalOptions): Promise<void> {
  const context = await openContext(options);
  const outcomes = (await Promise.all(options.targets.map((runId) => checkRun(runId, context, options)))).flat();

  const row = (test: (kind: string) => boolean): Record<string, number> => {
    const own = outcomes.filter(({ kind }) => test(kind));
    const flagged = own.filter(({ isFlagged }) => isFlagged).length;
    return { claims: own.length, flagged, "%": Math.round((100 * flagged) / (own.length || 1)) };
  };
  console.table({
    ...Object.fromEntries(KINDS.map((name) => [name, row((kind) => kind === name)])),
    "all planted errors": row((kind) => kind !== UNCHANGED),
    [UNCHANGED]: row((kind) => kind === UNCHANGED),
  });
  const { inputTokens, modelCalls } = await context.store.journal.usage(context.runId);
  console.log(`${modelCalls} model calls, with ${inputTokens} tokens of prompts.`);
  for (const warning of new Set(context.log.warnings)) console.log(`warning: ${warning}`);
}

async function checkRun(
  runId: string,
  context: NodeContext,
  options: EvalOptions,
): Promise<{ kind: string; isFlagged: boolean }[]> {
  const { result, manuscript, ...gathered } = await loadEarlierRun(runId, context);
  const evidence = await loadEvidence(gathered, context);
  const drafted = claimsOfDraft(asDraft(manuscript.body, result.claims, [...evidence.excerpts.values()]), evidence);
  const errors = plantErrors(result.claims);

  // Reasoning rests on the brief, which `check` does not have.
  const all = result.claims.flatMap(({ text, kind, verdict }, place) => {
    const claim = drafted.find((one) => one.claim.text === text)?.claim;
    if (!claim || verdict !== "supported" || (options.asCheck && kind !== "fact")) return [];
    const error = errors.get(place);
    const before = result.claims[place - 1]?.text === claim.after ? errors.get(place - 1) : undefined;
    // The next claim's antecedent would otherwise give an error away.
    const after = claim.after && before ? withError(claim.after, before) : claim.after;
    const passages = options.asCheck ? [] : claim.passages;
    return { error, claim: { ...claim, text: error ? withError(text, error) : text, after, passages } };
  });
  const unchanged = all.filter(({ error }) => !error);
  const kept = new Set(spread(unchanged, options.limit - errors.size));
  const cases = all.filter((one) => one.error || kept.has(one));
  const sources = options.asCheck ? evidence.texts.map((source) => ({ ...source, hints: [] })) : evidence.texts;
  const judge = options.asCheck ? context.model?.judge : context.model?.judgeFor(gathered.map);
  const checks = await checkClaims(
    cases.map(({ claim }) => claim),
    sources,
    { judge, checker: openChecker(options)?.checker },
  );

  return cases.map(({ error, claim }, i) => {
    const check = checks[i];
    const isFlagged = check !== undefined && isDoubtful(check);
    const change = error ? `${error.kind}, “${error.to}” for “${error.from}”` : "true";
    if (options.list && (error || isFlagged))
      console.log(`${check?.verdict} (${change}): ${claim.text} ${check?.reason ?? ""}`);
    return { kind: error?.kind ?? UNCHANGED, isFlagged };
  });
}
