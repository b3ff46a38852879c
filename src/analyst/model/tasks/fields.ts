// Fields of a model's reply. Each forgives what a small model gets wrong, unless the reply is useless without it.
import { z } from "zod";

export const words = z.string().catch("");
export const whole = z.coerce.number().int().catch(1);
export const fraction = z.coerce.number().catch(0.5);

export function listOf<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  // One broken entry, such as the last of a reply that was cut short, does not cost the others.
  const sound = (value: unknown): unknown =>
    Array.isArray(value) ? value.filter((e) => item.safeParse(e).success) : value;
  return z.preprocess(sound, z.array(item));
}

export const phrases = listOf(z.string()).catch([]);

export function oneLine(text: string, most = 300): string {
  return [...text.replace(/[\s\p{Cc}]+/gu, " ").trim()].slice(0, most).join("");
}

export function tidy(lines: string[], most: number): string[] {
  return [...new Set(lines.map((line) => oneLine(line)).filter(Boolean))].slice(0, most);
}

export function clamp(share: number): number {
  return Math.min(1, Math.max(0, share));
}
