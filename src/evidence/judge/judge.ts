// What passes between checking and a model that judges.
import type { Verdict } from "../../state/result.js";

export interface JudgedPassage {
  sourceId: number;
  text: string;
}

/** A passage that a writer cited, with its source and the headings above it. */
export interface CitedPassage extends JudgedPassage {
  context: string;
}

export interface JudgeItem {
  claim: string;
  /** The heading of the section that it stands in. */
  heading?: string;
  passages: JudgedPassage[];
  /** What code has noticed about it. */
  caution?: string;
}

export interface Judgement {
  /** An inference follows from the passages. A remark states nothing that a source could support. */
  verdict: Verdict | "inference" | "remark";
  sourceId: number;
  quote: string;
  reason: string;
  /** Whether the claim answers the brief, from a judge that knows it. */
  answers?: boolean;
}

/** Gives a judgement for each item, in order; undefined for one that was not judged. */
export type Judge = (items: JudgeItem[]) => Promise<(Judgement | undefined)[]>;
