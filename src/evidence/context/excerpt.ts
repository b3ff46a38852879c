import type { Evidence } from "../../state/result.js";
import { evidenceOf, type SourceInput, type Unit } from "../source-text.js";
import { type Denial, denialAt, leadInAt } from "./framing.js";

/** A sentence that may bear on a claim, with what stands around it. */
export interface PageExcerpt {
  evidence: Evidence;
  before: string;
  after: string;
  /** The source's title, the headings above it, and its list's lead-in or its table's header. */
  context: string;
  /** Its place among the source's units. */
  position: number;
  denial?: Denial;
}

const MAX_CONTEXT_LENGTH = 300;

export function excerptAt(
  { id, title }: SourceInput,
  units: Unit[],
  position: number,
  wanted: ReadonlySet<string>,
): PageExcerpt {
  const { text = "", block } = units[position] ?? {};
  const beside = (other?: Unit): string => (other && other.block.headings === block?.headings ? other.text : "");
  const context = [...new Set([title, ...(block?.headings ?? []), block?.columns ?? leadInAt(units, position)])]
    .filter(Boolean)
    .map((part) => part.slice(0, MAX_CONTEXT_LENGTH))
    .join(" › ");
  return {
    evidence: evidenceOf(id, text, block ?? {}),
    before: beside(units[position - 1]),
    after: beside(units[position + 1]),
    context,
    position,
    denial: denialAt(units, position, wanted),
  };
}
