import { z } from "zod";
import { uniqueBy } from "../../../common/arrays.js";
import { askJson } from "../../../llm/ask.js";
import type { BoundModel } from "../../../llm/call-model.js";
import type { ResearchPlan } from "../../../state/findings.js";
import { fenceUntrusted } from "../../../text/fence.js";
import { oneLine } from "../../../text/format.js";
import type { Excerpt } from "../../analyst.js";
import { lenientArray } from "./reply-fields.js";
import { describeBrief, describeExcerpts, UNTRUSTED } from "./shared.js";
import { CITING } from "./writing.js";

const SYSTEM = `You mend statements of a research report that a checker doubted. You see each as it is written, the doubt, and more passages than the checker had. ${UNTRUSTED}

Give each statement's new text, in the same language and form; a table row keeps its cells and bars.
- If other passages show it, keep the words and cite those.
- Else change as little as makes it true to the passages: correct it, restore a condition, or drop the part that nothing shows. In a table, let the cell say that the sources do not tell.
- If nothing of use is left, give "".
${CITING}

Reply with JSON only:
{"statements": [{"statement": 1, "text": ""}]}`;

const Reply = z.object({
  statements: lenientArray(z.object({ statement: z.coerce.number().int(), text: z.string() })),
});

export interface Doubt {
  /** As it stands in the draft, with its citations. */
  markdown: string;
  /** Its table's header, or the sentence before it. */
  context: string;
  reason: string;
  excerpts: Excerpt[];
}

/** The new text of each statement, in order: empty to remove it, undefined where the model gave none. */
export async function mendStatements(
  bound: BoundModel,
  { map, doubts }: { map: ResearchPlan; doubts: Doubt[] },
  today: string,
): Promise<(string | undefined)[]> {
  const excerpts = uniqueBy(
    doubts.flatMap((doubt) => doubt.excerpts),
    ({ id }) => id,
  );
  const statements = doubts.flatMap(({ markdown, context, reason }, i) => [
    `Statement ${i + 1}: ${oneLine(markdown)}`,
    ...(context ? [`  It stands after: ${context}`] : []),
    `  Doubt: ${reason}`,
  ]);
  const user = (room: number): string =>
    `${describeBrief(map, today, room)}\n\n${fenceUntrusted([describeExcerpts(excerpts), "", ...statements].join("\n"))}`;
  const outputTokens = doubts.reduce((sum, { markdown }) => sum + 60 + Math.ceil(Buffer.byteLength(markdown) / 2), 100);
  const reply = await askJson(bound, "mended_statements", Reply, { system: SYSTEM, user, outputTokens });
  return doubts.map((_, i) => reply.statements.find(({ statement }) => statement === i + 1)?.text);
}
