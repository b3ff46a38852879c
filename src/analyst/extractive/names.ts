import { guessLanguage, STOP_WORDS } from "../../text/language.js";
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
  const first = words.findIndex((word) => /^[A-Z]{2,}$/.test(word) || !STOP_WORDS.has(word.toLowerCase()));
  return first < 0 ? "" : words.slice(first).join(" ");
}

/** One word may have its capital for opening the sentence, or be an adjective, as in "a Russian lawyer". */
export function isDoubtfulName(name: string, sentence: string): boolean {
  const at = sentence.indexOf(name);
  if (at === 0) return /^\p{Lu}\p{Ll}+$/u.test(name);
  const after = sentence.slice(at + name.length);
  return /^\p{L}+(?:an|ish|ese|ch|ic)$/u.test(name) && /^(?:-| (?!(?:and|in|is|was|on|to) )\p{Ll})/u.test(after);
}

/** The names in an English question. Other languages give capitals to other words, or have none. */
export function namesAskedOf(question: string): string[] {
  if ((guessLanguage(question) ?? "en") !== "en") return [];
  return findNames(question).filter((name) => !isDoubtfulName(name, question));
}

/** What a page is about: its title without numbering, site name or a qualifier such as "(film)". */
export function subjectOf(title: string): string {
  return withoutNumbering(title).split(/ [|–—-] | \(|, /)[0] ?? "";
}

export function withoutNumbering(heading: string): string {
  return heading.replace(/^(?:\p{L}+\s)?(?:\d+|[A-Z])(?:\.\d+)*\.\s+|^\d+(?:\.\d+)+\s+/u, "");
}

export function mentions(text: string, name: string): boolean {
  const wanted = terms(name).join(" ");
  return wanted !== "" && ` ${terms(text).join(" ")} `.includes(` ${wanted} `);
}
