import { whileWaiting } from "../../common/while-waiting.js";
import { answerOf } from "../../evidence/answer.js";
import { confidenceOf } from "../../evidence/confidence.js";
import { markConflicts } from "../../evidence/conflicts/find-conflicts.js";
import { renderMarkdown } from "../../report/markdown.js";
import { isDoubtful, settleClaims } from "../../report/settle-claims.js";
import type { ResearchState, ResearchUpdate } from "../../state/research-state.js";
import { Manuscript, type Result, type Revision } from "../../state/result.js";
import { stopReason } from "../../state/stop-reason.js";
import { replyWith } from "../shared/conversation.js";
import type { NodeContext } from "../shared/node-context.js";
import { type CheckedDraft, checkDraft, type DraftEvidence, earlierChecks, loadEvidence } from "./check-draft.js";
import { createChunkFinder } from "./cited-chunk.js";
import { editForm } from "./edit-form.js";
import { findRunConflicts } from "./find-run-conflicts.js";
import { mendDraft } from "./mend-draft.js";
import { quoteReport } from "./quote-report.js";
import { rehearse } from "./rehearse.js";
import { saveFindings } from "./save-findings.js";
import { creditOf, shortfallsOf } from "./shortfalls.js";

/** A draft with at least this many doubtful claims, and more than it has sound ones, is not worth mending. */
const MIN_DOUBTS_TO_DISCARD = 4;

interface Verified extends CheckedDraft {
  /** With the notes and sources that the text rests on. */
  state: ResearchState;
  evidence: DraftEvidence;
  revisions: Revision[];
  unmet: string[];
  isDiscarded: boolean;
}

/** The draft → its form and claims checked and mended once, conflicts, confidence, and the finished report. */
export async function verify(drafted: ResearchState, context: NodeContext): Promise<ResearchUpdate> {
  const draft = Manuscript.parse(drafted.manuscript);
  const verified = await checkAndMend(draft.body, drafted, context);
  const { state, evidence, revisions } = verified;
  const { map, notes, openQuestions } = state;

  const sourceOf = (id: number): number => evidence.excerpts.get(id)?.source.id ?? id;
  const withChunk = await createChunkFinder(state.readings, context);
  const checked = verified.claims.map((claim) => ({ ...claim, evidence: claim.evidence.map(withChunk) }));
  const settled = settleClaims(verified.body, checked, { strict: context.settings.strict, sourceOf });
  const { body, removedClaims } = settled;
  const disputed = await findRunConflicts(settled.claims, state, evidence, context);
  const { sources } = disputed;
  const conflicts = disputed.conflicts.map((conflict) => ({ ...conflict, sides: conflict.sides.map(withChunk) }));
  const claims = markConflicts(settled.claims, conflicts);
  const answer = answerOf({ map, body, claims, sources, openQuestions });
  // What `strict` took out still shows how sound the draft was.
  const confidence = confidenceOf({ claims: [...claims, ...removedClaims], answer, sources, conflicts, openQuestions });
  const comparison = context.settings.compare ? await compare(state, evidence, context) : null;

  const shortfalls = shortfallsOf(state, { body, unmet: verified.unmet }, context);
  const manuscript = { ...draft, body, ...creditOf(state, verified.isDiscarded, context), shortfalls };
  const usage = await context.store.journal.usage(context.runId);
  const reason = state.stopReason ?? stopReason(state) ?? "answered";
  const found = {
    sources,
    claims,
    removedClaims,
    revisions,
    conflicts,
    ...confidence,
    comparison,
    manuscript,
    usage,
    stopReason: reason,
  };
  const warnings = [...new Set([...state.warnings, ...context.log.warnings])];
  const report = renderMarkdown({ ...state, ...found, warnings });
  await saveFindings(state, found, context);
  const changed = verified.isDiscarded ? { notes, openQuestions } : {};
  return { ...found, ...changed, report, messages: replyWith(state, report) };
}

async function checkAndMend(body: string, state: ResearchState, context: NodeContext): Promise<Verified> {
  const evidence = await loadEvidence(state, context);
  const judge = context.model?.judgeFor(state.map);
  const asItIs = { state, evidence, revisions: [], unmet: [], isDiscarded: false };
  if (!context.model) return { ...asItIs, ...(await checkDraft(body, evidence)) };

  if (state.map.change && state.follows) {
    const known = await earlierChecks(state.follows, evidence, context);
    return {
      ...asItIs,
      ...(await mendDraft(await checkDraft(body, evidence, { judge, known }), state, evidence, context)),
    };
  }

  if (!state.modelNodes.includes("chunk-report")) {
    // Notes from a model that cannot write are not to be trusted either, unless only a cap kept it from writing.
    const isWeak = state.modelNodes.includes("extract") && state.capsHit.length === 0;
    return (
      (isWeak && (await inQuotes(state, context))) || { ...asItIs, ...(await checkDraft(body, evidence, { judge })) }
    );
  }

  const edited = await whileWaiting(editForm(body, state, evidence, context), () => rehearse(body, evidence));
  const checked = await checkDraft(edited.body, evidence, { judge });
  const doubts = checked.claims.filter(isDoubtful).length;
  const isUnsound = doubts >= MIN_DOUBTS_TO_DISCARD && doubts > checked.claims.length / 2;
  const quoted = isUnsound && (await inQuotes(state, context));
  if (quoted) return quoted;

  const mended = await mendDraft(checked, state, evidence, context);
  return { ...asItIs, ...mended, revisions: [...edited.revisions, ...mended.revisions], unmet: edited.unmet };
}

/** A weak model must never make the report worse than none. */
async function inQuotes(drafted: ResearchState, context: NodeContext): Promise<Verified | undefined> {
  const quoted = await quoteReport(drafted, context);
  if (!quoted) return undefined;
  const { body, state } = quoted;
  const evidence = await loadEvidence(state, context);
  return { ...(await checkDraft(body, evidence)), state, evidence, revisions: [], unmet: [], isDiscarded: true };
}

async function compare(
  { map }: ResearchState,
  evidence: DraftEvidence,
  { model }: NodeContext,
): Promise<Result["comparison"]> {
  const answer = await model?.answerFromMemory(map);
  if (!answer) return null;
  return { answer, claims: (await checkDraft(answer, evidence, { judge: model?.judge, isOurs: false })).claims };
}
