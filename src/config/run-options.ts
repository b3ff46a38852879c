import { z } from "zod";
import { SourceboundError } from "../common/errors.js";
import { shorten } from "../text/format.js";
import { isWithin } from "../text/url.js";
import { parseGiven } from "./parse-settings.js";
import { Ceilings, RunOptions, type Settings } from "./settings.js";

/** The run options as a caller gives them: none has a default, since one left out is the operator's to choose. */
export const CallerOptions = z.object(
  Object.fromEntries(
    Object.entries(RunOptions.shape).map(([name, field]) => {
      const bare: z.ZodType = field instanceof z.ZodDefault ? field.unwrap() : field;
      return [name, bare.optional().describe(field.description ?? "")];
    }),
  ),
) as unknown as z.ZodObject<{ [Name in keyof RunOptions]-?: z.ZodOptional<z.ZodType<RunOptions[Name]>> }>;

/** The run options among whatever a caller sent. Operator settings there are ignored. */
export function pickRunOptions(given: Record<string, unknown>): Partial<RunOptions> {
  const known = Object.entries(given).filter(([name]) => Object.hasOwn(RunOptions.shape, name));
  return parseGiven(RunOptions, Object.fromEntries(known), (name) => `"${name}"`);
}

/** The same from a place that others use too. What is not valid there was meant for someone else. */
export function validRunOptions(given: unknown): Partial<RunOptions> {
  const fields: Record<string, z.ZodType> = RunOptions.shape;
  const valid = Object.entries(withoutBlanks(given)).filter(
    ([name, value]) => Object.hasOwn(fields, name) && fields[name]?.safeParse(value).success,
  );
  return pickRunOptions(Object.fromEntries(valid));
}

/** A form sends "" for a field or a list's row that was cleared. */
export function withoutBlanks(given: unknown): Record<string, unknown> {
  const isFilled = (value: unknown): boolean => (typeof value === "string" ? value.trim() !== "" : value != null);
  const filled = Object.entries(Object(given)).filter(([, value]) => isFilled(value));
  return Object.fromEntries(
    filled.map(([name, value]) => [name, Array.isArray(value) ? value.filter(isFilled) : value]),
  );
}

/** Whoever pays has the last word: an operator's own budget is a ceiling too. */
export function ceilingsOf(operator: Settings): Ceilings {
  return { ...(operator.chosen.has("budget") ? { budget: operator.budget } : {}), ...operator.ceiling };
}

/** The operator's settings with a caller's choices on top, as far as the operator's limits let them go. */
export function withRunOptions(operator: Settings, given: Record<string, unknown>): Settings {
  const options = pickRunOptions(given);
  const settings = { ...operator, ...options, chosen: new Set([...operator.chosen, ...Object.keys(options)]) };

  const ceilings = ceilingsOf(operator);
  for (const cap of Ceilings.keyof().options) {
    const ceiling = ceilings[cap];
    if (ceiling !== undefined) settings[cap] = Math.min(settings[cap] ?? ceiling, ceiling);
  }

  settings.blockDomain = [...new Set([...operator.blockDomain, ...settings.blockDomain])];
  settings.allowDomain = allowedByBoth(operator.allowDomain, settings.allowDomain);
  return settings;
}

/** An empty list allows everything, so two lists with nothing in common are refused. */
function allowedByBoth(operators: string[], callers: string[]): string[] {
  if (operators.length === 0 || callers.length === 0) return [...operators, ...callers];
  const within = (domains: string[], others: string[]): string[] =>
    domains.filter((domain) => isWithin(`https://${domain}`, others));
  const shared = [...new Set([...within(callers, operators), ...within(operators, callers)])];
  if (shared.length > 0) return shared;
  const [asked, allowed] = [callers, operators].map((domains) => shorten(domains.join(", "), 200));
  const wayOut = `Choose within ${allowed}, or leave it out.`;
  throw new SourceboundError("usage", `"allowDomain" names ${asked}, which the operator does not allow. ${wayOut}`);
}
