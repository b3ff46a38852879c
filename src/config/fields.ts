// Kinds of value that settings take. Each also accepts its spelling as text, as flags and the environment give it.
import { z } from "zod";

const SECONDS_IN = { ms: 0.001, s: 1, m: 60, h: 3600, d: 86_400 } as const;

function numberFromText(value: unknown): unknown {
  return typeof value === "string" && /^-?\$?[\d_]*\.?\d+(e-?\d+)?$/i.test(value.trim())
    ? Number(value.replace(/[$_]/g, ""))
    : value;
}

export function count(min: number, max: number): z.ZodType<number, unknown> {
  const error = `a whole number from ${min} to ${max.toLocaleString("en")}`;
  return z.preprocess(numberFromText, z.int({ error }).min(min, { error }).max(max, { error }));
}

const DOLLARS = { error: "an amount in dollars, such as 0.50" };
export const dollars = z.preprocess(numberFromText, z.number(DOLLARS).min(0, DOLLARS));

const DURATION = { error: "a time such as 90s, 5m or 2h" };
/** In seconds. */
export const duration = z.preprocess((value) => {
  const match = typeof value === "string" ? /^(\d*\.?\d+)\s*(ms|s|m|h|d)?$/.exec(value.trim()) : null;
  return match ? Number(match[1]) * SECONDS_IN[(match[2] ?? "s") as keyof typeof SECONDS_IN] : value;
}, z.number(DURATION).positive(DURATION));

export const toggle = z.preprocess(
  (value) => (typeof value === "string" ? (z.stringbool().safeParse(value).data ?? value) : value),
  z.boolean({ error: "true or false" }),
);

export const name = z.string({ error: "text" }).trim().min(1, { error: "text that is not empty" });

/** Safe in a path, an address and a command line. */
export const identifier = z.string({ error: "text" }).regex(/^[\p{L}\p{N}][\p{L}\p{N}._-]{0,79}$/u, {
  error: "a name of at most 80 letters, digits, dots, dashes or underscores",
});

export const webAddress = z.url({ protocol: /^https?$/, error: "an address that starts with http:// or https://" });

const DOMAIN = { error: "a domain such as example.org" };
const HOST = /^([\w-]{1,63}(\.[\w-]{1,63})*|\[[\da-f:]+\])$/;
export const domain = z.preprocess(
  (value) => {
    if (typeof value !== "string") return value;
    const bare = value.trim().replace(/^(https?:\/\/)?(\*?\.)?/i, "");
    // Parsing would drop all before an @ or after a space in the path, and make an IP address of a bare number.
    if (/\s|^[^/]*@|^\d+$|^[\w+-]+:\/\//.test(bare)) return "";
    return URL.parse(`http://${bare}`)?.hostname.replace(/\.$/, "") ?? "";
  },
  z.string(DOMAIN).regex(HOST, DOMAIN),
);

/** As YYYY-MM-DD. */
export const day = z.preprocess(
  (value) => {
    if (value instanceof Date) return value.toISOString().slice(0, 10);
    const text = String(value);
    return /^\d{4}(-\d\d)?$/.test(text) ? `${text}-01-01`.slice(0, 10) : value;
  },
  z.iso.date({ error: "a date such as 2025, 2025-06 or 2025-06-30" }),
);

const PRICE = { error: "dollars per million input and output tokens, such as 2,10" };
export const price = z.preprocess(
  (value) => (typeof value === "string" ? value.split(",").map(numberFromText) : value),
  z.tuple([z.number(PRICE).min(0, PRICE), z.number(PRICE).min(0, PRICE)], PRICE),
);

export function listOf<T>(item: z.ZodType<T>): z.ZodType<T[], unknown> {
  // No domain holds a comma, where a path or an address may.
  const split = item === (domain as z.ZodType) ? splitAtCommas : (value: unknown): unknown[] => [value];
  return z.preprocess((value) => [value].flat().flatMap(split), z.array(item).max(1000));
}

function splitAtCommas(value: unknown): unknown[] {
  const parts = typeof value === "string" ? value.split(",").filter((part) => part.trim()) : [];
  return parts.length > 0 ? parts : [value];
}
