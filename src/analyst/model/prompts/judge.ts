import { z } from "zod";
import { SourceboundError } from "../../../common/errors.js";
import type { JudgeItem, Judgement } from "../../../evidence/judge/judge.js";
import { askJson } from "../../../llm/ask.js";
import type { BoundModel } from "../../../llm/call-model.js";
import { estimateTokens } from "../../../llm/tokens.js";
import type { ResearchPlan } from "../../../state/findings.js";
import { fenceUntrusted } from "../../../text/fence.js";
import { shorten } from "../../../text/format.js";
import { clip, estimateFenced, OVERHEAD_TOKENS } from "./fit.js";
import { lenientArray, lenientInt, lenientString } from "./reply-fields.js";
import { describeBrief, UNTRUSTED } from "./shared.js";

const SYSTEM = `You check claims against passages from their sources. Judge by the passages, never by what you know; what a brief says of the asker's own situation is given. Read each passage under its source, status and heading: words found under "Myth", denied by the next sentence or limited by a condition do not support the bare claim. Read each claim under its section's heading, which may name its subject, version or date. ${UNTRUSTED}

- supported: the passages state all of it. Other wording, a plain explanation of a term, or another language is fine. In a table row check every cell; a cell that gives a reasonable judgement does not count against it.
- inference: it is the writer's own conclusion, judgement or advice; each fact in it is in the passages or the brief, and it reasonably follows.
- partial: it adds or changes a figure, name, scope, cause or degree of certainty ("causes" for "is linked to", "all" for "many", "will" for "may", 70,000 for 73,500), gives to one thing what is said of another, drops a condition that matters, or concludes more than follows.
- contradicted: the passages state something that cannot be true together with it.
- unsupported: they do not say.
- remark: it claims nothing about the subject: a transition, a restatement of the brief, or a comment on the report and what its sources lack.

passage: the number of the one that decides. quote: up to eight of its words that decide, copied exactly, or "". reason: for partial, contradicted or unsupported, one short sentence on what is missing or differs. What code suspects is often wrong: look, then decide.

answering: if there is a brief, the numbers of the claims that themselves give what it asks for, not just something on its subject. Often there is none.

Reply with JSON only, with an entry for every claim:
{"rulings": [{"claim": 1, "passage": 1, "quote": "", "verdict": "", "reason": ""}], "answering": []}`;

/** No passage says this. A judge that passes it passes anything. */
const PLANTED_CLAIM = "This was first proved in 1487 by the Quillmoor Institute, in a study of 91,362 cases.";
const MAX_PASSAGE_LENGTH = 4500;
/** A table keeps its rows. They are indented, so that none can pass for a claim or a passage. */
const LINE_BREAKS = /[\n\v\f\r\u0085\u2028\u2029]+/g;

const Reply = z.object({
  rulings: lenientArray(
    z.object({
      claim: z.coerce.number().int(),
      passage: lenientInt,
      quote: lenientString,
      verdict: z.enum(["supported", "inference", "partial", "contradicted", "unsupported", "remark"]),
      reason: lenientString,
    }),
  ),
  answering: z.array(z.coerce.number()).nullable().catch(null),
});

/** The report that the claims are from, where it is our own. */
export interface JudgeBackground {
  map: ResearchPlan;
  today: string;
}

/** One ruling for each item, in order; undefined where the model gave none. */
export async function judgeCases(
  bound: BoundModel,
  items: JudgeItem[],
  background?: JudgeBackground,
): Promise<(Judgement | undefined)[]> {
  const all: JudgeItem[] = [...items, { claim: PLANTED_CLAIM, passages: items[0]?.passages.slice(0, 1) ?? [] }];
  // Neighbouring claims often rest on the same passage, which is then sent once.
  const texts = [...new Set(items.flatMap(({ passages }) => passages.map(({ text }) => text)))];
  const claims = all.flatMap(({ claim, heading, passages, caution }, i) => {
    const numbers = passages.map(({ text }) => texts.indexOf(text) + 1);
    const line = `Claim ${i + 1} (passages ${numbers.join(", ")}): ${shorten(claim, 2500)}${caution ? ` (Mind: ${caution})` : ""}`;
    return heading && heading !== all[i - 1]?.heading ? [`Section: ${shorten(heading, 150)}`, line] : line;
  });

  function user(room: number): string {
    const brief = background ? `${describeBrief(background.map, background.today, room)}\n\n` : "";
    // Several items that do not fit are split by the caller; a single one has to be trimmed.
    const left = room - OVERHEAD_TOKENS - estimateTokens(brief) - estimateFenced(claims.join("\n"));
    const shown = texts
      .map((text) => (text.length > MAX_PASSAGE_LENGTH ? shorten(text, MAX_PASSAGE_LENGTH) : text))
      .map((text) => (items.length > 1 ? text : clip(text, left / texts.length - 10)));
    return (
      brief +
      fenceUntrusted(
        [...shown.map((text, i) => `Passage ${i + 1}: ${text.replace(LINE_BREAKS, "\n  ")}`), "", ...claims].join("\n"),
      )
    );
  }

  const { rulings, answering } = await askJson(bound, "claim_rulings", Reply, {
    system: SYSTEM,
    user,
    outputTokens: 100 + 80 * all.length,
  });
  const planted = rulings.find(({ claim }) => claim === all.length);
  if (planted?.verdict === "supported" || planted?.verdict === "inference") {
    throw new SourceboundError(
      "unavailable",
      `${bound.connection.model.name} passed a claim that was planted to be false.`,
    );
  }

  return items.map(({ passages }, i) => {
    const ruling = rulings.find(({ claim }) => claim === i + 1);
    const decisive = passages.find(({ text }) => text === texts[(ruling?.passage ?? 0) - 1]) ?? passages[0];
    if (!ruling || !decisive) return undefined;
    return {
      verdict: ruling.verdict,
      sourceId: decisive.sourceId,
      quote: ruling.quote,
      reason: shorten(ruling.reason, 300),
      answers: background && answering ? answering.includes(i + 1) : undefined,
    };
  });
}
