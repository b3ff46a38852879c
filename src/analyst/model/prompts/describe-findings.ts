import { groupBy, interleave } from "../../../common/arrays.js";
import type { NotedSource } from "../../analyst.js";
import type { NumberedFact } from "../../number-facts.js";
import { takeWithin } from "./fit.js";
import { describeSource } from "./shared.js";

/** The notes by source, as far as they fit. Each sub-question and source keeps its best. */
export function describeFindings(findings: NumberedFact[], tokens: number): { lines: string[]; shown: NumberedFact[] } {
  const lineOf = ({ id, fact }: NumberedFact): string => `[${id}] ${fact.statement}`;
  const titleOf = ({ source, notes }: NotedSource): string => `Source: ${describeSource(source, notes.status)}`;
  const ranked = rankFindings(findings);
  const firsts = new Set([...groupBy(ranked, ({ from }) => from).values()].map(([first]) => first));
  const costOf = (finding: NumberedFact): string =>
    lineOf(finding) + (firsts.has(finding) ? `\n${titleOf(finding.from)}` : "");
  const fitting = new Set(takeWithin(ranked, tokens, costOf));
  const shown = findings.filter((finding) => fitting.has(finding));
  const lines = [...groupBy(shown, ({ from }) => from)].flatMap(([from, own]) => [titleOf(from), ...own.map(lineOf)]);
  if (shown.length < findings.length) lines.push(`(${findings.length - shown.length} more notes do not fit here.)`);
  return { lines, shown };
}

/** Each sub-question in turn, and within it each source in turn, best first. */
export function rankFindings(findings: NumberedFact[]): NumberedFact[] {
  const sorted = findings.toSorted((a, b) => b.fact.relevance - a.fact.relevance);
  const bySubQuestion = [...groupBy(sorted, ({ fact }) => fact.subQuestion).values()];
  return interleave(bySubQuestion.map((own) => interleave([...groupBy(own, ({ from }) => from).values()])));
}
