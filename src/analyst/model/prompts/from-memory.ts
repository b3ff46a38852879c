import { askText } from "../../../llm/ask.js";
import type { BoundModel } from "../../../llm/call-model.js";
import { cleanDraft } from "../../../report/clean-draft.js";
import type { ResearchPlan } from "../../../state/findings.js";
import { clip } from "./fit.js";
import { languageName } from "./shared.js";

const SYSTEM =
  "Answer the question from what you know, in at most 200 words of plain prose, with no citations or links.";

/** What the model would have said with no research. */
export async function answerFromMemory(bound: BoundModel, { question, language }: ResearchPlan): Promise<string> {
  const user = (room: number): string => `${clip(question, room - 20)}\n\nWrite in ${languageName(language)}.`;
  const { text, cutShort } = await askText(bound, { system: SYSTEM, user, outputTokens: 600 });
  return cleanDraft(text, { sourceIds: [], cutShort }).markdown;
}
