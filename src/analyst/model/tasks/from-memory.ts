import { cleanDraft } from "../../../report/clean-draft.js";
import type { ResearchMap } from "../../../state/findings.js";
import { askText } from "../client/ask.js";
import type { Line } from "../client/call.js";
import { clip, languageName } from "./wording.js";

const SYSTEM =
  "Answer the question from what you know, in at most 200 words of plain prose, with no citations or links.";

/** What the model would have said with no research. */
export async function answerFromMemory(line: Line, { question, language }: ResearchMap): Promise<string> {
  const user = (room: number): string => `${clip(question, room - 20)}\n\nWrite in ${languageName(language)}.`;
  const { text, cutShort } = await askText(line, { system: SYSTEM, user, outputTokens: 600 });
  return cleanDraft(text, { sourceIds: [], cutShort }).markdown;
}
