import { removeInvisible } from "./invisible.js";

/** Without line breaks, runs of spaces, or characters that do not show. */
export function oneLine(text: string): string {
  return removeInvisible(text.replace(/\s+/g, " ")).replace(/\s+/g, " ").trim();
}

/** On one line, and of at most `maxLength` characters. */
export function shorten(text: string, maxLength: number): string {
  const characters = [...oneLine(text)];
  if (characters.length <= maxLength) return characters.join("");
  const kept = characters.slice(0, maxLength - 1).join("");
  return `${kept.trimEnd()}…`;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Cents, or hundredths of a cent for a small amount, which must never look free. */
export function inDollars(usd: number): string {
  if (usd > 0 && usd < 0.0001) return "< $0.0001";
  return `$${usd.toFixed(usd > 0 && usd < 0.1 ? 4 : 2)}`;
}
