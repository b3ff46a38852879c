import type { Fact } from "../../state/findings.js";

const FIGURE =
  /(?<![\w.,])([$€£]?)(\d[\d,]{0,15}(?:\.\d{1,6})?) ?(%|(?:percent|[kKMGT]i?B|bytes|ms|(?:milli)?seconds?|minutes?|hours?|days?|years?|km|kg|m|miles|metres|meters|tonnes|million|billion|people)\b)?/g;
const YEAR = /\b(?:in|as of|since|by) (?:[A-Z][a-z]+ )?((?:1[89]|20)\d\d)\b/i;

const BIAS_SIGNS: [signal: string, sign: RegExp][] = [
  ["Sponsored or affiliate content", /\b(?:sponsored (?:post|content)|affiliate links?|may earn a commission)\b/i],
  ["Sells what it describes", /\b(?:buy now|free trial|(?:book|request) a demo|contact sales)\b/i],
  ["Promotional wording", /\b(?:industry-leading|best-in-class|world-class|game-changing)\b/i],
  ["Personal opinion", /\b(?:in my (?:opinion|view)|I (?:believe|personally))\b/],
  ["A press release", /\b(?:for immediate release|forward-looking statements)\b/i],
];

/** A sentence's first number that has a unit. */
export function figureIn(sentence: string): Fact["figure"] {
  for (const [, currency, value = "", measure] of sentence.matchAll(FIGURE)) {
    const unit = [measure, currency].filter(Boolean).join(" ");
    if (unit) return { value, unit, date: YEAR.exec(sentence)?.[1] ?? null };
  }
  return undefined;
}

export function biasSignalsIn(markdown: string): string[] {
  return BIAS_SIGNS.filter(([, sign]) => sign.test(markdown)).map(([signal]) => signal);
}
