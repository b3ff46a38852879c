import leven from "leven";
import type { z } from "zod";
import { SourceboundError } from "../common/errors.js";

const SECRET = /apiKey|databaseUrl|proxy|baseUrl|endpoint|modelHeader/;

export function kebabCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** The known name that `typed` is probably a slip for. */
export function likelyMeant(typed: string, known: string[]): string | undefined {
  const letters = (word: string): string => [...word.toLowerCase()].sort().join("");
  // Two letters that changed places count as two edits, but are one slip.
  const mostEdits = (name: string): number => (typed.length > 5 || letters(name) === letters(typed) ? 2 : 1);
  return known.find((name) => leven(name.toLowerCase(), typed.toLowerCase()) <= mostEdits(name));
}

/**
 * Checks the values from one place, and returns only those that were given.
 * `spell` names a setting as that place does, so that an error points at what the user typed.
 */
export function parseGiven<Schema extends z.ZodObject>(
  schema: Schema,
  given: Record<string, unknown>,
  spell: (name: string) => string,
): Partial<z.infer<Schema>> {
  const parsed: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined || value === null) continue;
    const field: z.ZodType | undefined = Object.hasOwn(schema.shape, name) ? schema.shape[name] : undefined;
    if (!field) {
      const meant = likelyMeant(name, Object.keys(schema.shape));
      const hint = meant ? `Did you mean ${spell(meant)}?` : "docs/settings.md lists them all.";
      throw new SourceboundError("usage", `${spell(name)} is not a setting. ${hint}`);
    }
    const { data, error } = field.safeParse(value);
    if (error) throw new SourceboundError("usage", describeInvalid(name, value, error, spell));
    parsed[name] = data;
  }
  return parsed as Partial<z.infer<Schema>>;
}

function describeInvalid(name: string, value: unknown, error: z.ZodError, spell: (name: string) => string): string {
  const { path = [], message = "" } = error.issues[0] ?? {};
  const inner = path.filter((step) => typeof step === "string").join(".");
  const subject = inner ? `${spell(name)} (${inner})` : spell(name);
  // Our own messages name what is wanted; zod's are whole sentences.
  if (/^[A-Z]/.test(message)) return `${subject}: ${message}.`;
  const shown = inner || SECRET.test(name) ? "" : `, not ${JSON.stringify(value)?.slice(0, 80)}`;
  return `${subject} must be ${message}${shown}.`;
}
