import { joinSections, splitBody } from "../../report/assemble.js";
import type { ResearchState } from "../../state/research-state.js";
import type { Revision } from "../../state/result.js";
import { countWords } from "../../text/count-words.js";
import { plainText } from "../../text/inline.js";
import type { NodeContext } from "../shared/node-context.js";
import type { DraftEvidence } from "./check-draft.js";

/** Tighter than what the report must keep to, since mending changes the length a little more. */
const LENGTH_LEEWAY = 0.1;

/** Holds the draft against the brief's demands, and has the parts that break one rewritten. */
export async function editForm(
  body: string,
  { map }: ResearchState,
  evidence: DraftEvidence,
  { model, settings }: NodeContext,
): Promise<{ body: string; revisions: Revision[]; unmet: string[] }> {
  const asked = settings.words ?? map.requirements?.words;
  const isOff = asked !== undefined && Math.abs(countWords(body) / asked - 1) > LENGTH_LEEWAY;
  const hasDemands = (map.requirements?.demands.length ?? 0) > 0;
  const parts = splitBody(body);
  const task = { map, parts, excerpts: [...evidence.excerpts.values()], words: isOff ? asked : undefined };
  const review = isOff || hasDemands ? await model?.reviewForm(task) : undefined;
  if (!review || review.rewrites.length === 0) return { body, revisions: [], unmet: review?.unmet ?? [] };

  const revisions: Revision[] = [];
  const edited = parts.map((part, i) => {
    const rewrite = review.rewrites.find(({ position }) => position === i);
    if (!rewrite) return part;
    const { markdown, reason } = rewrite;
    revisions.push({ change: "rewritten", before: wordingOf(part.markdown), after: wordingOf(markdown), reason });
    return { ...part, markdown };
  });
  return { body: joinSections("", edited), revisions, unmet: review.unmet };
}

/** A draft's citations are numbers of passages, which mean nothing outside the run. */
export function wordingOf(markdown: string): string {
  return plainText(markdown.replace(/ ?(?:∴|\[\d+\])/g, ""));
}
