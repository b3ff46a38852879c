import { readBlocks } from "../../text/blocks.js";
import type { Statement } from "../split-claims.js";

/** What a reader has just read on reaching a statement. */
export interface Placement {
  /** The heading of its section. */
  heading?: string;
  /** The statement before it, where it points back to one in its own paragraph. */
  after?: string;
}

const POINTS_BACK = /^(?:\w+ ){0,2}(?:it|its|this|these|those|they|their|such|he|his|she|her)\b/i;

/** Where each of a body's statements stands. They are in the body's order. */
export function placeStatements(body: string, statements: Statement[]): Placement[] {
  const blocks = readBlocks(body);
  let at = 0;
  return statements.map(({ text, span }, i) => {
    while ((blocks[at + 1]?.start ?? Number.POSITIVE_INFINITY) <= span.start) at++;
    const { headings = [], start = 0 } = blocks[at] ?? {};
    const [heading, previous] = [headings.at(-1), statements[i - 1]];
    const hasAntecedent = previous && previous.span.start >= start && POINTS_BACK.test(text);
    return { ...(heading && { heading }), ...(hasAntecedent && { after: previous.text }) };
  });
}
