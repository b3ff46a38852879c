import { decodeHTML } from "entities";

const BLOCK_END = /<jats:title>Abstract<\/jats:title>|<\/(?:jats:)?(?:p|title|sec)>|<br ?\/?>/gi;
const HEADING = /<h\d>([^<>]{0,200})<\/h\d>/gi;
const RAISED = /<(?:jats:)?sup>([^<>]{1,40})<\/(?:jats:)?sup>/gi;
/** Only what is shaped like a tag: in "p<n and m>2", the middle is text. */
const TAG = /<\/?[a-z][\w:-]*(?:\s+[\w:-]+=(?:"[^"<>]*"|'[^'<>]*'|[^\s<>"']+))*\s*\/?>/gi;
const [PLAIN, SUPERSCRIPT] = ["0123456789+-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻"];

/** A title or abstract without its JATS or HTML tags. An exponent stays raised, or 10⁷ would read as 107. */
export function untagged(marked: string): string {
  const text = marked
    .replace(BLOCK_END, " ")
    .replace(HEADING, " $1: ")
    .replace(RAISED, (_, raised: string) => superscript(decodeHTML(raised)));
  return decodeHTML(text.replace(TAG, "")).replace(/\s+/g, " ").trim();
}

function superscript(text: string): string {
  if (/^[\d+−-]+$/.test(text)) return text.replace(/./g, (character) => SUPERSCRIPT.charAt(PLAIN.indexOf(character)));
  return /\d/.test(text) ? `^(${text})` : text;
}
