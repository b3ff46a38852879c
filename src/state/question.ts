import { SourceboundError } from "../common/errors.js";

export const MAX_QUESTION_LENGTH = 10_000;

export function parseQuestion(given: unknown): string {
  const question = typeof given === "string" ? given.trim() : "";
  if (!question) throw new SourceboundError("usage", 'The question is empty. Ask one, such as "What causes tides?"');
  if (question.length <= MAX_QUESTION_LENGTH) return question;
  const limit = MAX_QUESTION_LENGTH.toLocaleString("en");
  throw new SourceboundError(
    "usage",
    `The question is over ${limit} characters long. Shorten it, and pass documents with --docs.`,
  );
}
