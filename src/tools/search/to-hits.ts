import { decodeHTML } from "entities";
import type { Hit, Publication } from "../../state/document.js";
import { isoDate } from "./dates.js";
import type { RawHit } from "./provider.js";

const MAX_RESULTS = 1000;
const TITLE_LENGTH = 300;
const SNIPPET_LENGTH = 1000;
// Only what services mark matches with: `Vec<T>` in a snippet is text.
const HIGHLIGHT = /<\/?(?:b|i|em|strong|mark|span)(?:\s[^<>]{0,200})?>/gi;

/** A provider's results as short plain text. Only a web address passes, so no service can point us at a local file. */
export function toHits(found: RawHit[], provider: string): Hit[] {
  return found.slice(0, MAX_RESULTS).flatMap(({ url, title, snippet, date, publication, content, chunks }) => {
    if (content === undefined && !chunks && !/^https?:\/\//i.test(url)) return [];
    const known = { published: date ? isoDate(date) : undefined, ...publication };
    const facts = Object.entries(known).filter(([, value]) => value !== undefined);
    return {
      url,
      title: tidy(title, TITLE_LENGTH),
      snippet: tidy(snippet, SNIPPET_LENGTH),
      provider,
      ...(facts.length > 0 && { publication: Object.fromEntries(facts) as Publication }),
      ...(content !== undefined && { content }),
      ...(chunks && { chunks }),
    };
  });
}

function tidy(text: string | null | undefined, length: number): string {
  const plain = decodeHTML((text ?? "").slice(0, length * 4).replace(HIGHLIGHT, ""));
  return plain
    .slice(0, length)
    .replace(/[\s\p{Cc}\p{Cs}]+/gu, " ")
    .trim();
}
