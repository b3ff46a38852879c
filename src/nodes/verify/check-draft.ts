import type { Excerpt } from "../../analyst/analyst.js";
import { describeSource, headingOf } from "../../analyst/model/prompts/shared.js";
import { numberFacts } from "../../analyst/number-facts.js";
import {
  type CheckedClaim,
  type ClaimToCheck,
  checkClaims,
  type Judge,
  wasRemark,
} from "../../evidence/check-claims.js";
import type { Checker } from "../../evidence/checker/checker.js";
import type { CitedPassage } from "../../evidence/judge/judge.js";
import { prepareSource, type SourceText } from "../../evidence/source-text.js";
import { placeStatements } from "../../report/audit/place-statements.js";
import { REASONING_MARK, withoutReasoningMarks } from "../../report/draft/reasoning-mark.js";
import { type Statement, splitClaims } from "../../report/split-claims.js";
import type { ResearchState } from "../../state/research-state.js";
import type { Claim } from "../../state/result.js";
import { asDraft } from "../shared/as-draft.js";
import { loadEarlierRun } from "../shared/earlier-run.js";
import { loadExcerpts } from "../shared/load-excerpts.js";
import type { NodeContext } from "../shared/node-context.js";
import { notedSources } from "../shared/noted-sources.js";
import { runChecker } from "./run-checker.js";

export interface DraftEvidence {
  /** Claims are checked against the pages themselves, never against the notes. */
  texts: SourceText[];
  /** By the numbers that a model's draft cites. */
  excerpts: Map<number, Excerpt>;
  checker?: Checker;
}

export interface CheckedDraft {
  body: string;
  claims: Claim[];
  /** By each statement's heading and Markdown, so that what a revision leaves alone is not judged again. */
  checks: Map<string, CheckedClaim>;
}

interface CheckOptions {
  judge?: Judge;
  known?: CheckedDraft["checks"];
  /** A draft of ours gets its second look for evidence when it is mended. */
  isOurs?: boolean;
}

const MAX_NEIGHBOURS_PASSAGES = 4;

export async function loadEvidence(
  state: Pick<ResearchState, "readings" | "notes">,
  context: NodeContext,
): Promise<DraftEvidence> {
  const { store, model } = context;
  const noted = notedSources(state);
  const texts: SourceText[] = [];
  for (const { source, hash = "", notes } of noted) {
    texts.push(prepareSource({ ...source, hints: notes.facts, markdown: (await store.documents.get(hash)).markdown }));
  }
  const excerpts = model ? await loadExcerpts(numberFacts(noted), store) : [];
  return { texts, excerpts: new Map(excerpts.map((excerpt) => [excerpt.id, excerpt])), checker: runChecker(context) };
}

/** Each statement of a draft, as it is checked. */
export function claimsOfDraft(
  body: string,
  { excerpts }: Pick<DraftEvidence, "excerpts">,
): { statement: Statement; key: string; claim: ClaimToCheck }[] {
  const statements = splitClaims(body);
  const placements = placeStatements(body, statements);
  const passagesOf = (ids: number[]): CitedPassage[] => ids.flatMap((id) => excerpts.get(id) ?? []).map(toCitedPassage);

  function toClaim(statement: Statement, i: number): ClaimToCheck {
    const { text, sourceIds: cited, context } = statement;
    const { heading, after } = placements[i] ?? {};
    // A sentence without citations mostly draws on those around it.
    const nearby = [i - 1, i + 1, i - 2].flatMap((j) => statements[j]?.sourceIds ?? []);
    return {
      text: withoutReasoningMarks(text).trim(),
      sourceIds: [...new Set(cited.map((id) => excerpts.get(id)?.source.id ?? id))],
      context,
      heading,
      after: after && withoutReasoningMarks(after),
      isReasoning: text.includes(REASONING_MARK),
      passages: passagesOf(cited.length > 0 ? cited : [...new Set(nearby)].slice(0, MAX_NEIGHBOURS_PASSAGES)),
    };
  }

  return statements.map((statement, i) => {
    const claim = toClaim(statement, i);
    const markdown = body.slice(statement.span.start, statement.span.end).trim();
    return { statement, claim, key: [claim.heading, claim.context, markdown].join("\n") };
  });
}

/** A verdict for each statement of a draft, judged first of all by the passages that its writer cited. */
export async function checkDraft(
  body: string,
  { texts, excerpts, checker }: DraftEvidence,
  { judge, known = new Map(), isOurs = true }: CheckOptions = {},
): Promise<CheckedDraft> {
  const all = claimsOfDraft(body, { excerpts });
  const open = all.filter(({ key }) => !known.has(key));
  const found = await checkClaims(
    open.map(({ claim }) => claim),
    texts,
    { judge, checker, willMend: isOurs },
  );
  const checks = new Map(known);
  for (const [i, { key }] of open.entries()) if (found[i]) checks.set(key, found[i]);

  const claims = all.flatMap(({ statement, key, claim }) => {
    const check = checks.get(key);
    return check && !wasRemark(check) ? { text: claim.text, span: statement.span, ...check } : [];
  });
  return { body, claims, checks };
}

/** The verdicts of the run that a change starts from, so that only what changed is judged. */
export async function earlierChecks(
  runId: string,
  { excerpts }: DraftEvidence,
  context: NodeContext,
): Promise<CheckedDraft["checks"]> {
  const { manuscript, result } = await loadEarlierRun(runId, context);
  const draft = asDraft(manuscript.body, result.claims, [...excerpts.values()]);
  const checks: CheckedDraft["checks"] = new Map();
  for (const { key, claim: drafted } of claimsOfDraft(draft, { excerpts })) {
    const claim = result.claims.find(({ text }) => text === drafted.text);
    if (!claim) continue;
    const { text: _text, span: _span, conflicts: _conflicts, ...check } = claim;
    checks.set(key, check);
  }
  return checks;
}

function toCitedPassage({ source, status, passage }: Excerpt): CitedPassage {
  const context = [describeSource(source, status), headingOf(passage), passage.leadIn].filter(Boolean).join(" › ");
  return { sourceId: source.id, text: passage.text, context };
}
