import { splitClaims } from "./split-claims.js";

export function parseReport(markdown: string): { claims: { text: string; urls: string[] }[] } {
  const urlsIn = (text: string): string[] => text.match(/https?:\/\/[^\s)>]+/g) ?? [];
  return {
    claims: splitClaims(markdown).map(({ text, span }) => ({
      text,
      urls: urlsIn(markdown.slice(span.start, span.end)),
    })),
  };
}
