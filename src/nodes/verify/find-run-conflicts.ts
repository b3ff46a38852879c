import { findConflicts } from "../../evidence/conflicts/find-conflicts.js";
import { evidenceOf, prepareSource } from "../../evidence/source-text.js";
import { loadWrongClaimTest } from "../../notebook/notebook-index.js";
import type { ResearchState } from "../../state/research-state.js";
import type { Claim, Conflict, Source } from "../../state/result.js";
import type { NodeContext } from "../shared/node-context.js";
import { notedSources } from "../shared/noted-sources.js";
import type { DraftEvidence } from "./check-draft.js";

/** The conflicts over a report's claims in all that the run read, and its sources with those that only a conflict cites. */
export async function findRunConflicts(
  claims: Claim[],
  state: ResearchState,
  { texts, checker }: DraftEvidence,
  { model, settings, store, owner }: NodeContext,
): Promise<{ conflicts: Conflict[]; sources: Source[] }> {
  const unnoted = state.readings.filter(({ source }) => !texts.some(({ id }) => id === source.id));
  const all = [...texts];
  for (const { source, hash } of unnoted) {
    all.push(prepareSource({ ...source, markdown: (await store.documents.get(hash)).markdown }));
  }
  const noted = notedSources(state).flatMap(({ source, notes }) =>
    notes.facts.map(({ quote }) => evidenceOf(source.id, quote, {})),
  );
  const isWrong = settings.notebook ? await loadWrongClaimTest(store, { owner, name: settings.notebook }) : undefined;
  const arbiter = model?.arbiterFor(state.map.language);
  const conflicts = await findConflicts(claims, all, { noted, isWrong, arbiter, checker });

  const heard = new Set(conflicts.flatMap(({ sides }) => sides.map(({ sourceId }) => sourceId)));
  const added = unnoted.map(({ source }) => source).filter(({ id }) => heard.has(id));
  return { conflicts, sources: [...state.sources, ...added].sort((a, b) => a.id - b.id) };
}
