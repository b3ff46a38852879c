import { call, callForJson } from "../api.js";
import { action, button, buttonRow, field, problemLine } from "../controls.js";
import { openDialog } from "../dialog.js";
import { type Child, fill, h } from "../dom.js";
import { memory } from "../memory.js";
import { type Run, runPath } from "../wire.js";

/** `run.shared` is kept current, and `onChange` is told. */
export function offerSharing(run: Run, onChange: () => void): void {
  const path = `${runPath(run.runId)}/share`;
  // The server keeps only a hash, and cannot show a link twice.
  const link = memory<string>(`share.${run.runId}`);
  const body = h("div", { className: "stack" });
  const problem = problemLine();
  const news = h("p", { className: "meta", role: "status" });

  openDialog("Share this report", (close) => {
    function settle(url: string | undefined): void {
      run.shared = url !== undefined;
      if (url) link.write(url);
      else link.forget();
      onChange();
      fill(news, url ? "" : "The link no longer works.");
      fill(body, draw(url)).querySelector("button")?.focus();
    }
    const create = async (): Promise<void> =>
      settle((await callForJson<{ url: string }>(path, { method: "POST" })).url);
    const revoke = (): Promise<void> => call(path, { method: "DELETE" }).then(() => settle(undefined));

    function draw(url: string | undefined): Child {
      const done = button("Close", close);
      if (!run.shared) return buttonRow(action("Create a link", problem, create, "primary"), done);
      const stop = action("Stop sharing", problem, revoke);
      if (!url) {
        const note = h("p", null, "It has a link, which is shown only when it is made. A new one ends the old one.");
        return [note, buttonRow(action("Make a new link", problem, create, "primary"), stop, done)];
      }
      const input = h("input", { value: url, readOnly: true, onfocus: () => input.select() });
      const copyButton = button("Copy the link", async () => fill(news, await copy(input)), "primary");
      return [field("Link", input), buttonRow(copyButton, stop, done)];
    }

    const warning = "Anyone who has the link and can reach this server may read the report, without a key.";
    return [h("p", null, warning), fill(body, draw(link.read())), problem, news];
  });
}

/** A page served over plain HTTP from another machine has no clipboard. */
async function copy(input: HTMLInputElement): Promise<string> {
  try {
    await navigator.clipboard.writeText(input.value);
    return "Copied.";
  } catch {
    input.focus();
    return "The link is selected. Copy it with your keyboard or menu.";
  }
}
