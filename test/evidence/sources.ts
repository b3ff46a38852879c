import { checkClaims } from "../../src/evidence/check-claims.js";
import { prepareSource, type SourceInput } from "../../src/evidence/source-text.js";

export function source(markdown: string, id = 1, more: Partial<SourceInput> = {}) {
  return prepareSource({ id, url: `https://site${id}.example/page`, title: "", markdown, ...more });
}

/** Checks a claim that cites every one of the pages. */
export async function check(text: string, ...pages: string[]) {
  const sources = pages.map((page, i) => source(page, i + 1));
  const [result] = await checkClaims([{ text, sourceIds: sources.map(({ id }) => id) }], sources);
  return result;
}
