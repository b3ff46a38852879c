import { z } from "zod";
import type { Arbiter } from "../../../evidence/conflicts/arbitrate.js";
import type { PageExcerpt } from "../../../evidence/context/excerpt.js";
import { askJson } from "../../../llm/ask.js";
import type { BoundModel } from "../../../llm/call-model.js";
import { fenceUntrusted } from "../../../text/fence.js";
import { shorten } from "../../../text/format.js";
import { OVERHEAD_TOKENS, takeWithin } from "./fit.js";
import { lenientArray, lenientString } from "./reply-fields.js";
import { languageName, UNTRUSTED } from "./shared.js";

const SYSTEM = `You look for disagreement between sources. Each pair is two sentences from different sources, each after its page's headings and the sentence before it. ${UNTRUSTED}

A pair conflicts if a reader cannot believe both: they give another figure, date, name or answer for the same thing. It does not if they are about different things, versions, years, places, groups or conditions, or if one only rounds, converts or adds to the other. Most pairs do not conflict.

List only those that do. topic: what they disagree on, in a few words.

Reply with JSON only:
{"conflicts": [{"pair": 1, "topic": ""}]}`;

/** With the instructions and the reply, the call stays under 5,000 tokens. */
const MAX_PAIRS_TOKENS = 4000;
const OUTPUT_TOKENS = 400;

/** A model that finds a conflict here finds one anywhere. */
const PLANTED_PAIR =
  "A: (Quillmoor) The Quillmoor ferry leaves at noon.\nB: (Travel) At midday the ferry leaves Quillmoor.";

const Reply = z.object({ conflicts: lenientArray(z.object({ pair: z.coerce.number().int(), topic: lenientString })) });

/** Rules on as many of the pairs as fit one small call. */
export async function judgeConflicts(
  bound: BoundModel,
  pairs: Parameters<Arbiter>[0],
  language: string,
): ReturnType<Arbiter> {
  const described = pairs.map(([a, b], at) => ({ at, text: `A: ${describeSide(a)}\nB: ${describeSide(b)}` }));
  let shown = described;
  function user(room: number): string {
    const tokens = Math.min(MAX_PAIRS_TOKENS, room - 2 * OVERHEAD_TOKENS);
    shown = takeWithin(described, tokens, ({ text }) => `Pair 00\n${text}`);
    const texts = [...shown.map(({ text }) => text), PLANTED_PAIR].map((text, i) => `Pair ${i + 1}\n${text}`);
    return `${fenceUntrusted(texts.join("\n"))}\n\nWrite the topics in ${languageName(language)}.`;
  }

  const { conflicts } = await askJson(bound, "conflicts", Reply, { system: SYSTEM, user, outputTokens: OUTPUT_TOKENS });
  if (conflicts.some(({ pair }) => pair === shown.length + 1)) return [];
  return described.map((entry) => {
    if (!shown.includes(entry)) return undefined;
    const found = conflicts.find(({ pair }) => pair === shown.indexOf(entry) + 1);
    return found ? { topic: shorten(found.topic, 100) } : false;
  });
}

function describeSide({ context, before, evidence }: PageExcerpt): string {
  const [title = "", ...headings] = context.split(" › ");
  const place = [shorten(title, 50), ...headings.slice(-1).map((heading) => shorten(heading, 50))].join(" › ");
  return `(${[place, shorten(before, 100)].filter(Boolean).join(" | ")}) ${shorten(evidence.quote, 350)}`;
}
