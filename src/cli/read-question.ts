import { SourceboundError } from "../common/errors.js";
import { MAX_QUESTION_LENGTH, parseQuestion } from "../state/question.js";
import { commandLine } from "./invocation.js";

/** More than the longest question takes in any encoding. */
const MAX_BYTES = 8 * MAX_QUESTION_LENGTH;

/** The words as a question. With none, or a lone dash, it is what is piped in. Undefined when nothing is. */
export async function readQuestion(words: string[]): Promise<string | undefined> {
  // Input beside a question is left alone: in a shell loop it holds the next questions.
  if (words.length > 0 && words.join(" ") !== "-") return parseQuestion(words.join(" "));
  if (process.stdin.isTTY) return undefined;
  const { decodeText } = await import("../text/decode.js");
  const { text } = decodeText(await readInput());
  if (/[\0-\b]/.test(text) || text.startsWith("%PDF-")) {
    const wayOut = `To ask about a document: ${commandLine("QUESTION", "--docs", "FILE")}`;
    throw new SourceboundError("usage", `What was piped in is not plain text. ${wayOut}`);
  }
  return text.trim() ? parseQuestion(text) : undefined;
}

/** It stops early, since a pipe may never end. */
async function readInput(): Promise<Buffer> {
  let input = Buffer.alloc(0);
  for await (const chunk of process.stdin) {
    input = Buffer.concat([input, chunk]);
    if (input.length > MAX_BYTES) break;
  }
  return input;
}
