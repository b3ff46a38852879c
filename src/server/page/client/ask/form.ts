// The one form for a first question and for a follow-up.
import type { Effort, RunOptions } from "../../../../config/settings.js";
import { MAX_QUESTION_LENGTH } from "../../../../state/question.js";
import { counted } from "../../../../text/format.js";
import { callForJson } from "../api.js";
import { attempt, choice, folded, form, problemLine, submitButton } from "../controls.js";
import { fill, h } from "../dom.js";
import { count, money } from "../format.js";
import { navigate, type Visit } from "../navigation.js";
import { type Config, type Run, runPath } from "../wire.js";
import { attachmentPicker } from "./attachments.js";
import { changesIn, optionFields, pointAtField, showUsualCaps } from "./fields.js";
import { asSent, chosenIn, type Draft, draftMemory, followUpMemory, type Option } from "./options.js";

const EFFORTS: Record<Effort, string> = { quick: "Quick", standard: "Standard", deep: "Deep" };
const REACH = { files: "Files only", web: "Files and the web" };
const WORDING = {
  first: { label: "Question", hint: "Ask a question, or write a brief…", submit: "Research" },
  later: { label: "Follow-up", hint: "A further question, or “shorter”, “add a table of costs”…", submit: "Send" },
};

export function askForm({ config, signal }: Visit, earlier?: Run): HTMLFormElement {
  const memory = earlier ? followUpMemory(earlier.runId) : draftMemory;
  const draft = memory.read();
  const wording = earlier ? WORDING.later : WORDING.first;
  const inherited: Partial<RunOptions> = earlier ? { ...chosenIn(earlier, config), words: undefined } : {};
  const defaults = { ...config.defaults, ...inherited };

  const question = h("textarea", { className: "asked", ariaLabel: wording.label, dir: "auto", autofocus: !earlier });
  question.placeholder = earlier && !config.model ? "A further question…" : wording.hint;
  question.value = draft?.question ?? "";
  const kept = earlier?.attachments ?? [];
  const files = attachmentPicker({ limits: config.attachmentLimits, first: draft?.attachments ?? [], kept, onChange });
  const effort = choice("Effort", EFFORTS, draft?.effort ?? defaults.effort);
  const reach = choice("Where to look", REACH, (draft?.filesOnly ?? defaults.filesOnly ?? true) ? "files" : "web");
  const fields = optionFields(config, defaults, draft).filter(({ place }) => !earlier || place !== "more");
  const summary = h("p", { className: "meta" });
  const problem = problemLine();
  const submit = submitButton(wording.submit);

  const hasFiles = (): boolean => files.attached().length > 0;
  const isFilesOnly = (): boolean => (hasFiles() ? reach.value() === "files" : (earlier?.filesOnly ?? false));

  function currentDraft(): Draft {
    const own = { effort: effort.value() === defaults.effort ? undefined : effort.value() };
    const withFiles = hasFiles() && { attachments: files.attached(), filesOnly: isFilesOnly() };
    return { question: question.value, options: changesIn(fields), ...own, ...withFiles };
  }

  function draw(): void {
    const caps = { ...config.efforts[effort.value()], ...inherited };
    showUsualCaps(fields, caps);
    reach.element.hidden = !hasFiles() || config.search.length === 0;
    const budget = Number(changesIn(fields).budget ?? caps.budget);
    const words = describeRun(config, { files: files.attached().length, filesOnly: isFilesOnly(), budget });
    if (summary.textContent !== words) fill(summary, words);
  }

  function onChange(): void {
    memory.write(currentDraft());
    draw();
  }

  async function start(): Promise<void> {
    assertAskable(question);
    await files.uploaded();
    const { options: typed, effort, attachments, filesOnly } = currentDraft();
    const ids = attachments?.map(({ id }) => id);
    const options = { ...asSent(typed), effort, attachments: ids, filesOnly, follow: earlier?.runId };
    const body = { question: question.value, options };
    const { runId } = await callForJson<Run>("/runs", { method: "POST", body }).catch((error: unknown) => {
      throw pointAtField(error, fields);
    });
    // Caps and habits carry over to the next question, but not the files and pages named for this one.
    if (earlier) memory.forget();
    else memory.write({ question: "", effort, options: { ...typed, url: undefined } });
    if (!signal.aborted) navigate(runPath(runId));
  }

  function group(place: Option["place"], ariaLabel: string): HTMLElement {
    const members = fields.filter((field) => field.place === place).map(({ element }) => element);
    return h("div", { className: place, role: "group", ariaLabel }, members);
  }
  const more = folded("More options", group("caps", "Caps"), !earlier && group("more", "Sources and report"));
  more.open = fields.some(({ place, change }) => place !== "pauses" && change() !== undefined);
  // The browser cannot point at a field that is folded away.
  more.addEventListener("invalid", () => more.toggleAttribute("open", true), { capture: true });

  files.element.append(reach.element);
  const bar = h("div", { className: "go" }, files.button, effort.element, submit);
  const panel = h("div", { className: "panel" }, question, files.element, bar);
  const parts = [panel, problem, summary, group("pauses", "Pauses"), more];
  const element = form("ask", () => attempt(submit, problem, start), parts);
  element.oninput = ({ target }) => {
    if (target instanceof Element) target.ariaInvalid = null;
    onChange();
  };
  question.onkeydown = ({ key, ctrlKey, metaKey }) => {
    if (key === "Enter" && (ctrlKey || metaKey)) element.requestSubmit();
  };
  acceptDrops(element, files.add);
  draw();
  return element;
}

function acceptDrops(element: HTMLElement, add: (files: Iterable<File>) => void): void {
  element.ondragover = (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  };
  element.ondrop = (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    add(event.dataTransfer.files);
  };
}

function assertAskable(question: HTMLTextAreaElement): void {
  const { length } = question.value;
  if (question.value.trim() && length <= MAX_QUESTION_LENGTH) return;
  question.focus();
  if (length <= MAX_QUESTION_LENGTH) throw new Error("Type a question first, such as “What causes tides?”");
  throw new Error(`The question has ${count(length)} characters. Shorten it to ${count(MAX_QUESTION_LENGTH)}.`);
}

function describeRun(
  { model, search, folders }: Config,
  run: { files: number; filesOnly: boolean; budget: number },
): string {
  const places = [
    ...(run.files > 0 ? [counted(run.files, "attached file")] : []),
    ...folders.map((name) => `the folder ${name}`),
    ...(run.filesOnly ? [] : search),
  ];
  const nowhere = run.filesOnly ? "Reads only what the earlier run read." : "No search is set up.";
  const searching = places.length > 0 ? `Searches ${new Intl.ListFormat("en").format(places)}.` : nowhere;
  const writing = model ? `Text is sent to ${model}.` : "No model is set up, so the report is made of quotes.";
  return `${searching} ${writing} It costs at most ${money(run.budget)}.`;
}
