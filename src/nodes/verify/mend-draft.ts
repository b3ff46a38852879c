import type { Excerpt } from "../../analyst/analyst.js";
import type { Doubt } from "../../analyst/model/prompts/mend.js";
import { interleave } from "../../common/arrays.js";
import { reviseClaims } from "../../report/revise-claims.js";
import { isDoubtful } from "../../report/settle-claims.js";
import { splitClaims } from "../../report/split-claims.js";
import type { ResearchState } from "../../state/research-state.js";
import type { Claim, Revision } from "../../state/result.js";
import { toExcerpt } from "../shared/load-excerpts.js";
import { loadPassages, searchableText } from "../shared/load-passages.js";
import type { NodeContext } from "../shared/node-context.js";
import { notedSources } from "../shared/noted-sources.js";
import { type CheckedDraft, checkDraft, type DraftEvidence } from "./check-draft.js";
import { wordingOf } from "./edit-form.js";

const FURTHER_PASSAGES = { sentence: 3, row: 5 };

/**
 * Gives each doubtful claim a second look for evidence and one rewrite or removal, then checks what changed.
 * The passages that it finds join `evidence`.
 */
export async function mendDraft(
  checked: CheckedDraft,
  state: ResearchState,
  evidence: DraftEvidence,
  context: NodeContext,
): Promise<CheckedDraft & { revisions: Revision[] }> {
  const { model } = context;
  const doubtful = checked.claims.filter(isDoubtful);
  if (!model || doubtful.length === 0) return { ...checked, revisions: [] };

  const doubts = await doubtsOf(doubtful, checked.body, state, evidence, context);
  const texts = await model.mend(state.map, doubts);
  const edits = doubtful.flatMap(({ span, reason = "" }, i) => {
    const markdown = texts[i];
    return span && markdown !== undefined && markdown.trim() !== doubts[i]?.markdown ? { span, markdown, reason } : [];
  });
  const citable = [...evidence.excerpts.keys(), ...state.sources.map(({ id }) => id)];
  const { body, applied } = reviseClaims(checked.body, edits, citable);

  const revisions = applied.map(({ span, markdown, reason }): Revision => {
    const before = wordingOf(checked.body.slice(span.start, span.end));
    const after = wordingOf(markdown);
    if (!after) return { change: "removed", before, after, reason };
    return { change: after === before ? "cited" : "rewritten", before, after, reason };
  });
  const rechecked = await checkDraft(body, evidence, { judge: model.judgeFor(state.map), known: checked.checks });
  return { ...rechecked, revisions };
}

async function doubtsOf(
  claims: Claim[],
  body: string,
  state: ResearchState,
  { excerpts }: DraftEvidence,
  { store, ranker }: NodeContext,
): Promise<Doubt[]> {
  const candidates: Excerpt[] = [];
  const known = new Map(
    [...excerpts.values()].map((excerpt) => [`${excerpt.source.id} ${excerpt.passage.position}`, excerpt]),
  );
  for (const from of notedSources(state).filter(({ source }) => !source.retracted)) {
    for (const passage of await loadPassages(from.hash ?? "", store)) {
      candidates.push(known.get(`${from.source.id} ${passage.position}`) ?? toExcerpt(0, from, passage));
    }
  }
  const queries = claims.flatMap(({ text, reason = "" }) => [text, reason]);
  const rankings = await ranker.rank(candidates, ({ passage }) => searchableText(passage), queries);

  let lastId = Math.max(...excerpts.keys());
  const statements = splitClaims(body);
  return claims.map(({ span, reason = "" }, i) => {
    const position = statements.findIndex((statement) => statement.span.start === span?.start);
    const { sourceIds = [], context } = statements[position] ?? {};
    const cited = sourceIds.flatMap((id) => excerpts.get(id) ?? []);
    // The reason names what was lacking, which is often what to look for.
    const found = interleave(
      rankings.slice(2 * i, 2 * i + 2).map((ranking) => ranking.slice(0, 12).map(({ item }) => item)),
    );
    const further = [...new Set(found)]
      .filter((excerpt) => !cited.includes(excerpt))
      .slice(0, FURTHER_PASSAGES[context ? "row" : "sentence"]);
    for (const excerpt of further.filter(({ id }) => id === 0)) {
      excerpt.id = ++lastId;
      excerpts.set(excerpt.id, excerpt);
    }
    const markdown = body.slice(span?.start, span?.end);
    return {
      markdown,
      context: context ?? statements[position - 1]?.text ?? "",
      reason,
      excerpts: [...cited, ...further],
    };
  });
}
