import type { PageContent } from "./content/read-page.js";
import { heightOf } from "./geometry.js";
import { type Line, linesOf, phrasesOf } from "./layout/lines.js";
import { turnedLines } from "./layout/turned.js";

const DOI = /\b10\.\d{4,9}\/[^\s"<>]{1,200}/;
const LABELLED_DOI = new RegExp(
  String.raw`(?:\bdoi:? ?|(?:https?://)?(?:dx\.)?doi\.org/|Digital Object Identifier:? ?)+(${DOI.source})`,
  "i",
);
/** What a publisher prints beside a work's own DOI. */
const IMPRINT =
  /©|\b(?:copyright \d|(?:please )?cite (?:this|as)|to (?:cite|link to) this|how to cite|citation:|(?:received|accepted)(?: on)?:? (?:\d|\w+ \d)|published online|available online \d|(?:this|the) (?:\w+ )?preprint|ISSN|ISBN)|^published as/i;
const CITING =
  /\b(?:see|cf|et al|sources?|according to|based on|reported|notes? on|review of|summary of|comment on|adapted)\b|\((?:19|20)\d\d[a-z]?\)[.,]|^\[?\d{1,3}[\].]? ?\p{Lu}\p{Ll}+,? \p{Lu}\b/iu;
const REFERENCES =
  /^(?:\d\.? )?(?:references?|bibliography|sources?|works cited|further reading|literatur\w*|notes):?$/i;
const MARGIN = 0.12;
const NEARBY_EMS = 3.5;

/** The DOI that the file's fields declare. Its subject may instead name a paper that it is about. */
export function declaredDoi(identifiers: string, subject: string): string | undefined {
  const words = subject.replace(LABELLED_DOI, "").replace(DOI, "");
  const isImprint = !CITING.test(words) && (/\d/.test(words) || !/\p{L}/u.test(words));
  return tidy((DOI.exec(identifiers) ?? (isImprint ? DOI.exec(subject) : undefined))?.[0]);
}

/** The DOI that a first page prints as its own: in its imprint, in its margin, or on a line by itself. */
export function printedDoi(page: PageContent | undefined): string | undefined {
  if (!page) return undefined;
  const lines = linesOf(page.words).flatMap((line) => phrasesOf(line, 2));
  const references = lines.find(({ text }) => REFERENCES.test(text));
  const own = lines.filter((line) => {
    if (!LABELLED_DOI.test(line.text)) return false;
    const near = lines.filter(
      (other) =>
        Math.abs(other.baseline - line.baseline) < NEARBY_EMS * line.size &&
        other.left < line.right &&
        other.right > line.left,
    );
    const inset = Math.min(line.baseline - page.box.top, page.box.bottom - line.baseline);
    const inMargin = inset < MARGIN * heightOf(page.box);
    if (references && line.top > references.top && !inMargin) return false;
    return isOwn(line, near, inMargin);
  });
  const stamps = turnedLines(page.turnedWords);
  const dois = new Set([...own, ...stamps].flatMap(({ text }) => tidy(LABELLED_DOI.exec(text)?.[1]) ?? []));
  return dois.size === 1 ? [...dois][0] : undefined;
}

function isOwn(line: Line, near: Line[], inMargin: boolean): boolean {
  const rest = line.text.replace(LABELLED_DOI, "");
  const upTo = near.filter((other) => other.baseline <= line.baseline);
  if (upTo.some(({ text }) => IMPRINT.test(text))) return true;
  if (upTo.some(({ text }) => CITING.test(text))) return false;
  if (near.some(({ text }) => IMPRINT.test(text))) return true;
  const above = upTo.filter((other) => line.baseline - other.baseline < 1.6 * line.size && other !== line).at(-1);
  const endsSentence = above !== undefined && /(?:[:,(]| \p{Ll}+)$/u.test(above.text) && above.size <= line.size;
  const isProse = (rest.match(/(?<![\p{L}./])\p{Ll}{2,}/gu)?.length ?? 0) > 2;
  return (
    !endsSentence &&
    (inMargin ? !isProse : !/\p{L}{3}/u.test(rest) || (!isProse && /\bvol|\d+\(\d+\)/i.test(rest) && !above))
  );
}

function tidy(doi: string | undefined): string | undefined {
  return doi?.replace(/[.,;)\]]{1,4}$/, "").toLowerCase();
}
