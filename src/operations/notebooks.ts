// What can be done to notebooks outside a run. None of it searches, fetches or asks a language model.

import { SourceboundError } from "../common/errors.js";
import { identifier } from "../config/fields.js";
import type { Setup } from "../graph/runtime/services.js";
import { standaloneContext } from "../graph/runtime/standalone-context.js";
import { readNotebookFile, writeNotebookFile } from "../notebook/file.js";
import { openNotebookIndex } from "../notebook/notebook-index.js";
import { searchNotebook } from "../notebook/search-notebook.js";
import { exportBibliography } from "../report/bibliography/bibliography.js";
import type { Notebook, NotebookFormat, NotebookMatches, NotebookSummary } from "../state/notebook.js";
import { parseQuestion } from "../state/question.js";
import type { NotebookId } from "../store/notebooks.js";
import { LOCAL_OWNER } from "../store/runs.js";
import { openStore, type Store } from "../store/store.js";

const MAX_NAMES_OFFERED = 10;

export async function listNotebooks({ settings, owner = LOCAL_OWNER }: Setup): Promise<NotebookSummary[]> {
  return (await openStore(settings)).notebooks.list(owner);
}

/** Its runs with their notes and claims, and its sources without their text. */
export async function showNotebook(name: string, setup: Setup): Promise<Notebook> {
  const { store, notebook, summary } = await findNotebook(name, setup);
  const runs = await store.notebooks.runs(notebook);
  const marked = new Set((await store.feedback.wrongClaims(notebook.owner)).map(({ text }) => text));
  for (const claim of runs.flatMap(({ claims }) => claims)) if (marked.has(claim.text)) claim.wrong = true;
  const sources = (await store.notebooks.sources(notebook)).map(({ source, imported }) => ({ ...source, imported }));
  return { ...summary, runs, sources };
}

/** What the notebook holds on a question: at most `limit` claims, and as many further quotes. */
export async function recall(
  name: string,
  question: string,
  setup: Setup,
  { limit = 10 } = {},
): Promise<NotebookMatches> {
  const { store, notebook } = await findNotebook(name, setup);
  const settings = { ...setup.settings, model: "none", compare: false, images: false, rerank: false, docs: [] };
  const { ranker } = (await standaloneContext({ ...setup, models: {}, settings }, { node: "search" })).context;
  return searchNotebook(await openNotebookIndex(store, notebook), parseQuestion(question), limit, ranker);
}

/** The whole notebook as one file, or its bibliography. */
export async function exportNotebook(name: string, setup: Setup, format: NotebookFormat = "json"): Promise<string> {
  const { runs, sources } = await showNotebook(name, setup);
  if (format !== "json") return bibliographyOf(sources, format);
  const { store, notebook } = await findNotebook(name, setup);
  const pages = await Promise.all(
    sources.map(async (source) => {
      const text = await store.notebooks.text(notebook, source.url);
      if (!text) throw new SourceboundError("conflict", `The notebook ${name} was deleted during the export.`);
      return { ...source, ...text };
    }),
  );
  return writeNotebookFile(name, { runs, pages });
}

export function bibliographyOf(sources: Notebook["sources"], format: Exclude<NotebookFormat, "json">): string {
  const numbered = sources.map((source, i) => ({ ...source, id: i + 1, quality: 0, qualityReasons: [] }));
  return exportBibliography(numbered, format);
}

interface ImportOptions {
  /** In place of the name in the file. */
  name?: string;
  /** The file is one's own, so runs may cite its pages without reading them again. */
  trust?: boolean;
}

/** Makes a new notebook from the text of an exported one. */
export async function importNotebook(
  file: string,
  setup: Setup,
  options: ImportOptions = {},
): Promise<NotebookSummary> {
  const { name: own, ...contents } = readNotebookFile(file);
  const notebook = idOf(options.name ?? own, setup);
  const { notebooks } = await openStore(setup.settings);
  if (!(await notebooks.create(notebook, contents, { imported: !options.trust }))) throw nameTaken(notebook.name);
  return (await findNotebook(notebook.name, setup)).summary;
}

/** A copy that goes its own way. */
export async function forkNotebook(name: string, newName: string, setup: Setup): Promise<NotebookSummary> {
  const { store, notebook } = await findNotebook(name, setup);
  if (!(await store.notebooks.fork(notebook, idOf(newName, setup).name))) throw nameTaken(newName);
  return (await findNotebook(newName, setup)).summary;
}

/** Says what it held. Its runs, and the feedback on them, stay. */
export async function deleteNotebook(name: string, setup: Setup): Promise<NotebookSummary> {
  const { store, notebook, summary } = await findNotebook(name, setup);
  await store.notebooks.delete(notebook);
  return summary;
}

interface OpenNotebook {
  store: Store;
  notebook: NotebookId;
  summary: NotebookSummary;
}

/** Another's notebook is no different from one that does not exist. */
async function findNotebook(name: string, setup: Setup): Promise<OpenNotebook> {
  const notebook = idOf(name, setup);
  const all = await listNotebooks(setup);
  const summary = all.find((listed) => listed.name === name);
  if (summary) return { store: await openStore(setup.settings), notebook, summary };
  const names = all.slice(0, MAX_NAMES_OFFERED).map((listed) => listed.name);
  const wayOut = names.length > 0 ? `Yours include: ${names.join(", ")}.` : "A run that names one creates it.";
  throw new SourceboundError("not-found", `There is no notebook ${name}. ${wayOut}`);
}

function idOf(name: string, { owner = LOCAL_OWNER }: Setup): NotebookId {
  const { error } = identifier.safeParse(name);
  if (error) throw new SourceboundError("usage", `A notebook must have ${error.issues[0]?.message}.`);
  return { owner, name };
}

function nameTaken(name: string): SourceboundError {
  return new SourceboundError("conflict", `The notebook ${name} exists. Choose another name, or delete it first.`);
}
