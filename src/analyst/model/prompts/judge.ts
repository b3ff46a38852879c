import { z } from "zod";
import type { Judge } from "../../../evidence/check-claims.js";
import { askJson } from "../../../llm/ask.js";
import type { BoundModel } from "../../../llm/call-model.js";
import { fenceUntrusted } from "../../../text/fence.js";
import { shorten } from "../../../text/format.js";
import { lenientArray, lenientInt, lenientString } from "./reply-fields.js";
import { clip, estimateFenced, OVERHEAD_TOKENS, UNTRUSTED } from "./shared.js";

export type Case = Parameters<Judge>[0][number];
export type Ruling = Awaited<ReturnType<Judge>>[number];

const SYSTEM = `You check claims against passages from the sources that they cite. Judge each claim only by the passages listed for it, never by what you know. ${UNTRUSTED}

- supported: the passages state all of it, or it follows plainly from them. Other wording or another language is fine. For advice, judge the facts that it rests on.
- partial: they state some of it, but not a figure, name, condition or degree of certainty that it adds.
- contradicted: they state something that cannot be true together with it.
- unsupported: they do not say.
- remark: it states nothing about the subject, being a transition or a comment on the report and its sources.

passage: the number of the one that decides. quote: the few words in it that decide, copied exactly. reason: unless supported, one short sentence on what is missing or differs.

Reply with JSON only, with an entry for every claim:
{"rulings": [{"claim": 1, "passage": 1, "quote": "", "verdict": "supported", "reason": ""}]}`;

const Reply = z.object({
  rulings: lenientArray(
    z.object({
      claim: z.coerce.number().int(),
      passage: lenientInt,
      quote: lenientString,
      verdict: z.enum(["supported", "partial", "contradicted", "unsupported", "remark"]),
      reason: lenientString,
    }),
  ),
});

/** One ruling for each case, in order; undefined where the model gave none. */
export async function judgeCases(bound: BoundModel, cases: Case[]): Promise<Ruling[]> {
  // Neighbouring claims often rest on the same passage, which is then sent once.
  const texts = [...new Set(cases.flatMap(({ passages }) => passages.map(({ text }) => text)))];
  const claims = cases.map(({ claim, passages }, i) => {
    const numbers = passages.map(({ text }) => texts.indexOf(text) + 1);
    return `Claim ${i + 1} (passages ${numbers.join(", ")}): ${shorten(claim, 1500)}`;
  });
  const user = (room: number): string => {
    // Several cases that do not fit are split by the caller; a single one has to be trimmed.
    const share = Math.floor((room - OVERHEAD_TOKENS - estimateFenced(claims.join("\n"))) / texts.length) - 10;
    const shown = texts.map((text) => shorten(text, 4000)).map((text) => (cases.length > 1 ? text : clip(text, share)));
    return fenceUntrusted([...shown.map((text, i) => `Passage ${i + 1}: ${text}`), "", ...claims].join("\n"));
  };
  const outputTokens = 100 + 90 * cases.length;
  const { rulings } = await askJson(bound, "claim_rulings", Reply, { system: SYSTEM, user, outputTokens });

  return cases.map(({ passages }, i) => {
    const ruling = rulings.find(({ claim }) => claim === i + 1);
    const decisive = passages.find(({ text }) => text === texts[(ruling?.passage ?? 0) - 1]) ?? passages[0];
    if (!ruling || !decisive) return undefined;
    return {
      verdict: ruling.verdict,
      sourceId: decisive.sourceId,
      quote: ruling.quote,
      reason: shorten(ruling.reason, 300),
    };
  });
}
