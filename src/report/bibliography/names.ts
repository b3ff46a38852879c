import { collapseSpaces } from "../tree/runs.js";

export type Name = { family: string; given: string } | { literal: string };

const ORGANISATION =
  /\b(?:inc|ltd|llc|gmbh|team|group|staff|editors|contributors|foundation|institute|university|organi[sz]ation|agency|association|society|committee|consortium|collaboration|council|department|office|project|news|of|for|and|the)\b|[&\d]/i;
const PARTICLE = /^(?:van|von|de|der|den|del|della|di|da|du|la|le|ter|bin|al)$/;

/** Tells the family name of a person; an organisation stays in one piece. */
export function nameOf(author: string): Name {
  const name = collapseSpaces(author).trim();
  const words = name.split(" ");
  const [family = "", given, ...rest] = name.split(/, ?/);
  if (ORGANISATION.test(name) || words.length > 5 || rest.length > 0) return { literal: name };
  if (family && given) return { family, given };
  if (words.length === 1 || name.includes(",")) return { literal: name };
  // PubMed writes "Smith JA".
  if (/^[A-Z]{1,3}$/.test(words.at(-1) ?? ""))
    return { family: words.slice(0, -1).join(" "), given: words.at(-1) ?? "" };
  const familyStart = words.findIndex((word, i) => i > 0 && (PARTICLE.test(word) || i === words.length - 1));
  return { family: words.slice(familyStart).join(" "), given: words.slice(0, familyStart).join(" ") };
}

export function familyOf(name: Name): string {
  return "literal" in name ? name.literal : name.family;
}
