import { jsonrepair } from "jsonrepair";

const MAX_STARTS = 8;

/** Each object that a reply may mean, mended where need be: amid prose, in a fence, in Python's spelling, or left open. */
export function* objectsIn(text: string, { mendEnd = true } = {}): Generator<unknown> {
  let start = text.indexOf("{");
  for (let tried = 0; start >= 0 && tried < MAX_STARTS; tried++) {
    const end = endOfObject(text, start);
    const candidate = end ? text.slice(start, end) : text.slice(start).replace(/\s*```\s*$/, "");
    try {
      if (end || mendEnd) yield JSON.parse(jsonrepair(candidate));
    } catch {
      // Braces in the prose around it; the next may be the object.
    }
    // What stands inside an object is never the reply, but an unclosed brace may have been prose.
    if (!end && /^\{\s*["']/.test(candidate)) return;
    start = text.indexOf("{", end ?? start + 1);
  }
}

function endOfObject(text: string, start: number): number | undefined {
  let depth = 0;
  let quote: string | undefined;
  for (let i = start; i < text.length; i++) {
    const character = text[i];
    if (quote) {
      if (character === "\\") i++;
      else if (character === quote) quote = undefined;
    } else if (character === '"' || character === "'") quote = character;
    else if (character === "{") depth++;
    else if (character === "}" && --depth === 0) return i + 1;
  }
  return undefined;
}
