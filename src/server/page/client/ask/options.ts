// The run options that the form offers, and how what is typed becomes what is sent.

import type { Effort, RunOptions } from "../../../../config/settings.js";
import type { Attachment } from "../../../../store/attachments.js";
import { type Memory, memory } from "../memory.js";
import type { Config, Run } from "../wire.js";

/** The others have controls of their own. */
export type OptionName = Exclude<keyof RunOptions, "follow" | "effort" | "attachments" | "filesOnly">;

export interface Option {
  label: string;
  /** All but the pauses are folded away. A follow-up has no "more", since it keeps the earlier run's. */
  place: "caps" | "pauses" | "more";
  kind: "dollars" | "count" | "minutes" | "text" | "date" | "list" | "toggle";
  hint?: string;
  needsModel?: boolean;
}

export const OPTIONS: Record<OptionName, Option> = {
  budget: { label: "Budget ($)", place: "caps", kind: "dollars" },
  maxSources: { label: "Sources", place: "caps", kind: "count" },
  depth: { label: "Rounds", place: "caps", kind: "count" },
  maxTime: { label: "Minutes", place: "caps", kind: "minutes" },
  maxTokens: { label: "Tokens", place: "caps", kind: "count", needsModel: true },
  words: { label: "Length in words", place: "caps", kind: "count", needsModel: true },
  review: { label: "Let me review the plan", place: "pauses", kind: "toggle" },
  reviewSources: { label: "Let me review the sources", place: "pauses", kind: "toggle" },
  url: { label: "Pages to read", place: "more", kind: "list", hint: "Addresses, one a line" },
  notebook: { label: "Notebook", place: "more", kind: "text", hint: "Recall from it and add to it" },
  allowDomain: { label: "Only these sites", place: "more", kind: "list", hint: "Such as example.org, one a line" },
  blockDomain: { label: "Never these sites", place: "more", kind: "list" },
  raiseDomain: { label: "Sites to rate higher", place: "more", kind: "list" },
  lowerDomain: { label: "Sites to rate lower", place: "more", kind: "list" },
  since: { label: "Published since", place: "more", kind: "date" },
  language: { label: "Language", place: "more", kind: "text", hint: "If not the question’s", needsModel: true },
  strict: { label: "Remove doubtful claims", place: "more", kind: "toggle" },
  compare: { label: "Check the model’s answer from memory", place: "more", kind: "toggle", needsModel: true },
  images: { label: "Describe charts and figures", place: "more", kind: "toggle", needsModel: true },
  rerank: { label: "Let the model order search results", place: "more", kind: "toggle", needsModel: true },
};

export const OPTION_NAMES = Object.keys(OPTIONS) as OptionName[];

export type Typed = string | boolean;

/** The form as it was left. It holds only the options that differ from the server's defaults. */
export interface Draft {
  question: string;
  options: Partial<Record<OptionName, Typed>>;
  effort?: Effort;
  attachments?: Attachment[];
  filesOnly?: boolean;
}

export const draftMemory = memory<Draft>("question");
export const followUpMemory = (runId: string): Memory<Draft> => memory(`follow-up.${runId}`);

/** Keeps whatever else has been typed. */
export function draftInNotebook(notebook: string): void {
  const draft = draftMemory.read();
  draftMemory.write({ question: "", ...draft, options: { ...draft?.options, notebook } });
}

/** A value as its field shows it. */
export function asTyped(name: OptionName, value: RunOptions[OptionName]): Typed {
  const { kind } = OPTIONS[name];
  if (kind === "toggle") return Boolean(value);
  if (Array.isArray(value)) return value.join("\n");
  return kind === "minutes" && typeof value === "number" ? String(value / 60) : String(value ?? "");
}

export function asSent(options: Draft["options"]): object {
  return Object.fromEntries(OPTION_NAMES.map((name) => [name, sentValue(name, options[name])]));
}

/** Numbers go as text, which the API takes. An emptied field leaves the choice to the server. */
function sentValue(name: OptionName, typed: Typed | undefined): Typed | string[] | undefined {
  if (typeof typed !== "string") return typed;
  const { kind } = OPTIONS[name];
  if (kind === "list") return typed.split(name === "url" ? /\s+/ : /[\s,]+/).filter(Boolean);
  if (!typed.trim()) return undefined;
  return kind === "minutes" ? `${typed}m` : typed.trim();
}

/** A run's options, less the caps that its effort gives anyway. Those must not pass for choices. */
export function chosenIn({ options }: Run, { defaults, efforts }: Config): Partial<RunOptions> {
  const usual: Record<string, unknown> = efforts[options.effort ?? defaults.effort];
  return Object.fromEntries(Object.entries(options).filter(([name, value]) => value !== usual[name]));
}

/** The form filled in as it was for an earlier run. */
export function draftFrom(run: Run, config: Config): Draft {
  const options = chosenIn(run, config);
  const typed = OPTION_NAMES.filter((name) => name in options)
    .map((name) => [name, asTyped(name, options[name])] as const)
    .filter(([name, value]) => OPTIONS[name].place === "caps" || value !== asTyped(name, config.defaults[name]));
  const { effort, filesOnly } = options;
  return {
    question: run.question,
    options: Object.fromEntries(typed),
    effort,
    attachments: run.attachments,
    filesOnly,
  };
}
