import { z } from "zod";
import { cleanDraft } from "../../../report/clean-draft.js";
import { SourceboundError } from "../../../state/errors.js";
import type { Section } from "../../../state/findings.js";
import { fenceUntrusted } from "../../../text/fence.js";
import type { Frame, FrameTask } from "../../analyst.js";
import { askJson } from "../client/ask.js";
import type { Line } from "../client/call.js";
import { estimateTokens } from "../client/window.js";
import { words } from "./fields.js";
import { CITING } from "./sections.js";
import { clip, FRAME_TOKENS, inTurn, languageName, takeWithin, UNTRUSTED } from "./wording.js";

const SECTIONS_TOKENS = 6000;

const SYSTEM = `You write the opening answer and the conclusion of a research report. Its sections are written and will stand between the two unchanged. ${UNTRUSTED}

- answer: what a reader who reads nothing else needs, in one to five sentences. The first answers the question directly; if the sections cannot, it says so. When the question compares things, follow with a small Markdown table of the main differences.
- conclusion: two to four sentences on what follows for the reader, then what is uncertain: where sources disagree, or the evidence is thin or one-sided. Do not repeat the answer or list the open questions, which are printed after it. For a simple factual question, "".
- Use only what the sections say, with the numbers that they cite for it.
- ${CITING}
- No headings and no links.

Reply with JSON only:
{"answer": "", "conclusion": ""}`;

const Reply = z.object({ answer: z.string(), conclusion: words });

export async function writeFrame(line: Line, { map, sections, sources, openQuestions }: FrameTask): Promise<Frame> {
  const brief = [
    `Question: ${clip(map.question, 400)}`,
    `Write in ${languageName(map.language)}.`,
    openQuestions.length > 0 && `Open questions: ${clip(openQuestions.join("; "), 150)}`,
  ]
    .filter(Boolean)
    .join("\n");
  const user = (room: number): string => {
    const left = Math.min(SECTIONS_TOKENS, room - estimateTokens(brief) - FRAME_TOKENS);
    return `${brief}\n\n${fenceUntrusted(abridge(sections, left))}`;
  };
  const reply = await askJson(line, "report_frame", Reply, { system: SYSTEM, user, outputTokens: 1100 });

  const clean = (text: string): string => {
    const sourceIds = sources.map(({ source }) => source.id);
    const quotes = sources.flatMap(({ notes }) => notes.facts.map(({ quote }) => quote));
    // Mended JSON no longer shows that it was cut, but a finished text ends in a stop, a citation or a table.
    const cutShort = !/[\p{Sentence_Terminal}\]|]["'”’»)*_]*\s*$/u.test(text);
    const { markdown, warnings } = cleanDraft(text, { sourceIds, quotes, cutShort });
    for (const warning of warnings) line.warn(warning);
    return markdown;
  };
  const answer = clean(reply.answer);
  if (!answer.trim()) throw new SourceboundError("unavailable", `${line.connection.model.name} wrote no answer.`);
  return { answer, conclusion: reply.conclusion.trim() && clean(reply.conclusion) };
}

/** Each section opens with its main point, so what does not fit is taken from the ends. */
function abridge(sections: Section[], tokens: number): string {
  const lines = sections.map(({ heading, markdown }) =>
    [`## ${heading}`, ...markdown.split("\n").filter((text) => text.trim())].map((text) => ({ text })),
  );
  const kept = new Set(takeWithin(inTurn(lines), tokens, ({ text }) => text));
  return lines
    .flat()
    .flatMap((entry) => (kept.has(entry) ? entry.text : []))
    .join("\n");
}
