/** In a draft, it stands before the citations of a sentence that is the writer's own reasoning. */
export const REASONING_MARK = "∴";

/** A mark after the full stop would be read as opening the next sentence. */
export function withMarksInsideSentences(markdown: string): string {
  return markdown.replace(/([.!?。！？])(["”’)*]*) ?∴((?: ?\[[\d, ]+\])*)/g, "$2 ∴$3$1");
}

export function withoutReasoningMarks(text: string): string {
  return text.replace(/ ?∴/g, "");
}
