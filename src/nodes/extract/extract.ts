import { findQuote } from "../../evidence/quote.js";
import { prepareSource } from "../../evidence/source-text.js";
import { NO_NOTES, type Notes } from "../../state/findings.js";
import type { ResearchState, ResearchUpdate, SourceRecord } from "../../state/research-state.js";
import type { NodeContext } from "../shared/node-context.js";
import { withoutWrongFacts } from "./without-wrong-facts.js";

export interface ExtractTask extends Pick<ResearchState, "run" | "round" | "elapsedMs" | "map"> {
  reading: SourceRecord;
}

/** One page → notes. Only facts whose quote is really in the page are kept. */
export async function extract(task: ExtractTask, context: NodeContext): Promise<ResearchUpdate> {
  const { id, url, title, recalledFrom } = task.reading.source;
  const taken = await context.enqueue(() => takeCheckedNotes(task, context));
  const notes = await withoutWrongFacts(taken, context);
  if (notes.facts.length > 0) context.emit({ type: "source", id, url, title, recalled: recalledFrom !== undefined });
  else if (taken.facts.length > 0) context.skip(url, "What it says on the question was marked wrong.");
  else context.skip(url, "Nothing in it bears on the question.");
  return { notes: { [id]: notes } };
}

async function takeCheckedNotes({ map, reading }: ExtractTask, context: NodeContext): Promise<Notes> {
  const { source, hash, foundBy } = reading;
  const document = await context.store.documents.get(hash);
  const notes = await context.analyst.takeNotes({ map, source, document, foundBy });

  const text = prepareSource({ ...source, markdown: document.markdown });
  const facts = notes.facts.flatMap((fact) => {
    const found = findQuote(fact.quote, text);
    if (!found) return [];
    const statement = fact.statement === fact.quote ? found.quote : fact.statement;
    return { ...fact, statement, quote: found.quote, page: found.page, fromImage: found.fromImage };
  });
  if (facts.length < notes.facts.length)
    context.warn("Some notes quoted words that their page does not hold, and were dropped.");
  return facts.length > 0 ? { ...notes, facts } : NO_NOTES;
}
