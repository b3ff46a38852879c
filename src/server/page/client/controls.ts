import { messageOf } from "./api.js";
import { type Child, fill, h, newId } from "./dom.js";

export function button(label: Child, onclick: () => void, className = ""): HTMLButtonElement {
  return h("button", { type: "button", className, onclick }, label);
}

/** Empty, and so unseen, until something fails. */
export const problemLine = (): HTMLParagraphElement => h("p", { className: "problem", role: "alert" });

/**
 * Does `work` for a control, one at a time, and puts a failure in `problem`.
 * The control is never disabled, which would take the keyboard's place away.
 */
export async function attempt(control: HTMLElement, problem: HTMLElement, work: () => Promise<void>): Promise<void> {
  if (control.ariaDisabled) return;
  control.ariaDisabled = "true";
  fill(problem);
  try {
    await work();
  } catch (error) {
    fill(problem, messageOf(error)).scrollIntoView({ block: "nearest" });
  } finally {
    control.ariaDisabled = null;
  }
}

export function action(label: Child, problem: HTMLElement, work: () => Promise<void>, className = ""): HTMLElement {
  const control = button(label, () => attempt(control, problem, work), className);
  return control;
}

export function form(className: string, onSubmit: () => void, ...children: Child[]): HTMLFormElement {
  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    onSubmit();
  }
  return h("form", { className, onsubmit }, children);
}

export const submitButton = (label: string): HTMLButtonElement => h("button", { className: "primary" }, label);

export const buttonRow = (...children: Child[]): HTMLElement => h("div", { className: "buttons" }, children);

export function field(label: string, input: HTMLInputElement | HTMLTextAreaElement, hint?: string): HTMLElement {
  input.id = newId();
  const note = hint ? h("small", { id: newId() }, hint) : undefined;
  if (note) input.setAttribute("aria-describedby", note.id);
  return h("div", { className: "field" }, h("label", { htmlFor: input.id }, label), input, note);
}

export function checkbox(label: string, input: HTMLInputElement): HTMLElement {
  input.type = "checkbox";
  return h("label", { className: "check" }, input, label);
}

export function folded(summary: string, ...children: Child[]): HTMLDetailsElement {
  return h("details", { className: "folded" }, h("summary", null, summary), children);
}

export function toolbar(ariaLabel: string, ...children: Child[]): HTMLElement {
  return h("div", { className: "buttons tools", role: "group", ariaLabel }, children);
}

export interface Choice<Value> {
  element: HTMLElement;
  value(): Value;
}

/** Radio buttons in a row. */
export function choice<Value extends string>(
  ariaLabel: string,
  labels: Record<Value, string>,
  first: Value,
): Choice<Value> {
  const name = newId();
  const inputs = Object.keys(labels).map((value) =>
    h("input", { type: "radio", name, value, checked: value === first }),
  );
  const options = inputs.map((input) => h("label", null, input, labels[input.value as Value]));
  return {
    element: h("div", { className: "choice", role: "radiogroup", ariaLabel }, options),
    value: () => (inputs.find(({ checked }) => checked)?.value ?? first) as Value,
  };
}
