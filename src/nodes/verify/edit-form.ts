import { EFFORT_PRESETS } from "../../config/effort.js";
import { joinSections, splitBody } from "../../report/assemble.js";
import type { ResearchState } from "../../state/research-state.js";
import type { Revision } from "../../state/result.js";
import { countWords } from "../../text/count-words.js";
import { plainText } from "../../text/inline.js";
import { affordableTokens } from "../shared/affordable-tokens.js";
import type { NodeContext } from "../shared/node-context.js";
import type { DraftEvidence } from "./check-draft.js";

/** Tighter than what the report must keep to, since mending changes the length a little more. */
const LENGTH_LEEWAY = 0.1;
const MAX_GROWTH = 1.3;
/** A shorter report was written in few pieces, and gains little from an editor. */
const MIN_EDITED_WORDS = 500;
/** The draft and notes going in and the rewrite coming out, in tokens at the price of a prompt's. */
const EDITING_TOKENS_PER_WORD = 25;

/** Has the draft edited as a whole where that is worth its cost, and else only held against the brief's demands. */
export async function editForm(
  body: string,
  { map }: ResearchState,
  evidence: DraftEvidence,
  context: NodeContext,
): Promise<{ body: string; revisions: Revision[]; unmet: string[] }> {
  const { model, settings } = context;
  const asked = settings.words ?? map.requirements?.words;
  const words = countWords(body);
  const maxWords = Math.max(words, Math.min(EFFORT_PRESETS[settings.effort].maxWords, Math.round(words * MAX_GROWTH)));
  const parts = splitBody(body);
  const task = { map, parts, excerpts: [...evidence.excerpts.values()] };

  const isWorthEditing =
    settings.effort !== "quick" && words >= MIN_EDITED_WORDS && (await canAffordEditing(asked ?? maxWords, context));
  let review = isWorthEditing ? await model?.edit({ ...task, words: asked, maxWords }) : undefined;
  const isOff = asked !== undefined && Math.abs(words / asked - 1) > LENGTH_LEEWAY;
  const hasDemands = (map.requirements?.demands.length ?? 0) > 0;
  if (isOff || hasDemands) review ??= await model?.reviewForm({ ...task, words: isOff ? asked : undefined });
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

/** It is paid from the writing's share, so that checking keeps its own. */
async function canAffordEditing(words: number, context: NodeContext): Promise<boolean> {
  return (await affordableTokens("merge", "strong", context)) >= words * EDITING_TOKENS_PER_WORD;
}

/** A draft's citations are numbers of passages, which mean nothing outside the run. */
export function wordingOf(markdown: string): string {
  return plainText(markdown.replace(/ ?(?:∴|\[\d+\])/g, ""));
}
