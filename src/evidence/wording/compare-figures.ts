import { type Day, type Figure, isSection, type Quantity } from "./figures.js";

const DATE_PARTS = ["year", "month", "day"] as const;
/** How far "about" reaches. */
const LEEWAY = 0.05;

/** Whether a source's figure bears out a claimed one. The claim may round it or leave out the day, not the reverse. */
export function bearsOut(found: Figure, claimed: Figure): boolean {
  if (found.kind === "quantity" && claimed.kind === "quantity") return quantityBearsOut(found, claimed);
  if (found.kind === "date" && claimed.kind === "date") {
    return DATE_PARTS.every((part) => claimed[part] === undefined || claimed[part] === found[part]);
  }
  // Four bare digits are read as a year, but may be a count.
  return found.text === claimed.text || sameNumber(found, claimed);
}

/** Whether two figures are of one sort and cannot both be right. */
export function disagree(a: Figure, b: Figure): boolean {
  if (a.kind === "date" && b.kind === "date") return datesDisagree(a, b);
  if (isSection(a) !== isSection(b)) return false;
  if ((a.kind === "date") !== (b.kind === "date") || bearsOut(a, b) || bearsOut(b, a)) return false;
  return a.kind !== "quantity" || b.kind !== "quantity" || a.measure?.dimension === b.measure?.dimension;
}

/** The same number, whatever its unit. */
export function sameNumber(a: Figure, b: Figure): boolean {
  return numberOf(a) !== undefined && numberOf(a) === numberOf(b);
}

/** In its dimension's base unit. */
function amountOf({ value, measure }: Quantity): number {
  return value * (measure?.factor ?? 1);
}

function numberOf(figure: Figure): number | undefined {
  if (figure.kind === "quantity") return figure.value;
  return figure.kind === "date" && !figure.month ? figure.year : undefined;
}

function datesDisagree(a: Day, b: Day): boolean {
  return DATE_PARTS.some((part) => a[part] && b[part] && a[part] !== b[part]);
}

function quantityBearsOut(found: Quantity, claimed: Quantity): boolean {
  if ([found.bound, claimed.bound].sort().join() === "over,under") return false;
  // "Over 300" may stand for 312, but not for "over 312": that is another figure.
  const wanted = found.bound === claimed.bound ? { ...claimed, bound: undefined } : claimed;
  if (!found.measure && !claimed.measure) return isNear(found.value, wanted, 1);
  // A table keeps its units in the header.
  if (!found.measure || !claimed.measure) return found.value === claimed.value && !found.counts && !claimed.counts;
  if (found.measure.dimension !== claimed.measure.dimension) return false;
  const converted = amountOf(found) / claimed.measure.factor;
  return isNear(converted, wanted, found.measure.factor / claimed.measure.factor, found.step);
}

function isNear(found: number, { value, step, bound }: Quantity, conversion: number, foundStep = 0): boolean {
  const gap = Math.abs(found - value);
  const size = Math.abs(value);
  if (gap <= size * 1e-9) return true;
  if (bound === "over") return found > value && gap <= size * 0.25;
  if (bound === "under") return found < value && gap <= size * 0.25;
  if (bound === "about" && gap <= size * LEEWAY) return true;
  // "1.2 million" rounds 1,234,567, but a plain "300" is not 310, and one digit, as in "70,000", does not round 73,500.
  const isLarge = step >= 1e4 && (size >= 10 * step || gap <= size * 0.02);
  const isRounded = conversion !== 1 || isLarge || step < 1 || (step < 1e4 && !Number.isInteger(found));
  return isRounded && gap <= Math.max(step, conversion === 1 ? 0 : foundStep * conversion) / 2 && gap <= size * LEEWAY;
}
