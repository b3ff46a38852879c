import type { TextStyle } from "../rich-text.js";
import type { Header } from "./header.js";
import { type Control, type Group, isControl } from "./parse.js";

/** The formatting in force. A group starts with that of the one around it. */
export interface State extends TextStyle {
  fontNumber?: number;
  deleted?: boolean;
  style?: number;
  outline?: number;
  level: number;
  inTable: boolean;
  /** How many bytes stand in for a Unicode character, for older programs, and how many are still to pass over. */
  standIns: number;
  skip: number;
}

export const INITIAL: State = { level: 0, inTable: false, standIns: 1, skip: 0 };

const FLAGS = new Map<string, "bold" | "italic" | "struck" | "hidden" | "deleted">([
  ["b", "bold"],
  ["i", "italic"],
  ["strike", "struck"],
  ["striked", "struck"],
  ["v", "hidden"],
  ["deleted", "deleted"],
]);
const SIGNS = new Map(
  Object.entries({
    tab: " ",
    "~": " ",
    emspace: " ",
    enspace: " ",
    _: "-",
    emdash: "—",
    endash: "–",
    bullet: "•",
    lquote: "‘",
    rquote: "’",
    ldblquote: "“",
    rdblquote: "”",
  }),
);
/** Text that is moved by this many half points is raised or lowered. */
const MIN_SHIFT = 4;

export function applyControl({ word, value }: Control, state: State): void {
  const flag = FLAGS.get(word);
  if (flag) state[flag] = value !== 0;
  else if (word === "super") state.script = "sup";
  else if (word === "sub") state.script = "sub";
  else if (word === "nosupersub") state.script = undefined;
  else if (word === "up" || word === "dn")
    state.script = (value ?? 6) < MIN_SHIFT ? undefined : word === "up" ? "sup" : "sub";
  else if (word === "f") state.fontNumber = value;
  else if (word === "s") state.style = value;
  else if (word === "outlinelevel")
    state.outline = value !== undefined && value >= 0 && value < 9 ? value + 1 : undefined;
  else if (word === "ilvl") state.level = Math.max(0, value ?? 0);
  else if (word === "intbl") state.inTable = true;
  else if (word === "uc") state.standIns = Math.max(0, value ?? 1);
  else if (word === "pard") Object.assign(state, { style: undefined, outline: undefined, level: 0, inTable: false });
  else if (word === "plain") {
    for (const name of FLAGS.values()) state[name] = false;
    Object.assign(state, { script: undefined, fontNumber: undefined });
  }
}

/** The characters that an item stands for, if any. */
export function textOf(item: Control | string, state: State, header: Header): string {
  const { skip } = state;
  state.skip = 0;
  if (typeof item === "string") return header.decode(item.slice(skip), state.fontNumber);
  if (item.word !== "u") return SIGNS.get(item.word) ?? "";
  state.skip = state.standIns;
  return String.fromCharCode(item.value ?? 0xfffd);
}

/** A group's text without its formatting, or the optional groups within it. */
export function plainTextOf(group: Group, outer: State, header: Header): string {
  const state = { ...outer };
  const pieces = group.map((item) => {
    if (Array.isArray(item)) return isControl(item[0]) && item[0].word === "*" ? "" : plainTextOf(item, state, header);
    if (isControl(item)) applyControl(item, state);
    return textOf(item, state, header);
  });
  return pieces.join("");
}
