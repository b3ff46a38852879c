const DAY_MS = 86_400_000;
const PERIODS = { day: 1, week: 7, month: 30, year: 365 };

export function today(): string {
  return new Date().toISOString().slice(0, 10);
}

/** For services that know only fixed periods: the shortest that reaches back to `since`, if any does. */
export function periodSince(since: string | undefined): string | undefined {
  if (!since) return undefined;
  const days = (Date.now() - Date.parse(since)) / DAY_MS;
  return Object.entries(PERIODS).find(([, length]) => days <= length)?.[0];
}

/** A date as ISO 8601, or undefined for prose such as "3 days ago". */
export function isoDate(text: string): string | undefined {
  const iso = /^\d{4}(-\d\d){0,2}(?=$|[T ]\d)/.exec(text)?.[0];
  if (iso) return iso;
  const written = /\b(\d{1,2} [a-z]{3,9}|[a-z]{3,9} \d{1,2},) \d{4}\b/i.exec(text.slice(0, 60))?.[0];
  const time = Date.parse(`${written} UTC`);
  return Number.isNaN(time) ? undefined : new Date(time).toISOString().slice(0, 10);
}

/** A date known only to the year or month is given the benefit of the doubt. */
export function isOlder(published: string | undefined, since: string | undefined): boolean {
  return published !== undefined && since !== undefined && published < since.slice(0, published.length);
}
