import type { WrongClaim } from "../state/feedback.js";
import type { SavedClaim } from "../state/notebook.js";

/** Fewer letters than this occur in too many sentences to say that one repeats another. */
const MIN_PART_LENGTH = 24;

/** A passage shares a claim's fault only if it says the same. Otherwise the writer erred, and the passage may be right. */
export function faultyEvidence({ verdict, evidence }: SavedClaim): SavedClaim["evidence"] {
  return verdict === "supported" ? evidence : [];
}

export function asWrongClaim(claim: SavedClaim): WrongClaim {
  return { text: claim.text, quotes: faultyEvidence(claim).map(({ quote }) => quote) };
}

/** Tells whether a text is, holds or is part of a wrong claim or of a passage behind one. */
export function wrongnessTest(claims: WrongClaim[]): (text: string) => boolean {
  const barred = [...new Set(claims.flatMap(({ text, quotes }) => [text, ...quotes]).map(wordingOf))];
  const holds = (whole: string, part: string): boolean => part.length >= MIN_PART_LENGTH && whole.includes(part);
  return (text) => {
    const wording = wordingOf(text);
    if (!wording.trim()) return false;
    return barred.some((wrong) => wrong === wording || holds(wording, wrong) || holds(wrong, wording));
  };
}

/** The words alone, each between spaces. In scripts written without spaces every character is one. */
function wordingOf(text: string): string {
  const spaced = text.normalize("NFKC").replace(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/gu, " $& ");
  return ` ${(spaced.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).join(" ")} `;
}
