import type { Notebook, SavedClaim } from "../../../../state/notebook.js";
import { counted, shorten } from "../../../../text/format.js";
import { call } from "../api.js";
import { draftInNotebook } from "../ask/options.js";
import { button, folded, toolbar } from "../controls.js";
import { confirmFirst } from "../dialog.js";
import { type Child, h, heading } from "../dom.js";
import { BIBLIOGRAPHIES, downloadButton } from "../download.js";
import { when } from "../format.js";
import { mayResearch, navigate, setTitle, type Visit } from "../navigation.js";
import { load } from "../retry.js";
import { sourceEntry } from "../run/activity-log.js";
import { notebookPath, runPath } from "../wire.js";
import { describeContents } from "./list.js";
import { askForName } from "./name-dialog.js";
import { provenance, recallForm } from "./recall.js";

export async function notebookView(visit: Visit): Promise<Child> {
  const name = visit.subject;
  const notebook = await load<Notebook>(notebookPath(name), visit.signal);
  setTitle(name);
  const download = downloadButton(`${notebookPath(name)}/export`, {
    json: ["JSON", "The whole notebook, to import elsewhere"],
    ...BIBLIOGRAPHIES,
  });
  const sources = notebook.sources.map((source) => h("li", null, sourceEntry(source, provenance(source))));
  return [
    toolbar("This notebook", download, mayResearch(visit) && changeButtons(name)),
    heading(name),
    h("p", { className: "lead" }, describeContents(notebook)),
    recallForm(name),
    block("Runs", notebook.runs.toReversed().map(drawRun)),
    block("Sources", sources),
  ];
}

function block(title: string, items: HTMLElement[]): HTMLElement {
  const list = h("ul", { className: "entries" }, items);
  return h("div", { className: "block" }, h("div", { className: "titled" }, h("h2", null, title)), list);
}

function drawRun({ runId, question, writtenAt, claims, imported }: Notebook["runs"][number]): HTMLElement {
  const words = shorten(question, 200);
  const title = imported ? words : h("a", { href: runPath(runId) }, words);
  const list = h("ul", { className: "entries" }, claims.map(drawClaim));
  return h(
    "li",
    { className: "kept" },
    h("p", { dir: "auto" }, title),
    h("small", null, when(writtenAt), imported && " · imported"),
    claims.length > 0 && folded(counted(claims.length, "claim"), list),
  );
}

function drawClaim({ text, verdict, wrong }: SavedClaim): HTMLElement {
  const badge = h("span", { className: `badge ${wrong ? "contradicted" : verdict}` }, wrong ? "marked wrong" : verdict);
  return h("li", { dir: "auto" }, text, " ", badge);
}

function changeButtons(name: string): HTMLElement[] {
  const path = notebookPath(name);
  function ask(): void {
    draftInNotebook(name);
    navigate("/");
  }
  function copy(): void {
    const create = (copy: string): Promise<unknown> => call(`${path}/fork`, { method: "POST", body: { name: copy } });
    askForName({ title: "Copy this notebook", verb: "Copy", suggestion: `${name.slice(0, 75)}-copy`, create });
  }
  function remove(): void {
    confirmFirst({
      question: "Delete this notebook?",
      consequence: "Later runs can no longer recall from it. Its runs and their reports stay.",
      yes: "Delete the notebook",
      no: "Keep it",
      work: () => call(path, { method: "DELETE" }).then(() => navigate("/notebooks")),
    });
  }
  return [button("Ask here", ask), button("Copy", copy, "quiet"), button("Delete", remove, "quiet")];
}
