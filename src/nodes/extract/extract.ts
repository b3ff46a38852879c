import { hasCode } from "../../common/errors.js";
import { findQuote } from "../../evidence/quote.js";
import { prepareSource } from "../../evidence/source-text.js";
import type { Document } from "../../state/document.js";
import { type Fact, NO_NOTES, type Notes } from "../../state/findings.js";
import type { ResearchState, ResearchUpdate, SourceRecord } from "../../state/research-state.js";
import { affordableWindow } from "../shared/affordable-tokens.js";
import { loadPassages } from "../shared/load-passages.js";
import type { NodeContext } from "../shared/node-context.js";
import { NOTHING_RELEVANT } from "../shared/noted-sources.js";
import { withoutWrongFacts } from "./without-wrong-facts.js";

interface ExtractTask extends Pick<ResearchState, "run" | "round" | "elapsedMs" | "map"> {
  reading: SourceRecord;
  /** The passages for a model to read, best first. Without them, the rules read the whole page. */
  assigned?: number[];
  /** What earlier rounds noted on it. */
  earlier?: Notes;
}

export function extractTasks({
  run,
  round,
  elapsedMs,
  map,
  readings,
  notes,
  assignments,
}: ResearchState): ExtractTask[] {
  return readings.flatMap((reading) => {
    const isNew = reading.round === round;
    const noted = notes[reading.source.id];
    const earlier = noted && isNew ? { ...noted, read: undefined } : noted;
    const assigned = assignments?.find(({ sourceId }) => sourceId === reading.source.id)?.passages;
    return assigned || isNew || !earlier ? { run, round, elapsedMs, map, reading, assigned, earlier } : [];
  });
}

/** One source's passages → notes, added to those that it has. */
export async function extract(task: ExtractTask, context: NodeContext): Promise<ResearchUpdate> {
  const { earlier = NO_NOTES, reading, round } = task;
  const { id, url, title, recalledFrom } = reading.source;
  let taken: Notes;
  try {
    taken = await context.enqueue(() => takeNotes(task, context));
  } catch (error) {
    if (!hasCode(error, "refused")) throw error;
    context.skip(url, `It was set aside. ${error.message}`);
    return { notes: { [id]: { ...earlier, read: undefined } } };
  }

  const kept = await withoutWrongFacts(taken, context);
  const added = kept.facts.filter(({ quote }) => !earlier.facts.some((fact) => fact.quote === quote));
  const read = taken.read && [...(earlier.read ?? []), ...taken.read];
  const facts = [...earlier.facts, ...added.map((fact) => ({ ...fact, round }))];
  const notes = { ...kept, facts, read, status: earlier.status ?? taken.status };

  if (earlier.facts.length === 0 && facts.length > 0) {
    context.emit({ type: "source", id, url, title, recalled: recalledFrom !== undefined });
  } else if (facts.length === 0 && taken.facts.length > 0) {
    context.skip(url, "What it says on the question was marked wrong.");
    notes.read = undefined;
  } else if (facts.length === 0 && !read) context.skip(url, NOTHING_RELEVANT);
  return { notes: { [id]: notes } };
}

async function takeNotes({ map, reading, assigned, earlier }: ExtractTask, context: NodeContext): Promise<Notes> {
  const { source, hash, foundBy } = reading;
  const document = await context.store.documents.get(hash);
  const task = { map, source, document, foundBy };
  if (!context.model) return withRealQuotes(await context.analyst.takeNotes(task), reading, document);

  const passages = await loadPassages(hash, context.store);
  // A task stored in format 1 has no assignment.
  const positions =
    assigned ??
    (await context.ranker.rank(passages, ({ text }) => text, [map.question]))[0]
      ?.slice(0, 12)
      .map(({ item }) => item.position);
  const notes = await context.analyst.takeNotes({
    ...task,
    reading: {
      passages,
      assigned: positions ?? [],
      read: earlier?.read ?? [],
      maxWindowTokens: affordableWindow(context),
    },
  });
  return withRealQuotes(notes, reading, document);
}

/** Each quote in the page's own wording, with its page. */
function withRealQuotes(notes: Notes, { source }: SourceRecord, { markdown }: Document): Notes {
  const text = prepareSource({ ...source, markdown });
  const facts = notes.facts.flatMap((fact): Fact | [] => {
    const found = findQuote(fact.quote, text);
    if (!found) return fact.passage === undefined ? [] : fact;
    const statement = fact.statement === fact.quote ? found.quote : fact.statement;
    return { ...fact, statement, quote: found.quote, page: found.page, fromImage: found.fromImage };
  });
  return { ...notes, facts, leads: facts.length > 0 || notes.read ? notes.leads : [] };
}
