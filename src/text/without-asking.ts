import { terms } from "./terms.js";

/** Words that make a sentence a question or a request, and say nothing of its subject. */
const ASKING =
  /\b(?:(?<=how )(?:many|much|often)|please|tell me|find out|(?:want|need|like) to know|is there a way)\b/gi;

/** For matching words. What is left is no sentence, so meaning is matched with the question as it was asked. */
export function withoutAsking(question: string): string {
  const rest = question.replace(ASKING, "").replace(/\s+/g, " ").trim();
  return terms(rest).length > 0 ? rest : question;
}
