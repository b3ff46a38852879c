import { SourceboundError } from "./errors.js";

export const LONGEST_QUESTION = 10_000;

export function parseQuestion(given: unknown): string {
  const question = typeof given === "string" ? given.trim() : "";
  if (!question) throw new SourceboundError("usage", 'The question is empty. Ask one, such as "What causes tides?"');
  if (question.length <= LONGEST_QUESTION) return question;
  const limit = LONGEST_QUESTION.toLocaleString("en");
  throw new SourceboundError(
    "usage",
    `The question is over ${limit} characters long. Shorten it, and pass documents with --docs.`,
  );
}
