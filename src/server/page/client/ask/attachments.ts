import type { Attachment } from "../../../../store/attachments.js";
import { call, callForJson, messageOf } from "../api.js";
import { button, problemLine } from "../controls.js";
import { type Child, fill, h } from "../dom.js";
import { announce } from "../layout.js";
import type { Config } from "../wire.js";

export interface AttachmentPicker {
  button: HTMLElement;
  element: HTMLElement;
  attached(): Attachment[];
  /** Attaches files that came another way, such as by a drop. */
  add(files: Iterable<File>): void;
  /** Waits for the uploads under way. Throws if one of those fails, so that no run starts without it. */
  uploaded(): Promise<void>;
}

interface PickerOptions {
  limits: Config["attachmentLimits"];
  first: Attachment[];
  /** Those of the earlier run, which a follow-up keeps. */
  kept: Attachment[];
  onChange(): void;
}

export function attachmentPicker({ limits, first, kept, onChange }: PickerOptions): AttachmentPicker {
  let attached = first.filter(({ id }) => !kept.some((other) => other.id === id));
  const waiting = new Set<File>();
  let uploads = Promise.resolve();
  let failures = 0;
  const list = h("ul", { className: "files", ariaLabel: "Attached files" });
  const notes = h("p", { className: "meta", role: "status" });
  const problem = problemLine();
  const chooser = h("input", { type: "file", multiple: true, hidden: true });
  const attach = button("Attach files", () => chooser.click());
  attach.title = `Up to ${limits.files} documents of ${limits.bytes / 1e6} MB each`;

  function draw(): void {
    const chip = (name: string, end: Child): Child => h("li", null, h("span", { dir: "auto", title: name }, name), end);
    const chips = [
      kept.map(({ name }) => chip(name, null)),
      attached.map((file) => chip(file.name, removeButton(file))),
      [...waiting].map(({ name }) => chip(name, h("small", null, "reading…"))),
    ].flat();
    fill(list, chips).hidden = chips.length === 0;
  }

  function removeButton(file: Attachment): HTMLElement {
    function remove(): void {
      attached = attached.filter((other) => other !== file);
      // It stays if a run uses it, and expires if the server is away.
      call(`/attachments/${file.id}`, { method: "DELETE" }).catch(() => undefined);
      fill(notes);
      draw();
      onChange();
      attach.focus();
    }
    return Object.assign(button("×", remove, "quiet"), { ariaLabel: `Remove ${file.name}` });
  }

  async function upload(file: File): Promise<void> {
    if (file.size > limits.bytes) throw new Error(`${file.name} is over ${limits.bytes / 1e6} MB. Split it.`);
    if (kept.length + attached.length >= limits.files) {
      throw new Error(`${file.name} was left out, since a run takes ${limits.files} files.`);
    }
    const body = new FormData();
    body.set("file", file);
    type Reply = Attachment & { warnings: string[] };
    const { warnings, ...attachment } = await callForJson<Reply>("/attachments", { method: "POST", body });
    attached.push(attachment);
    notes.append(...warnings.map((warning) => `${attachment.name}: ${warning} `));
    announce(`${attachment.name} is attached.`);
  }

  function add(files: Iterable<File>): void {
    fill(problem);
    for (const file of files) {
      waiting.add(file);
      uploads = uploads.then(async () => {
        await upload(file).catch((error: unknown) => {
          failures++;
          problem.append(`${messageOf(error)} `);
        });
        waiting.delete(file);
        draw();
        onChange();
      });
    }
    draw();
  }

  async function uploaded(): Promise<void> {
    const before = failures;
    while (waiting.size > 0) await uploads;
    if (failures > before) throw new Error("A file could not be attached. Send the question again to go without it.");
  }

  chooser.onchange = () => {
    add(chooser.files ?? []);
    // Or choosing the same file again would be no change.
    chooser.value = "";
  };
  draw();
  const element = h("div", { className: "attached" }, chooser, list, notes, problem);
  return { button: attach, element, attached: () => [...kept, ...attached], add, uploaded };
}
