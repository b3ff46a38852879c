import ssf from "ssf";

export const ISO_DATE = "yyyy-mm-dd";
/** The ways that accounts show a negative amount. */
const SIGNED = /^\D*[-−–(▲△▼▽↓]|[-−]\s*$|\b[CD]R\b/i;

/** A number as a spreadsheet shows it in a format: a code, or the id of a built-in one. */
export function numberText(value: number, format: string | number, date1904 = false): string {
  // "General" rounds to the column's width; all fifteen digits are of more use.
  const general = String(Number(value.toPrecision(15)));
  if (format === 0 || /^(general|@)$/i.test(String(format))) return general;
  try {
    return withSign(ssf.format(withQuotedDots(format), value, { date1904 }), value) || general;
  } catch {
    const isDate = typeof format === "string" && ssf.is_date(format);
    return (isDate && ssf.format(ISO_DATE, value, { date1904 })) || general;
  }
}

/** A format may show that a number is negative by its colour alone, and text has no colour. */
export function withSign(shown: string, value: number): string {
  return value < 0 && /[1-9]/.test(shown) && !SIGNED.test(shown) ? `-${shown.trimStart()}` : shown;
}

/** The formatter takes the dots of dd.mm.yyyy for decimal points. */
function withQuotedDots(format: string | number): string | number {
  return typeof format === "string" ? format.replace(/(?<=[dmy])\./gi, "\\.") : format;
}
