import type { Unit } from "../source-text.js";

/** What a document's header says of its own standing. */
export interface Status {
  text: string;
  /** It no longer stands, as opposed to not yet. */
  isWithdrawn: boolean;
}

const HEADER_UNITS = 12;
const MAX_LENGTH = 200;
const OF_ITSELF = String.raw`^\W*(?:(?:status|note|warning)\W+)?(?:this (?:\w+ ){1,2}(?:is|was|has been) (?:now |an? )?)?`;
const ENDS = String.raw`(?= (?:by|on|in|as of|and)\b|\s*(?:[^\w\s]|$))`;
const WITHDRAWN = new RegExp(
  `${OF_ITSELF}(?:superseded|withdrawn|obsoleted?|rescinded|repealed|retracted)${ENDS}`,
  "i",
);
const PROVISIONAL = new RegExp(String.raw`^\W*status ?[:|]|${OF_ITSELF}(?:draft|deprecated|archived)${ENDS}`, "i");

export function statusOf(units: Unit[]): Status | undefined {
  const lines = units.slice(0, HEADER_UNITS).flatMap(({ text }) => (text.length <= MAX_LENGTH ? text : []));
  const withdrawn = lines.find((line) => WITHDRAWN.test(line));
  const text = withdrawn ?? lines.find((line) => PROVISIONAL.test(line));
  return text ? { text, isWithdrawn: withdrawn !== undefined } : undefined;
}
