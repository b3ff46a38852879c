import { groupBy, uniqueBy } from "../../common/arrays.js";
import { shorten } from "../../text/format.js";
import type { PageExcerpt } from "../context/excerpt.js";
import { type Comparison, passagesToShow } from "../rules/comparison.js";

/** The model's time grows with the text, and its accuracy does not. */
const ROOM = 600;
const MAX_SENTENCE_LENGTH = 600;
const MAX_CONTEXT_LENGTH = 120;

interface Sentence {
  text: string;
  position: number;
  of: PageExcerpt;
}

/** What an entailment model reads for a claim: the sentences that cover it, then their neighbours, in the page's order. */
export function premiseFor(comparison: Comparison): string {
  const covering = passagesToShow(comparison).map(({ excerpt }) => excerpt);
  const others = comparison.passages.map(({ excerpt }) => excerpt);
  const itself = (of: PageExcerpt): Sentence => ({ text: of.evidence.quote, position: of.position, of });
  const before = (of: PageExcerpt): Sentence => ({ text: of.before, position: of.position - 1, of });
  const after = (of: PageExcerpt): Sentence => ({ text: of.after, position: of.position + 1, of });
  const wanted = [
    ...covering.map(itself),
    ...others.slice(0, 2).map(itself),
    ...covering.map(before),
    ...covering.map(after),
  ];

  const chosen: Sentence[] = [];
  let left = ROOM;
  for (const sentence of uniqueBy(wanted, ({ text }) => text)) {
    const isNeeded = chosen.length < Math.max(1, Math.min(2, covering.length));
    if (!sentence.text || sentence.of.denial || (sentence.text.length > left && !isNeeded)) continue;
    chosen.push(sentence);
    left -= sentence.text.length;
  }
  const bySource = [...groupBy(chosen, ({ of }) => of.evidence.sourceId).values()];
  return bySource
    .map((own) => {
      const context = shorten(own[0]?.of.context ?? "", MAX_CONTEXT_LENGTH).replaceAll(" › ", ": ");
      const texts = own.sort((a, b) => a.position - b.position).map(({ text }) => shorten(text, MAX_SENTENCE_LENGTH));
      return [...(context ? [`${context}.`] : []), ...texts].join(" ");
    })
    .join(" ");
}
