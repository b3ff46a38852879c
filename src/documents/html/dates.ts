const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const YEAR_FIRST = /^((?:1[5-9]|20)\d\d)(?:(?:[-/.年] ?(\d\d?)(?:[-/.月] ?(\d\d?))?|(\d\d)(\d\d))(?!\d)|$)/;

/** A date as ISO 8601, no more precise than it was given. Day and month in doubtful order give only the year. */
export function isoDate(text: string | undefined): string | undefined {
  const date = text?.trim().slice(0, 60).toLowerCase() ?? "";
  const numeric = YEAR_FIRST.exec(date);
  if (numeric) return format(numeric[1], Number(numeric[2] ?? numeric[4]), Number(numeric[3] ?? numeric[5]));

  const year = /\b(?:1[5-9]|20)\d\d\b/.exec(date)?.[0];
  const month = MONTHS.findIndex((name) => date.includes(name)) + 1;
  const day = /(?<![\d:+-])\d\d?(?![\d:])/.exec(date)?.[0];
  return format(year, month, Number(day));
}

function format(year: string | undefined, month: number, day: number): string | undefined {
  if (!year || !(month >= 1 && month <= 12)) return year;
  const daysInMonth = new Date(Date.UTC(Number(year), month, 0)).getUTCDate();
  const parts = day >= 1 && day <= daysInMonth ? [month, day] : [month];
  return [year, ...parts.map((part) => String(part).padStart(2, "0"))].join("-");
}
