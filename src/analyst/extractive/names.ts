import { STOP_WORDS } from "../../text/language.js";
import { terms } from "../../text/terms.js";

const CAPITALISED = String.raw`\p{Lu}(?:(?:rs?|t)?\.(?:\p{Lu}\.){0,4}|[\p{L}\p{M}\p{N}_]{0,40}(?:[-–'’&](?!s\b)[\p{L}\p{N}]{1,30}){0,3})`;
const JOINT = "(?:of the|of|for|de|del|da|di|du|la|le|van|von|der|ap|al|bin|the|&|v\\.) ";
const NAME = new RegExp(
  String.raw`["“]\s?(\p{Lu}[^"“”]{1,60})["”]|(?<![\p{L}\p{N}_])${CAPITALISED}(?: (?:${JOINT})?${CAPITALISED}){0,7}`,
  "gu",
);
const CALENDAR =
  /^(?:January|February|March|April|May|June|July|August|September|October|November|December|\w{3,6}day)$/;

/** The proper names and quoted titles of a text, in order. */
export function findNames(text: string): string[] {
  const found = [...text.matchAll(NAME)].map(([name, quoted]) => quoted?.replace(/[.,]$/, "") ?? trimmed(name));
  return [...new Set(found)].filter(
    (name) => name.length > 1 && !CALENDAR.test(name) && !/^(?:[IVX]+|[JS]r\.?)$/.test(name) && terms(name).length > 0,
  );
}

/** A sentence's first word has a capital whether or not it belongs to the name that follows. */
function trimmed(name: string): string {
  const words = name.split(" ");
  const first = words.findIndex((word) => /^[A-Z]{2,}$/.test(word) || !isGrammar(word.toLowerCase()));
  return first < 0 ? "" : words.slice(first).join(" ");
}

function isGrammar(word: string): boolean {
  return (
    STOP_WORDS.has(word) || /^(?:however|although|though|since|despite|besides|among|according|following)$/.test(word)
  );
}

/** As "Russian" is in "a Russian lawyer". */
export function isAdjective(name: string, sentence: string): boolean {
  const after = sentence.slice(sentence.indexOf(name) + name.length);
  return /^\p{L}+(?:an|ish|ese|ch|ic)$/u.test(name) && /^(?:[-:]| (?!(?:and|in|is|was|on|to) )\p{Ll})/u.test(after);
}

/** What a page is about: its title without numbering, site name or a qualifier such as "(film)". */
export function subjectOf(title: string): string {
  const [subject = ""] = withoutClass(title).split(/ [|–—-] | \(|, /);
  return subject;
}

export function withoutClass(heading: string): string {
  return withoutNumbering(heading).replace(/^(?:Class|Interface|Module): /, "");
}

export function withoutNumbering(heading: string): string {
  return heading.replace(
    /^(?:(?:Chapter|Kapitel|Appendix|Part)\s)?(?:\d+|[A-Z])(?:\.\d+)*\.\s+|^\d+(?:\.\d+)+\s+|^第\s?\d+\s?章\s*|^Example(?: \d+)? ?[-–:] /,
    "",
  );
}

/** A heading that any page might have. */
export function isGeneric(heading: string): boolean {
  return /^(?:notes|description|overview|introduction|synopsis|usage|parameters|options|examples?(?: \d+)?):?$/i.test(
    withoutNumbering(heading),
  );
}

/** A page titled "Introduction" says in its address what it introduces. */
export function tellingTitle({ title, url }: { title: string; url: string }): string {
  if (!isGeneric(title)) return title;
  const words =
    URL.parse(url)
      ?.pathname.replace(/\.\w+$/, "")
      .split("/")
      .findLast(Boolean)
      ?.split(/[-_]/) ?? [];
  return words.filter((word) => !/^(?:intro|index)/i.test(word) && !isGeneric(word)).join(" ") || title;
}

/** A text as a row of terms, in which one phrase is found in another with `includes`. */
export function phraseOf(text: string): string {
  return ` ${terms(text).join(" ")} `;
}

export function mentions(phrase: string, name: string): boolean {
  const wanted = phraseOf(name);
  return wanted.trim() !== "" && phrase.includes(wanted);
}
