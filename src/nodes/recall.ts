// A run with a notebook first goes once round the graph with the notebook's pages in place of search results.
// The analyst then judges what they leave open, and only that is searched for.
import { Publication } from "../state/document.js";
import { type Fact, type Gap, NO_NOTES, type Notes, type ResearchMap } from "../state/findings.js";
import type { Candidate, ResearchState } from "../state/research-state.js";
import type { ListedSource } from "../store/notebooks.js";
import { isPermitted, isWeb } from "../text/url.js";
import { isFile } from "../tools/finder.js";
import { relevantSources } from "../tools/notebook/relevant.js";
import { openShelf, type Shelf, wrongnessIn } from "../tools/notebook/shelf.js";
import { mayRead } from "./may-read.js";
import { notedSources } from "./noted-sources.js";
import type { Step } from "./step.js";

/** The notebook's pages that bear on the map, best first. */
export async function recallCandidates(map: ResearchMap, step: Step): Promise<Candidate[]> {
  const { settings, store, owner } = step;
  if (!settings.notebook) return [];
  const shelf = await openShelf(store, { owner, name: settings.notebook });
  const usable = shelf.sources.filter(({ source }) => !source.retracted && isPermitted(source.url, settings));
  const queries = new Set(map.subQuestions.flatMap(({ text, queries }) => [text, ...queries]));
  const relevant = await relevantSources(shelf, [...queries], usable);

  const candidates: Candidate[] = [];
  for (const { listed, foundBy } of relevant.slice(0, settings.maxSources)) {
    const { url, title } = listed.source;
    const copy = await keptCopy(listed, shelf, map, step);
    // Of an imported page only the address is used, and only on the web: it must not choose among this machine's files.
    const mayBeRead = isWeb(URL.parse(url)) || (isFile(url) && !listed.imported);
    if (copy || (mayBeRead && (await mayRead(url, map.question, step)))) {
      const known = listed.imported ? { title: url } : { title, publication: Publication.parse(listed.source) };
      candidates.push({ url, foundBy, ...known, ...copy });
    } else {
      const state = listed.imported ? "imported" : "too old for this question";
      step.skip(url, `The notebook's copy is ${state}, and this run cannot read the page again.`);
    }
  }
  return candidates;
}

/** Spares the fetch of each page that the notebook holds. One that the user named is read as it is now. */
export async function withKeptCopies(candidates: Candidate[], map: ResearchMap, step: Step): Promise<Candidate[]> {
  const { settings, store, owner } = step;
  if (!settings.notebook) return candidates;
  const shelf = await openShelf(store, { owner, name: settings.notebook });
  return Promise.all(
    candidates.map(async (candidate) => {
      const listed = candidate.given || candidate.hash ? undefined : shelf.find(candidate.url);
      return { ...candidate, ...(listed && (await keptCopy(listed, shelf, map, step))) };
    }),
  );
}

/** The notebook's text as one of this run's documents, unless the page has to be read again. */
async function keptCopy(
  listed: ListedSource,
  shelf: Shelf,
  { timeSensitive }: ResearchMap,
  { settings, finder, store, runId }: Step,
): Promise<Pick<Candidate, "hash" | "keptSince"> | undefined> {
  const { url, accessedAt } = listed.source;
  const isStale = timeSensitive && Date.now() - Date.parse(accessedAt) > settings.cacheTime * 1000;
  const document = listed.imported || isStale ? undefined : await shelf.documentOf(listed);
  if (!document) return undefined;
  if (isFile(url) && (await finder.holds(url))) {
    // A file that cannot be read now fails again in fetch, which says why.
    const current = await finder.read(url).catch(() => undefined);
    if (current?.document.markdown !== document.markdown) return undefined;
  }
  return { hash: await store.documents.put(runId, document), keptSince: accessedAt };
}

/** What the recalled pages leave open, and the sub-questions that they settle. */
export async function judgeRecall(state: ResearchState, step: Step): Promise<Pick<ResearchState, "gaps" | "settled">> {
  const { map, triedQueries } = state;
  // Where the answer changes with time, reading old pages again is not enough: newer ones may have appeared.
  const sources = notedSources(state).filter(({ source }) => source.recalledFrom || !map.timeSensitive);
  const found = sources.length > 0 ? await step.analyst.findGaps({ map, sources, triedQueries, weak: false }) : [];

  const spokenOf = new Set(sources.flatMap(({ notes }) => notes.facts.map(({ subQuestion }) => subQuestion)));
  const ids = map.subQuestions.map(({ id }) => id);
  const withoutGap = ids.filter((id) => !found.some(({ subQuestion }) => subQuestion === id));
  const untouched = withoutGap.filter((id) => !spokenOf.has(id));
  const gaps = [...found, ...untouched.map((subQuestion): Gap => ({ subQuestion, missing: "", queries: [] }))];
  return { gaps, settled: withoutGap.filter((id) => spokenOf.has(id)) };
}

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
