import { guessLanguage } from "../../text/language.js";

/** A text's language. In a short one English and Dutch may tie, as on "is"; English is the likelier. */
export function languageOf(text: string): string | undefined {
  return guessLanguage(text) ?? (/\b(?:is|are|the|of|has|have|and)\b/.test(text) ? "en" : undefined);
}
