import { bestPassages, joinPassages } from "../../retrieval/passages.js";
import { keySentences } from "../key-sentences.js";
import type { Candidate, Case } from "./first-look.js";

/** Characters of further passages for one claim, and the most sources that share them. */
const ROOM = 4000;
const MAX_SOURCES = 4;

/**
 * More of a claim's sources, for a judge that has found fault with it: a short source whole, a long one where it
 * speaks of the claim, of each part of it, and of what was missed. Empty if that adds nothing to what it has seen.
 */
export function secondLook({ claim, findings }: Case, reason: string, seen: Candidate[]): Candidate[] {
  const sources = findings.slice(0, MAX_SOURCES).map(({ source }) => source);
  // A row's cells are joined by semicolons.
  const queries = [...new Set([claim, reason, ...claim.split(/; |, (?:and|but|while) /)])];
  const isSeen = (line: string): boolean => seen.some(({ text }) => text.includes(line));
  return sources.flatMap(({ id, title, markdown }) => {
    const budget = ROOM / sources.length;
    const passages = bestPassages(markdown, { queries, budget, openingUpTo: budget });
    const isNew = passages.some(({ text }) => text.split(/\n|(?<=[.!?]) /).some((line) => !isSeen(line)));
    if (!isNew) return [];
    const text = joinPassages(passages);
    return { sourceId: id, text: title ? `(${title})\n${text}` : text, core: keySentences(text, claim)[0] ?? text };
  });
}
