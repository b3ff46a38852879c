import type { Ceilings } from "../../../../config/settings.js";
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

export function optionFields(config: Config, draft: Draft | undefined): OptionField[] {
  const offered = OPTION_NAMES.filter((name) => config.model || !OPTIONS[name].needsModel);
  return offered.map((name) => optionField(name, config, draft?.options[name]));
}

function optionField(name: OptionName, { defaults, ceilings }: Config, drafted: Typed | undefined): OptionField {
  const option = OPTIONS[name];
  const usual = asTyped(name, defaults[name]);
  const unlessUsual = (typed: Typed): Typed | undefined => (typed === usual ? undefined : typed);

  if (option.kind === "toggle") {
    const input = h("input", { checked: Boolean(drafted ?? usual) });
    const element = checkbox(option.label, input);
    return { ...option, name, input, element, change: () => unlessUsual(input.checked) };
  }

  // The server would lower a higher cap without a word, so the form does not take one.
  const ceiling = name in ceilings ? String(asTyped(name, ceilings[name as keyof Ceilings])) : undefined;
  const input = inputFor(option, ceiling, String(usual));
  input.value = String(drafted ?? usual);
  const element = field(option.label, input, ceiling ? `Up to ${count(Number(ceiling))}` : option.hint);
  return { ...option, name, input, element, change: () => unlessUsual(input.value) };
}

function inputFor({ kind }: Option, max: string | undefined, usual: string): Input {
  if (kind === "list") return h("textarea", { rows: 1, spellcheck: false, autocapitalize: "off" });
  if (kind === "text" || kind === "date") return h("input", { type: kind, autocomplete: "off" });
  const range = kind === "count" ? { min: "1", step: "1" } : { min: "0", step: "any" };
  return h("input", { type: "number", ...range, max, placeholder: usual || "No limit" });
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
