import { z } from "zod";
import { interleave } from "../../../common/arrays.js";
import { askJson } from "../../../llm/ask.js";
import type { BoundModel } from "../../../llm/call-model.js";
import { estimateTokens } from "../../../llm/tokens.js";
import type { Gap } from "../../../state/findings.js";
import { fenceUntrusted } from "../../../text/fence.js";
import { shorten } from "../../../text/format.js";
import type { GapsTask } from "../../analyst.js";
import type { PromptContext } from "./prompt-context.js";
import { lenientArray, lenientInt, lenientString, lenientStrings, uniqueLines } from "./reply-fields.js";
import { describePlan, languageName, OVERHEAD_TOKENS, takeWithin, UNTRUSTED } from "./shared.js";

const FINDINGS_TOKENS = 4500;
const MAX_GAPS = 4;

const SYSTEM = `You review research in progress and decide whether to search again. ${UNTRUSTED}

List up to ${MAX_GAPS} gaps: things that the question needs and the findings do not yet give. If the findings answer it, reply {"gaps": []}. Another round costs money, so leave out what would merely be nice to know.

- subQuestion: the number of the one that the gap belongs to.
- missing: what is unknown, as a short phrase in the report's language. The report prints it if it is never found.
- queries: one or two keyword searches, unlike those already tried. Use the names and terms that the findings brought up.

Reply with JSON only:
{"gaps": [{"subQuestion": 1, "missing": "", "queries": [""]}]}`;

const Reply = z.object({
  gaps: lenientArray(z.object({ subQuestion: lenientInt, missing: lenientString, queries: lenientStrings })),
});

export async function findGaps(bound: BoundModel, task: GapsTask, promptContext: PromptContext): Promise<Gap[]> {
  const user = (room: number): string => describeTask(task, promptContext, room);
  const { gaps } = await askJson(bound, "research_gaps", Reply, { system: SYSTEM, user, outputTokens: 500 });
  const known = new Set(task.map.subQuestions.map(({ id }) => id));
  return gaps.slice(0, MAX_GAPS).map(({ subQuestion, missing, queries }) => ({
    subQuestion: known.has(subQuestion) ? subQuestion : 1,
    missing: shorten(missing, 300),
    queries: uniqueLines(queries, 2),
  }));
}

function describeTask(
  { map, sources, triedQueries, weak }: GapsTask,
  { today, searched }: PromptContext,
  room: number,
): string {
  const tried = takeWithin(triedQueries.toReversed(), room / 8, (query) => query);
  const brief = [
    `Today is ${today}. Queries go to ${searched}. The report's language: ${languageName(map.language)}.`,
    describePlan(map),
    `Already tried: ${tried.join(" | ") || "nothing"}`,
    weak &&
      'The evidence is thin. Even where a sub-question is answered, add a gap with "missing": "" and queries in other words.',
  ]
    .filter(Boolean)
    .join("\n\n");

  const bySubQuestion = map.subQuestions.map(({ id }) =>
    // The latest sources first: they were read to fill the last gaps.
    interleave(
      sources
        .toSorted((a, b) => b.round - a.round)
        .map(({ source, notes }) =>
          notes.facts
            .filter((fact) => fact.subQuestion === id)
            .map((fact) => ({ id, text: `- ${fact.statement} [${source.id}]` })),
        ),
    ),
  );
  const lackLine = describeLacks(sources, room / 16);
  const left = room - estimateTokens(brief + lackLine.join("")) - OVERHEAD_TOKENS - 20 * map.subQuestions.length;
  const shown = takeWithin(interleave(bySubQuestion), Math.min(FINDINGS_TOKENS, left), ({ text }) => text);
  const findings = map.subQuestions.flatMap(({ id }, i) => {
    const own = shown.filter((finding) => finding.id === id).map(({ text }) => text);
    const all = bySubQuestion[i]?.length ?? 0;
    return [`On ${id} (${own.length < all ? `${own.length} of ${all}` : all} findings):`, ...own];
  });
  return `${brief}\n\n${fenceUntrusted([...findings, ...lackLine].join("\n"))}`;
}

/** What the latest pages were expected to say but did not. Earlier rounds' lacks have been searched for. */
function describeLacks(sources: GapsTask["sources"], tokens: number): string[] {
  const latest = Math.max(...sources.map(({ round }) => round));
  const lacks = sources.flatMap(({ round, notes }) => (round === latest ? notes.missing : []));
  const shown = takeWithin(uniqueLines(lacks, 8), tokens, (text) => text);
  return shown.length > 0 ? [`Single sources left out: ${shown.join("; ")}`] : [];
}
