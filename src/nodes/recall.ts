// A run with a notebook first goes once round the graph with the notebook's pages in place of search results.
// The analyst then judges what they leave open, and only that is searched for.
import { Publication } from "../state/document.js";
import type { ResearchMap } from "../state/findings.js";
import type { Candidate } from "../state/research-state.js";
import type { ListedSource } from "../store/notebooks.js";
import { isPermitted, isWeb } from "../text/url.js";
import { isFile } from "../tools/finder.js";
import { onceEach, type Relevant, relevantSources, sourcesUsedFor } from "../tools/notebook/relevant.js";
import { openShelf, type Shelf } from "../tools/notebook/shelf.js";
import { mayRead } from "./may-read.js";
import type { Step } from "./step.js";

/** The notebook's pages that bear on the map. Each sub-question has an equal share of the source cap. */
export async function recallCandidates(map: ResearchMap, step: Step): Promise<Candidate[]> {
  const { settings, store, owner } = step;
  if (!settings.notebook) return [];
  const shelf = await openShelf(store, { owner, name: settings.notebook });
  const isUsable = ({ source }: ListedSource): boolean => !source.retracted && isPermitted(source.url, settings);
  const share = Math.max(1, Math.floor(settings.maxSources / map.subQuestions.length));

  const relevant: Relevant[] = [];
  for (const { text, queries } of map.subQuestions) {
    const used = sourcesUsedFor(shelf, text).filter(({ listed }) => isUsable(listed));
    const others = shelf.sources.filter((listed) => isUsable(listed) && !used.some((use) => use.listed === listed));
    const alike = await relevantSources(shelf, [...new Set([text, ...queries])], others);
    // Half is left for the search, unless it has been made before and would find the same.
    const places = Math.max(Math.ceil(share / 2), map.timeSensitive ? 0 : Math.min(share, used.length));
    relevant.push(...[...used, ...alike].slice(0, places));
  }
  const candidates = await Promise.all(onceEach(relevant).map((page) => toCandidate(page, shelf, map, step)));
  return candidates.filter((candidate) => candidate !== undefined);
}

async function toCandidate(
  { listed, foundBy }: Relevant,
  shelf: Shelf,
  map: ResearchMap,
  step: Step,
): Promise<Candidate | undefined> {
  const { url, title } = listed.source;
  const copy = await keptCopy(listed, shelf, map, step);
  // Of an imported page only the address is used, and only on the web: it must not choose among this machine's files.
  const hasOriginal = isWeb(URL.parse(url)) || (isFile(url) && !listed.imported);
  if (copy || (hasOriginal && (await mayRead(url, map.question, step)))) {
    const known = listed.imported ? { title: url } : { title, publication: Publication.parse(listed.source) };
    return { url, foundBy, ...known, ...copy };
  }
  const fault = listed.imported ? "imported" : "out of date";
  step.skip(url, `The notebook's copy is ${fault}, and this run cannot read the page again.`);
  return undefined;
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
