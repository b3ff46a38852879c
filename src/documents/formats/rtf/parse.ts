import { checkNesting } from "../../limits.js";

export interface Control {
  word: string;
  value?: number;
}

/** A text holds bytes, one to a character, in the code page of whichever font is in force. */
export type Item = Group | Control | string;
export type Group = Item[];

const TOKEN = /\\([a-z]{1,32})(-?\d{1,10})? ?|\\'([\da-f]{2})|\\([\s\S])|[{}]|[^\\{}\r\n]+/gi;

/** RTF as a tree of its groups. `source` holds the file's bytes, one to a character. */
export function parseRtf(source: string): { root: Group; isWhole: boolean } {
  const top: Group = [];
  const open = [top];
  const pattern = new RegExp(TOKEN);
  for (let match = pattern.exec(source); match; match = pattern.exec(source)) {
    const [token, word, digits, hex, symbol] = match;
    const group = open.at(-1) ?? top;
    if (token === "{") {
      checkNesting(open.length);
      const inner: Group = [];
      group.push(inner);
      open.push(inner);
    } else if (token === "}") {
      if (open.length > 1) open.pop();
    } else if (word === "bin") pattern.lastIndex += Math.max(0, Number(digits ?? 0));
    else if (word) group.push({ word, value: digits === undefined ? undefined : Number(digits) });
    else if (symbol && !"\\{}".includes(symbol)) group.push({ word: /[\r\n]/.test(symbol) ? "par" : symbol });
    else {
      const text = hex ? String.fromCharCode(Number.parseInt(hex, 16)) : (symbol ?? token);
      // The two bytes of one character may be written in different ways.
      if (typeof group.at(-1) === "string") group[group.length - 1] += text;
      else group.push(text);
    }
  }
  return {
    root: top.flatMap((item, index) => (index === 0 && Array.isArray(item) ? item : [item])),
    isWhole: open.length === 1,
  };
}

export function isControl(item: Item | undefined): item is Control {
  return typeof item === "object" && !Array.isArray(item);
}

/** The control word that opens a group, past the star that marks it as optional. */
export function nameOf(group: Group): string {
  const [first, second] = group;
  const control = isControl(first) && first.word === "*" ? second : first;
  return isControl(control) ? control.word : "";
}

export function groupsIn(group: Group | undefined): Group[] {
  return group?.filter((item) => Array.isArray(item)) ?? [];
}

export function findGroup(group: Group | undefined, name: string): Group | undefined {
  for (const inner of groupsIn(group)) {
    const found = nameOf(inner) === name ? inner : findGroup(inner, name);
    if (found) return found;
  }
  return undefined;
}

export function valueIn(group: Group | undefined, word: string): number | undefined {
  return group?.filter(isControl).find((control) => control.word === word)?.value;
}
