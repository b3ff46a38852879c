import type { NotebookSummary } from "../../../../state/notebook.js";
import { counted } from "../../../../text/format.js";
import { call } from "../api.js";
import { button, buttonRow, field } from "../controls.js";
import { type Child, h, heading } from "../dom.js";
import { when } from "../format.js";
import { mayResearch, setTitle, type Visit } from "../navigation.js";
import { load } from "../retry.js";
import { notebookPath } from "../wire.js";
import { askForName } from "./name-dialog.js";

export function describeContents({ runCount, sourceCount, claimCount }: NotebookSummary): string {
  return [counted(runCount, "run"), counted(sourceCount, "source"), counted(claimCount, "claim")].join(" · ");
}

export async function notebooksView(visit: Visit): Promise<Child> {
  const { notebooks } = await load<{ notebooks: NotebookSummary[] }>("/notebooks", visit.signal);
  setTitle("Notebooks");
  const rows = notebooks.map((notebook) => {
    const link = h("a", { className: "name", href: notebookPath(notebook.name) }, notebook.name);
    const details = [h("span", null, describeContents(notebook)), when(notebook.updatedAt)];
    return h("li", null, link, h("span", { className: "details" }, details));
  });
  const howTo = [
    "No notebooks yet. Name one under “More options” when you ",
    h("a", { href: "/" }, "ask a question"),
    ".",
  ];
  return [
    heading("Notebooks"),
    h("p", { className: "lead" }, "A notebook keeps what its runs read and found, so that later runs can recall it."),
    rows.length > 0 ? h("ul", { className: "rows" }, rows) : h("p", { className: "empty" }, howTo),
    mayResearch(visit) && buttonRow(button("Import a notebook", offerImport)),
  ];
}

function offerImport(): void {
  const chooser = h("input", { type: "file", accept: ".json", required: true });
  askForName({
    title: "Import a notebook",
    verb: "Import",
    suggestion: "",
    above: field("File", chooser, "A notebook that was downloaded as JSON"),
    create: (name) => call(notebookPath(name), { method: "PUT", body: chooser.files?.[0] }),
  });
}
