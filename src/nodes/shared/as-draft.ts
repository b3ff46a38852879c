import type { Excerpt } from "../../analyst/analyst.js";
import { REASONING_MARK } from "../../report/draft/reasoning-mark.js";
import type { Claim } from "../../state/result.js";

/** A finished text as a draft again: each claim cites the passages that hold its evidence, and reasoning has its mark. */
export function asDraft(body: string, claims: Claim[], excerpts: Excerpt[]): string {
  let draft = body;
  for (const { span, kind, evidence } of claims.toReversed()) {
    if (!span) continue;
    const passagesOf = (citation: string, id: string): string => {
      const quotes = evidence.filter(({ sourceId }) => sourceId === Number(id)).map(({ quote }) => quote);
      const holding = excerpts.filter(
        ({ source, passage }) => source.id === Number(id) && quotes.some((quote) => passage.text.includes(quote)),
      );
      return holding.map((excerpt) => `[${excerpt.id}]`).join("") || citation;
    };
    const cited = draft.slice(span.start, span.end).replace(/(?<![\\`\w])\[(\d+)\]/g, passagesOf);
    const marked =
      kind === "analysis" ? cited.replace(/ ?((?:\[\d+\])*[.!?。:]?[*_]*)$/, ` ${REASONING_MARK}$1`) : cited;
    draft = draft.slice(0, span.start) + marked + draft.slice(span.end);
  }
  return draft;
}
