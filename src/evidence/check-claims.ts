import type { Check, Verdict } from "../state/result.js";
import { coverage, terms } from "../text/terms.js";
import { findQuote } from "./quote.js";
import type { SourceText } from "./source-text.js";

export type Judge = (
  items: { claim: string; passages: { sourceId: number; text: string }[] }[],
) => Promise<({ verdict: Verdict; sourceId: number; quote: string; reason: string } | undefined)[]>;

export async function checkClaims(
  claims: { text: string; sourceIds: number[]; context?: string }[],
  sources: SourceText[],
  _options: { judge?: Judge } = {},
): Promise<(Check & { sourceIds: number[]; consensus: number })[]> {
  return claims.map(({ text, sourceIds }) => {
    for (const source of sources.filter(({ id }) => sourceIds.length === 0 || sourceIds.includes(id))) {
      const quote = findQuote(text, source);
      const close = source.units().find((unit) => coverage(terms(text), new Set(terms(unit.text))) > 0.7);
      if (!quote && !close) continue;
      const evidence = [quote ?? { sourceId: source.id, quote: close?.text ?? "" }];
      const cited = sourceIds.length > 0 ? sourceIds : [source.id];
      return { verdict: "supported", checkedBy: quote ? "quote" : "rules", evidence, sourceIds: cited, consensus: 1 };
    }
    const reason = "No passage with this wording was found.";
    return { verdict: "unsupported", checkedBy: "rules", evidence: [], reason, sourceIds, consensus: 0 };
  });
}
