import type { NotedSource } from "../../analyst/analyst.js";
import { checkClaims, wasRemark } from "../../evidence/check-claims.js";
import { confidenceOf } from "../../evidence/confidence.js";
import { findConflicts } from "../../evidence/conflicts.js";
import { prepareSource, type SourceText } from "../../evidence/source-text.js";
import { renderMarkdown } from "../../report/markdown.js";
import { settleClaims } from "../../report/settle-claims.js";
import { splitClaims } from "../../report/split-claims.js";
import type { ResearchState, ResearchUpdate } from "../../state/research-state.js";
import { type Claim, type Conflict, Manuscript, type Result } from "../../state/result.js";
import { replyWith } from "../shared/conversation.js";
import type { NodeContext } from "../shared/node-context.js";
import { notedSources } from "../shared/noted-sources.js";
import { saveFindings } from "./save-findings.js";

/** The text → a verdict and passage for each claim, conflicts, confidence, and the finished report. */
export async function verify(state: ResearchState, context: NodeContext): Promise<ResearchUpdate> {
  const { map, sources, openQuestions } = state;
  const draft = Manuscript.parse(state.manuscript);
  const texts = await sourceTexts(state, context);

  const checked = await check(draft.body, texts, context);
  const { body, claims, removedClaims } = settleClaims(draft.body, checked, { strict: context.settings.strict });
  const conflicts = conflictsAmong(notedSources(state));
  const confidence = confidenceOf({
    claims: checked,
    sources,
    conflicts,
    openQuestions,
    subQuestions: map.subQuestions,
  });
  const comparison = context.settings.compare ? await compare(state, texts, context) : null;

  const manuscript = { ...draft, body, ...credit(state, context) };
  const usage = await context.store.journal.usage(context.runId);
  const found = { claims, removedClaims, conflicts, ...confidence, comparison, manuscript, usage };
  const warnings = [...new Set([...state.warnings, ...context.warnings])];
  const report = renderMarkdown({ ...state, ...found, warnings, stopReason: state.stopReason ?? "answered" });
  await saveFindings(state, found, context);
  return { ...found, report, messages: replyWith(state, report) };
}

/** Claims are checked against the pages themselves, never against the notes. */
async function sourceTexts({ readings, notes }: ResearchState, { store }: NodeContext): Promise<SourceText[]> {
  const texts: SourceText[] = [];
  for (const { source, hash } of readings) {
    const hints = notes[source.id]?.facts ?? [];
    if (hints.length > 0)
      texts.push(prepareSource({ ...source, hints, markdown: (await store.documents.get(hash)).markdown }));
  }
  return texts;
}

async function check(body: string, texts: SourceText[], { model }: NodeContext): Promise<Claim[]> {
  const claims = splitClaims(body);
  const checks = await checkClaims(claims, texts, { judge: model?.judge });
  const checked = claims.flatMap(({ text, span }, i) => (checks[i] ? { text, span, ...checks[i] } : []));
  return checked.filter((claim) => !wasRemark(claim));
}

function conflictsAmong(noted: NotedSource[]): Conflict[] {
  const statements = noted
    .filter(({ source }) => !source.retracted)
    .flatMap(({ source: { id, url, title }, notes }) =>
      notes.facts.map(({ quote, heading, page, fromImage }) => ({
        sourceId: id,
        url,
        title,
        quote,
        heading,
        page,
        fromImage,
      })),
    );
  return findConflicts(statements);
}

async function compare(
  { map }: ResearchState,
  texts: SourceText[],
  context: NodeContext,
): Promise<Result["comparison"]> {
  const answer = await context.model?.answerFromMemory(map);
  return answer ? { answer, claims: await check(answer, texts, context) } : null;
}

function credit({ modelNodes }: ResearchState, context: NodeContext): Pick<Manuscript, "writtenBy" | "modelFailed"> {
  if (!context.model) return { writtenBy: null };
  const modelFailed = modelNodes.length === 0;
  if (modelFailed)
    context.warn(`The model ${context.model.name} never gave a usable reply. This report is made of quotes instead.`);
  const wrote = modelNodes.includes("chunk-report") || modelNodes.includes("merge");
  return { writtenBy: wrote ? context.model.name : null, modelFailed };
}
