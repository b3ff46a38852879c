import { loadWrongClaimTest } from "../../notebook/notebook-index.js";
import { type Fact, NO_NOTES, type Notes } from "../../state/findings.js";
import type { NodeContext } from "../shared/node-context.js";

/** In a run with a notebook, what was marked wrong stays out of the notes, however its page was come by. */
export async function withoutWrongFacts(notes: Notes, { settings, store, owner }: NodeContext): Promise<Notes> {
  if (!settings.notebook) return notes;
  const isWrong = await loadWrongClaimTest(store, { owner, name: settings.notebook });
  const facts = notes.facts.flatMap((fact): Fact | [] => {
    const { statement, quote, place } = fact;
    if (isWrong(quote) || isWrong(statement)) return [];
    if (!place) return fact;
    const before = place.before.filter((earlier) => !isWrong(earlier.quote));
    return { ...fact, place: { ...place, before, items: place.items?.filter((item) => !isWrong(item)) } };
  });
  return facts.length > 0 ? { ...notes, facts, summary: isWrong(notes.summary) ? "" : notes.summary } : NO_NOTES;
}
