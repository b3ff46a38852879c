import type { Ceilings, RunOptions } from "../../../../config/settings.js";
import { hasCode } from "../api.js";
import { checkbox, field } from "../controls.js";
import { h } from "../dom.js";
import { count } from "../format.js";
import type { Config } from "../wire.js";
import { asTyped, type Draft, OPTION_NAMES, OPTIONS, type Option, type OptionName, type Typed } from "./options.js";

type Input = HTMLInputElement | HTMLTextAreaElement;

export interface OptionField extends Option {
  name: OptionName;
  element: HTMLElement;
  input: Input;
  /** What it holds, unless that is the default. */
  change(): Typed | undefined;
}

/** `defaults` is what the run gets for an option that is not sent. */
export function optionFields(config: Config, defaults: RunOptions, draft: Draft | undefined): OptionField[] {
  const offered = OPTION_NAMES.filter((name) => config.model || !OPTIONS[name].needsModel);
  return offered.map((name) => optionField(name, { ...config, defaults }, draft?.options[name]));
}

function optionField(name: OptionName, { defaults, ceilings }: Config, drafted: Typed | undefined): OptionField {
  const option = OPTIONS[name];
  // A cap is left empty until someone chooses one, since the effort decides it until then.
  const usual = option.place === "caps" ? "" : asTyped(name, defaults[name]);
  const unlessUsual = (typed: Typed): Typed | undefined => (typed === usual ? undefined : typed);

  if (option.kind === "toggle") {
    const input = h("input", { checked: Boolean(drafted ?? usual) });
    const element = checkbox(option.label, input);
    return { ...option, name, input, element, change: () => unlessUsual(input.checked) };
  }

  // The server would lower a higher cap without a word, so the form does not take one.
  const ceiling = name in ceilings ? String(asTyped(name, ceilings[name as keyof Ceilings])) : undefined;
  const input = inputFor(option, ceiling);
  input.value = String(drafted ?? usual);
  const element = field(option.label, input, ceiling ? `Up to ${count(Number(ceiling))}` : option.hint);
  return { ...option, name, input, element, change: () => unlessUsual(input.value) };
}

function inputFor({ kind }: Option, max: string | undefined): Input {
  if (kind === "list") return h("textarea", { rows: 1, spellcheck: false, autocapitalize: "off" });
  if (kind === "text" || kind === "date") return h("input", { type: kind, autocomplete: "off" });
  const range = kind === "count" ? { min: "1", step: "1" } : { min: "0", step: "any" };
  return h("input", { type: "number", ...range, max });
}

/** Shows in each empty cap what the run would get. */
export function showUsualCaps(fields: OptionField[], usual: Partial<RunOptions>): void {
  for (const { name, place, input } of fields) {
    if (place === "caps")
      input.placeholder = String(asTyped(name, usual[name])) || (name === "words" ? "Any" : "No limit");
  }
}

export function changesIn(fields: OptionField[]): Draft["options"] {
  return Object.fromEntries(fields.map(({ name, change }) => [name, change()]));
}

/** Takes the reader to the field that the server complains of, and calls it by its label. */
export function pointAtField(error: unknown, fields: OptionField[]): unknown {
  if (!hasCode(error, "usage", "budget")) return error;
  const [quoted = "", name] = /"(?:options\.)?(\w+)(?:\.\d+)?"/.exec(error.message) ?? [];
  const field = fields.find((field) => field.name === name);
  if (!field) return error;
  field.input.closest("details")?.toggleAttribute("open", true);
  field.input.ariaInvalid = "true";
  field.input.focus();
  const label = `“${field.label.replace(/ \(.*/, "")}”`;
  return new Error(error.message.replace(quoted, field.kind === "list" ? `Each line of ${label}` : label));
}
