// The stemmer knows only English, so other languages get rough stems.
import { terms } from "../../text/terms.js";

const GERMAN_ENDING = /(?<=.{4})(?:ier(?:t?(?:e[mnrs]?)?|ung(?:en)?)|ung(?:en)?|e[mnrs]?|(?<=r)[nt]|s)$/;
const COMPOUND = { shortestStart: 3, shortestHead: 7 };

/** How to find the terms of a text in this language. */
export function stemmerFor(language: string): (text: string) => string[] {
  if (["en", "zh", "ja"].includes(language)) return terms;
  const stem = language === "de" ? germanStem : firstLetters;
  return (text) => terms(text).map((term) => (/^\p{L}+$/u.test(term) ? stem(term) : term));
}

/** Compounds share their first letters, so only an ending may go. */
function germanStem(word: string): string {
  return word.replace(GERMAN_ENDING, "").replace(/(?<=.{4})er$/, "");
}

function firstLetters(word: string): string {
  return word.slice(0, 6).replace(/(?<=.{4})[ens]$/, "");
}

/** What the last part of a German compound may be: a text on "Dateiberechtigungen" often says just "Berechtigungen". */
export function headsOf(stem: string): string[] {
  const count = stem.length - COMPOUND.shortestStart - COMPOUND.shortestHead + 1;
  return Array.from({ length: Math.max(0, count) }, (_, i) => stem.slice(COMPOUND.shortestStart + i));
}
