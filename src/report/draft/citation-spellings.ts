const NAME = "(?:sources?|refs?|references?|cite|citation|docs?|quellen?|fuentes?|nguồn|来源|出典|資料)";
const ID = String.raw`(?:(?:${NAME}|s)[ .:：_-]{0,2})?[#^]?\d{1,4}`;
const LOCATOR = String.raw`(?:[,:] ?(?:pp?\.|pages?|§) ?\d{1,4}(?:[-–]\d{1,4})?|(?::\d{1,3})?†[^\]】]{0,60})`;
const JOINT = " ?(?:, and|[-–—,;，、；&]|and) ?";
const LIST = `${ID}${LOCATOR}?(?:${JOINT}${ID}${LOCATOR}?){0,30}`;

/** Every way in which writers cite by number: `[1, 2]`, `[1-3]`, `【2】`, `[[2]]`, `[^2]`, `(Source 2)` … */
export const CITATION = new RegExp(
  String.raw`\[\[${LIST}\]\]|[\[【［〔] ?${LIST} ?[\]】］〕]|[(（](?=${NAME})${LIST}[)）]`,
  "giu",
);
const LOCATORS = new RegExp(LOCATOR, "giu");
const MAX_RANGE_LENGTH = 50;

/** The numbers that a citation names, and those that its ranges only pass over. */
export function numbersIn(citation: string): { named: number[]; all: number[] } {
  const named: number[] = [];
  const all: number[] = [];
  for (const [, from, to = from] of citation.replace(LOCATORS, "").matchAll(/(\d+)(?: ?[-–—] ?(\d+))?/g)) {
    const [first, last] = [Number(from), Number(to)];
    const isRange = last > first && last - first <= MAX_RANGE_LENGTH;
    named.push(first, last);
    all.push(...(isRange ? Array.from({ length: last - first + 1 }, (_, i) => first + i) : [first, last]));
  }
  return { named: [...new Set(named)], all: [...new Set(all)] };
}

/** Whether the whole of a link's text is a citation, with or without its brackets. */
export function asCitation(text: string): string | undefined {
  return [text, `[${text}]`].find((form) => form.match(CITATION)?.[0] === form);
}
