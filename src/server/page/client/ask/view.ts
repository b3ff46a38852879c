import { MAX_QUESTION_LENGTH } from "../../../../state/question.js";
import { callForJson } from "../api.js";
import { attempt, folded, form, problemLine, submitButton } from "../controls.js";
import { type Child, h, heading } from "../dom.js";
import { count } from "../format.js";
import { mayResearch, navigate, setTitle, type Visit } from "../navigation.js";
import { load } from "../retry.js";
import { createRunRows, keepCurrent } from "../runs.js";
import { type Config, type Run, type RunList, runPath } from "../wire.js";
import { changesIn, type OptionField, optionFields, pointAtField } from "./fields.js";
import { asSent, draftMemory, type Option } from "./options.js";

const PROMPT = "What do you want to find out?";
const RECENT = 5;

export async function askView(visit: Visit): Promise<Child> {
  setTitle("Ask");
  const recent = visit.config.scopes.includes("read") && recentRuns(visit);
  if (!mayResearch(visit)) {
    const wayOut = "To start a run, sign out and enter a key with the “research” scope.";
    return [heading("This key cannot start runs"), h("p", { className: "lead" }, wayOut), recent];
  }
  const promise = "Every claim leads to the passage behind it, for a price fixed in advance.";
  return [heading(PROMPT), h("p", { className: "lead" }, promise), askForm(visit), recent];
}

function askForm({ config, signal }: Visit): HTMLFormElement {
  const draft = draftMemory.read();
  const question = h("textarea", { className: "asked", ariaLabel: "Question", rows: 3, dir: "auto", autofocus: true });
  question.placeholder = "Ask a question…";
  question.value = draft?.question ?? "";
  const fields = optionFields(config, draft);
  const at = (place: Option["place"]): OptionField[] => fields.filter((field) => field.place === place);
  const group = (place: Option["place"], ariaLabel: string): HTMLElement =>
    h(
      "div",
      { className: place, role: "group", ariaLabel },
      at(place).map(({ element }) => element),
    );
  const more = folded("More options", group("more", "More options"));
  more.open = at("more").some((field) => field.change() !== undefined);
  const problem = problemLine();
  const submit = submitButton("Research");

  const keepDraft = (): void => draftMemory.write({ question: question.value, options: changesIn(fields) });

  async function start(): Promise<void> {
    assertAskable(question);
    const changes = changesIn(fields);
    const body = { question: question.value, options: asSent(changes) };
    const { runId } = await callForJson<Run>("/runs", { method: "POST", body }).catch((error: unknown) => {
      throw pointAtField(error, fields);
    });
    // Caps and habits carry over to the next question, but not the pages named for this one.
    draftMemory.write({ question: "", options: { ...changes, url: undefined } });
    if (!signal.aborted) navigate(runPath(runId));
  }

  const element = form(
    "ask",
    () => attempt(submit, problem, start),
    h(
      "div",
      { className: "panel" },
      question,
      group("caps", "The most that the run may use"),
      h("div", { className: "go" }, group("pauses", "Pauses"), submit),
    ),
    problem,
    h("p", { className: "meta" }, describeServices(config)),
    more,
  );
  element.oninput = ({ target }) => {
    if (target instanceof Element) target.ariaInvalid = null;
    keepDraft();
  };
  // The browser cannot point at a field that is folded away.
  more.addEventListener("invalid", () => more.toggleAttribute("open", true), { capture: true });
  question.onkeydown = ({ key, ctrlKey, metaKey }) => {
    if (key === "Enter" && (ctrlKey || metaKey)) element.requestSubmit();
  };
  return element;
}

function assertAskable(question: HTMLTextAreaElement): void {
  const { length } = question.value;
  if (question.value.trim() && length <= MAX_QUESTION_LENGTH) return;
  question.focus();
  if (length <= MAX_QUESTION_LENGTH) throw new Error("Type a question first, such as “What causes tides?”");
  throw new Error(`The question has ${count(length)} characters. Shorten it to ${count(MAX_QUESTION_LENGTH)}.`);
}

function describeServices({ model, search, folders }: Config): string {
  const places = [...folders.map((name) => `the folder ${name}`), ...search];
  const searching =
    places.length > 0 ? `Searches ${new Intl.ListFormat("en").format(places)}.` : "No search is set up.";
  return `${searching} ${model ? `Text is sent to ${model}.` : "No model is set up, so the report is made of quotes."}`;
}

/** Fills in late, so that the form never waits for it. */
function recentRuns({ signal }: Visit): HTMLElement {
  const rows = createRunRows();
  const title = h("div", { className: "titled" }, h("h2", null, "Recent runs"), h("a", { href: "/runs" }, "All runs"));
  const section = h("div", { className: "block", hidden: true }, title, rows.element);
  async function show(): Promise<void> {
    const { runs } = await load<RunList>(`/runs?limit=${RECENT}`, signal);
    rows.show(runs);
    section.hidden = runs.length === 0;
    await keepCurrent(rows, runs, signal);
  }
  // A list that fails must not take the form away. The Runs view tells the cause.
  show().catch(() => undefined);
  return section;
}
