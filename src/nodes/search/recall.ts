// A run with a notebook first goes once round the graph with the notebook's pages in place of search results.
// The analyst then judges what they leave open, and only that is searched for.

import { type NotebookIndex, openNotebookIndex } from "../../notebook/notebook-index.js";
import { type Relevant, relevantSources, sourcesUsedFor, uniqueBySource } from "../../notebook/relevant.js";
import { Publication } from "../../state/document.js";
import type { ResearchPlan } from "../../state/findings.js";
import type { Candidate } from "../../state/research-state.js";
import type { ListedSource } from "../../store/notebooks.js";
import { isPermitted, isWeb } from "../../text/url.js";
import { isFile } from "../../tools/source-gateway.js";
import { mayRead } from "../shared/may-read.js";
import type { NodeContext } from "../shared/node-context.js";

/** The notebook's pages that bear on the map. Each sub-question has an equal share of the source cap. */
export async function recallCandidates(map: ResearchPlan, context: NodeContext): Promise<Candidate[]> {
  const { settings, store, owner } = context;
  if (!settings.notebook) return [];
  const notebookIndex = await openNotebookIndex(store, { owner, name: settings.notebook });
  const isUsable = ({ source }: ListedSource): boolean => !source.retracted && isPermitted(source.url, settings);
  const share = Math.max(1, Math.floor(settings.maxSources / map.subQuestions.length));

  const relevant: Relevant[] = [];
  for (const { text, queries } of map.subQuestions) {
    const used = sourcesUsedFor(notebookIndex, text).filter(({ listed }) => isUsable(listed));
    const others = notebookIndex.sources.filter(
      (listed) => isUsable(listed) && !used.some((use) => use.listed === listed),
    );
    const alike = await relevantSources(notebookIndex, [...new Set([text, ...queries])], others, context.ranker);
    // Half is left for the search, unless it has been made before and would find the same.
    const places = Math.max(Math.ceil(share / 2), map.timeSensitive ? 0 : Math.min(share, used.length));
    relevant.push(...[...used, ...alike].slice(0, places));
  }
  const candidates = await Promise.all(
    uniqueBySource(relevant).map((page) => toCandidate(page, notebookIndex, map, context)),
  );
  return candidates.filter((candidate) => candidate !== undefined);
}

async function toCandidate(
  { listed, foundBy }: Relevant,
  notebookIndex: NotebookIndex,
  map: ResearchPlan,
  context: NodeContext,
): Promise<Candidate | undefined> {
  const { url, title } = listed.source;
  const copy = await savedCopy(listed, notebookIndex, map, context);
  // Of an imported page only the address is used, and only on the web: it must not choose among this machine's files.
  const hasOriginal = isWeb(URL.parse(url)) || (isFile(url) && !listed.imported);
  if (copy || (hasOriginal && (await mayRead(url, map.question, context)))) {
    const known = listed.imported ? { title: url } : { title, publication: Publication.parse(listed.source) };
    return { url, foundBy, ...known, ...copy };
  }
  const fault = listed.imported ? "imported" : "out of date";
  context.skip(url, `The notebook's copy is ${fault}, and this run cannot read the page again.`);
  return undefined;
}

/** Spares the fetch of each page that the notebook holds. One that the user named is read as it is now. */
export async function withSavedCopies(
  candidates: Candidate[],
  map: ResearchPlan,
  context: NodeContext,
): Promise<Candidate[]> {
  const { settings, store, owner } = context;
  if (!settings.notebook) return candidates;
  const notebookIndex = await openNotebookIndex(store, { owner, name: settings.notebook });
  return Promise.all(
    candidates.map(async (candidate) => {
      const listed = candidate.given || candidate.hash ? undefined : notebookIndex.find(candidate.url);
      return { ...candidate, ...(listed && (await savedCopy(listed, notebookIndex, map, context))) };
    }),
  );
}

/** The notebook's text as one of this run's documents, unless the page has to be read again. */
async function savedCopy(
  listed: ListedSource,
  notebookIndex: NotebookIndex,
  { timeSensitive }: ResearchPlan,
  { settings, gateway, store, runId }: NodeContext,
): Promise<Pick<Candidate, "hash" | "keptSince"> | undefined> {
  const { url, accessedAt } = listed.source;
  const isStale = timeSensitive && Date.now() - Date.parse(accessedAt) > settings.cacheTime * 1000;
  const document = listed.imported || isStale ? undefined : await notebookIndex.documentOf(listed);
  if (!document) return undefined;
  if (isFile(url) && (await gateway.holds(url))) {
    // A file that cannot be read now fails again in fetch, which says why.
    const current = await gateway.read(url).catch(() => undefined);
    if (current?.document.markdown !== document.markdown) return undefined;
  }
  return { hash: await store.documents.put(runId, document), keptSince: accessedAt };
}
