import { type Fact, NO_NOTES, type Notes } from "../state/findings.js";
import { wrongnessIn } from "../tools/notebook/shelf.js";
import type { Step } from "./step.js";

/** In a run with a notebook, what was marked wrong stays out of the notes, however its page was come by. */
export async function withoutWrongFacts(notes: Notes, { settings, store, owner }: Step): Promise<Notes> {
  if (!settings.notebook) return notes;
  const isWrong = await wrongnessIn(store, { owner, name: settings.notebook });
  const facts = notes.facts.flatMap((fact): Fact | [] => {
    const { statement, quote, place } = fact;
    if (isWrong(quote) || isWrong(statement)) return [];
    if (!place) return fact;
    const before = place.before.filter((earlier) => !isWrong(earlier.quote));
    return { ...fact, place: { ...place, before, items: place.items?.filter((item) => !isWrong(item)) } };
  });
  return facts.length > 0 ? { ...notes, facts, summary: isWrong(notes.summary) ? "" : notes.summary } : NO_NOTES;
}
