import { SourceboundError } from "../../../common/errors.js";
import { askText } from "../../../llm/ask.js";
import type { BoundModel } from "../../../llm/call-model.js";
import { estimateTokens } from "../../../llm/tokens.js";
import { cleanDraft } from "../../../report/clean-draft.js";
import type { Source } from "../../../state/result.js";
import { fenceUntrusted } from "../../../text/fence.js";
import { clip, OVERHEAD_TOKENS, takeWithin } from "./fit.js";
import { describeSource, languageName, UNTRUSTED } from "./shared.js";

export interface SummaryTask {
  question: string;
  language?: string;
  /** Most relevant first. */
  sources: (Source & { text: string })[];
}

const SYSTEM = `You summarise search results for someone who will act on them. ${UNTRUSTED}

- Answer what was searched for in at most 150 words, from the sources alone. If they do not answer it, say so.
- Where sources disagree, give both sides.
- End every sentence that states a fact with the number of its source, as in "It weighs 3 kg [4]." Keep the source's figures, names and hedges.
- No headings, no links and no list of references.`;

export async function writeSummary(bound: BoundModel, { question, language, sources }: SummaryTask): Promise<string> {
  const tongue = language ? languageName(language) : "the language of the question";
  const brief = `Question: ${clip(question, 400)}\nWrite in ${tongue}.`;
  const user = (room: number): string => {
    const each = Math.floor((room - estimateTokens(brief)) / sources.length) - OVERHEAD_TOKENS;
    const shown = sources.map((source) => {
      const lines = takeWithin([describeSource(source), ...source.text.split("\n")], each, (text) => text);
      return `Source [${source.id}]\n${fenceUntrusted(lines.join("\n"))}`;
    });
    return [brief, ...shown].join("\n\n");
  };
  const { text, cutShort } = await askText(bound, { system: SYSTEM, user, outputTokens: 500 });

  const { markdown, warnings } = cleanDraft(text, { sourceIds: sources.map(({ id }) => id), cutShort });
  if (!markdown.trim()) throw new SourceboundError("unavailable", `${bound.connection.model.name} wrote nothing.`);
  for (const warning of warnings) bound.warn(warning);
  return markdown;
}
