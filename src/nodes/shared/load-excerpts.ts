import type { Excerpt, NotedSource } from "../../analyst/analyst.js";
import type { NumberedFact } from "../../analyst/number-facts.js";
import type { Passage } from "../../retrieval/passages.js";
import type { Fact } from "../../state/findings.js";
import type { Store } from "../../store/store.js";
import { loadPassages } from "./load-passages.js";

/** The passage behind each fact, in order. */
export async function loadExcerpts(facts: NumberedFact[], store: Store): Promise<Excerpt[]> {
  const excerpts: Excerpt[] = [];
  for (const { id, from, fact } of facts) {
    const passages = from.hash ? await loadPassages(from.hash, store) : [];
    excerpts.push({ ...toExcerpt(id, from, passageOf(fact, passages)), point: fact.statement });
  }
  return excerpts;
}

export function toExcerpt(
  id: number,
  { source, notes }: Pick<NotedSource, "source" | "notes">,
  passage: Passage,
): Excerpt {
  return { id, source, status: notes.status, passage };
}

/** The quote has the last word: rules note no position, and another release may have split the page differently. */
function passageOf({ passage: position = -1, quote, heading, page }: Fact, passages: Passage[]): Passage {
  const holdsQuote = (passage?: Passage): boolean => passage?.text.includes(quote) ?? false;
  const found = holdsQuote(passages[position]) ? passages[position] : passages.find(holdsQuote);
  return found ?? { text: quote, headings: heading ? [heading] : [], page, position };
}
