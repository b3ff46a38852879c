// Fields of a model's reply. Each forgives what a small model gets wrong, unless the reply is useless without it.

import { z } from "zod";
import { shorten } from "../../../text/format.js";

export const lenientString = z.string().catch("");
export const lenientInt = z.coerce.number().int().catch(1);
export const lenientFlag = z.boolean().catch(false);

export function lenientArray<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  // One broken entry, such as the last of a reply that was cut short, does not cost the others.
  const sound = (value: unknown): unknown =>
    Array.isArray(value) ? value.filter((e) => item.safeParse(e).success) : value;
  return z.preprocess(sound, z.array(item));
}

export const lenientInts = lenientArray(z.coerce.number().int()).catch([]);
export const lenientStrings = lenientArray(z.string()).catch([]);

export function uniqueLines(lines: string[], most: number): string[] {
  return [...new Set(lines.map((line) => shorten(line, 300)).filter(Boolean))].slice(0, most);
}
