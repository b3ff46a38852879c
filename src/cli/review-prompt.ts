import { createInterface } from "node:readline/promises";
import { LooseReviewAnswer, type ReviewAnswer, type ReviewRequest } from "../state/review.js";
import { counted, inDollars, shorten } from "../text/format.js";
import { say } from "./terminal.js";

const PLAN_HELP = `Enter approves. Or type:
  edit N TEXT        reword a sub-question
  queries N A; B     replace its queries
  add TEXT           add a sub-question
  drop N…            remove sub-questions
  cancel             end the run
  anything else      a direction in your own words`;

const SOURCES_HELP = `Enter approves. Or type "drop N…", "cancel", or a direction in your own words.`;
const RESERVE_SHOWN = 5;

export function describeReview({ stage, subQuestions, sources, toRead, mostCost, problem }: ReviewRequest): string {
  const plan = subQuestions.flatMap(({ text, queries }, i) => [
    `${i + 1}. ${text}`,
    ...queries.map((query) => `     search: ${query}`),
  ]);
  const found = sources
    .slice(0, toRead + RESERVE_SHOWN)
    .map(({ url, title }, i) => `${i + 1}. ${shorten(title, 80)}${i < toRead ? "" : " (in reserve)"}\n     ${url}`);
  const money = mostCost.usd === null ? "an unknown price" : inDollars(mostCost.usd);
  const cost = `The run can cost at most ${money}${mostCost.tokens > 0 ? `, for ${counted(mostCost.tokens, "token")}` : ""}.`;
  return [
    problem ?? "",
    stage === "plan" ? "The plan:" : "About to read:",
    ...(stage === "plan" ? plan : found),
    cost,
  ].join("\n");
}

/** Asks at the terminal. Undefined means that the person left without deciding. */
export async function promptForReview(request: ReviewRequest, signal: AbortSignal): Promise<ReviewAnswer | undefined> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const left = new AbortController();
  terminal.on("SIGINT", () => left.abort()).on("close", () => left.abort());
  try {
    let shown = request;
    while (true) {
      say(`${describeReview(shown)}\n\n${shown.stage === "plan" ? PLAN_HELP : SOURCES_HELP}`);
      const typed = (await terminal.question("> ", { signal: AbortSignal.any([signal, left.signal]) })).trim();
      const edited = applyEdit(shown, typed);
      if (!edited) return { ...LooseReviewAnswer.parse(typed.slice(0, 2000)), ...changesBetween(request, shown) };
      shown = edited;
    }
  } catch (error) {
    if (left.signal.aborted || signal.aborted) return undefined;
    throw error;
  } finally {
    terminal.close();
  }
}

/** The request with one typed edit made, or undefined when the line is no edit. */
function applyEdit(shown: ReviewRequest, typed: string): ReviewRequest | undefined {
  const { stage, subQuestions, sources } = shown;
  const refuse = (problem: string): ReviewRequest => ({ ...shown, problem });
  const accept = (change: Partial<ReviewRequest>): ReviewRequest => ({ ...shown, ...change, problem: undefined });

  // Taken for a direction, it would be paid for and change the run.
  if (/^(drop|add|(edit|queries)(\s+\d+)?)$/i.test(typed)) return refuse(`"${typed}" needs more after it.`);

  const dropped = /^drop((?:[\s,]+\d+)+)$/i.exec(typed)?.[1]?.match(/\d+/g)?.map(Number);
  const [, verb, number, text = ""] = /^(edit|queries)\s+(\d+)\s+(.+)$/i.exec(typed) ?? [];
  const length = stage === "plan" ? subQuestions.length : sources.length;
  const stray = (dropped ?? (number ? [Number(number)] : [])).find((position) => position < 1 || position > length);
  if (stray !== undefined) return refuse(`There is no number ${stray}.`);

  const isKept = (_: unknown, i: number): boolean => !dropped?.includes(i + 1);
  if (stage === "sources") return dropped && accept({ sources: sources.filter(isKept) });
  if (dropped) {
    const kept = subQuestions.filter(isKept);
    return kept.length > 0
      ? accept({ subQuestions: kept })
      : refuse('A plan needs a sub-question. Type "cancel" to end the run.');
  }

  const added = /^add\s+(.+)$/i.exec(typed)?.[1];
  if (added)
    return accept({
      subQuestions: [...subQuestions, { id: 0, text: added, heading: added, intent: "background", queries: [added] }],
    });
  if (!verb) return undefined;
  const queries = text
    .split(";")
    .map((query) => query.trim())
    .filter(Boolean)
    .slice(0, 10);
  const change = verb.toLowerCase() === "edit" ? { text, heading: text, queries: [text] } : { queries };
  return accept({
    subQuestions: subQuestions.map((part, i) => (i + 1 === Number(number) ? { ...part, ...change } : part)),
  });
}

function changesBetween(before: ReviewRequest, after: ReviewRequest): ReviewAnswer {
  if (after.subQuestions !== before.subQuestions) return { subQuestions: after.subQuestions };
  const drop = before.sources.filter((source) => !after.sources.includes(source)).map(({ url }) => url);
  return drop.length > 0 ? { drop } : {};
}
