import { z } from "zod";
import { Notes, type ResearchPlan } from "../../state/findings.js";
import type { Cache } from "../../store/cache.js";
import { similarity, terms } from "../../text/terms.js";
import type { NotesTask } from "../analyst.js";

const Entry = z.object({ notes: Notes, subQuestions: z.record(z.string(), z.string()) });

/** Whose notes they are. They echo the sub-questions, which a caller may have written, so callers share none. */
export interface NotesScope {
  cache: Cache;
  owner: string;
}

/** Notes are paid for once for each page content, question and model, whichever of an owner's runs needs them. */
export async function cachedNotes(
  { cache, owner }: NotesScope,
  model: string,
  task: NotesTask,
  take: () => Promise<Notes>,
): Promise<Notes> {
  const { map, document } = task;
  const key = [document.title, document.markdown, map.question, model, owner];
  const entry = await cache.get("notes", key, Entry);
  if (entry) return refile(entry.value.notes, entry.value.subQuestions, map);

  const notes = await take();
  const subQuestions = Object.fromEntries(map.subQuestions.map(({ id, text }) => [id, text]));
  await cache.set("notes", key, { notes, subQuestions });
  return notes;
}

/** Another run may have divided the same question differently. */
function refile(notes: Notes, earlier: Record<string, string>, { subQuestions }: ResearchPlan): Notes {
  const facts = notes.facts.map((fact) => {
    const topic = earlier[fact.subQuestion] ?? "";
    const wanted = new Set(terms(`${topic} ${fact.statement}`));
    const closeness = (text: string): number => (text === topic ? 2 : similarity(wanted, new Set(terms(text))));
    const [closest] = subQuestions.toSorted((a, b) => closeness(b.text) - closeness(a.text));
    return { ...fact, subQuestion: closest?.id ?? 1 };
  });
  return { ...notes, facts };
}
