import type { Settings } from "../../config/settings.js";
import type { Pace } from "../../store/pacer.js";

/** What searching Wikipedia and reading from it have in common. */
export const WIKIPEDIA = { name: "wikipedia", label: "Wikipedia", address: "https://{language}.wikipedia.org" };

/** Wikimedia allows 200 requests a minute to clients that say how to reach them, and 10 to others. */
export function wikipediaPace({ contact }: Settings): Omit<Pace, "key"> {
  return contact ? { intervalMs: 300 } : { intervalMs: 6000, burst: 10 };
}

export function articlePath(title: string): string {
  return `/wiki/${encodeURI(title.replaceAll(" ", "_")).replace(/[?#]/g, encodeURIComponent)}`;
}
