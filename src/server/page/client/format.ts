import { placeOf, safeUrl } from "../../../report/links.js";
import { shorten } from "../../../text/format.js";
import { h } from "./dom.js";

export const count = (amount: number): string => amount.toLocaleString("en");

export function money(usd: number | null): string {
  if (usd === null) return "Price unknown";
  if (usd > 0 && usd < 0.0001) return "< $0.0001";
  const digits = { minimumFractionDigits: Number.isInteger(usd) ? 0 : 2, maximumFractionDigits: usd < 0.1 ? 4 : 2 };
  return `$${usd.toLocaleString("en", digits)}`;
}

/** The time of day for today, and else the date. */
export function when(timestamp: string): HTMLTimeElement {
  const date = new Date(timestamp);
  const isToday = date.toDateString() === new Date().toDateString();
  const text = date.toLocaleString(undefined, isToday ? { timeStyle: "short" } : { dateStyle: "medium" });
  return h("time", { dateTime: timestamp, title: date.toLocaleString() }, text);
}

/** A browser will not follow a link from a page to a local file, so that gets its words alone. */
export function sourceLink({ url, title }: { url: string; title: string }): HTMLElement {
  const href = safeUrl(url);
  const words = shorten(title.trim() || placeOf(url) || url, 200);
  if (!href?.startsWith("http")) return h("span", { className: "name", dir: "auto" }, words);
  return h("a", { className: "name", href, target: "_blank", rel: "noopener noreferrer", dir: "auto" }, words);
}
