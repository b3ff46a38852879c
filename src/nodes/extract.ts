import { findQuote } from "../evidence/quote.js";
import { prepareSource } from "../evidence/source-text.js";
import { hasCode, messageOf } from "../state/errors.js";
import { NO_NOTES, type Notes } from "../state/findings.js";
import type { Reading, ResearchState, ResearchUpdate } from "../state/research-state.js";
import type { Step } from "./step.js";
import { withoutWrongFacts } from "./wrong-facts.js";

export interface ExtractTask extends Pick<ResearchState, "run" | "round" | "elapsedMs" | "map"> {
  reading: Reading;
}

/** One page → notes. Only facts whose quote is really in the page are kept. */
export async function extract(task: ExtractTask, step: Step): Promise<ResearchUpdate> {
  const { id, url, title, recalledFrom } = task.reading.source;
  try {
    const taken = await step.inTurn(() => takeCheckedNotes(task, step));
    const notes = await withoutWrongFacts(taken, step);
    if (notes.facts.length > 0) step.tell({ type: "source", id, url, title, recalled: recalledFrom !== undefined });
    else if (taken.facts.length > 0) step.skip(url, "What it says on the question was marked wrong.");
    else step.skip(url, "Nothing in it bears on the question.");
    return { notes: { [id]: notes } };
  } catch (error) {
    step.signal.throwIfAborted();
    if (hasCode(error, "key", "credit")) throw error;
    step.skip(url, `No notes could be taken: ${messageOf(error)}`);
    return { notes: { [id]: NO_NOTES } };
  }
}

async function takeCheckedNotes({ map, reading }: ExtractTask, step: Step): Promise<Notes> {
  const { source, hash, foundBy } = reading;
  const document = await step.store.documents.get(hash);
  const notes = await step.analyst.takeNotes({ map, source, document, foundBy });

  const text = prepareSource({ ...source, markdown: document.markdown });
  const facts = notes.facts.flatMap((fact) => {
    const found = findQuote(fact.quote, text);
    if (!found) return [];
    const statement = fact.statement === fact.quote ? found.quote : fact.statement;
    return { ...fact, statement, quote: found.quote, page: found.page, fromImage: found.fromImage };
  });
  if (facts.length < notes.facts.length)
    step.warn("Some notes quoted words that their page does not hold, and were dropped.");
  return facts.length > 0 ? { ...notes, facts } : NO_NOTES;
}
