import type { Child } from "./dom.js";
import type { Config } from "./wire.js";

/** One showing of one address. */
export interface Visit {
  config: Config;
  /** Aborts when the reader goes elsewhere. */
  signal: AbortSignal;
  /** The run or notebook that the address names. */
  subject: string;
  /** Replaces the view with a failure that came after it was drawn. */
  fail(error: unknown): void;
}

export type View = (visit: Visit) => Promise<Child>;

export const mayResearch = ({ config }: Visit): boolean => config.scopes.includes("research");

export function setTitle(title: string): void {
  document.title = `${title} · sourcebound`;
}

/** Views arrive after the browser has given up on restoring the scroll position, so we keep it ourselves. */
export function notePosition(): void {
  history.replaceState({ top: scrollY }, "");
}

export function navigate(path: string): void {
  notePosition();
  if (path === location.pathname) history.replaceState(null, "", path);
  else history.pushState(null, "", path);
  dispatchEvent(new Event("navigated"));
}

/** Follows plain clicks on our own links without loading the page again. */
export function followLink(event: MouseEvent): void {
  const link = event.target instanceof Element ? event.target.closest("a") : null;
  const isPlain = !(event.metaKey || event.ctrlKey || event.shiftKey || event.altKey);
  if (!link || !isPlain) return;
  // For the way back from a section of a report, too.
  notePosition();
  if (!link.getAttribute("href")?.startsWith("/")) return;
  event.preventDefault();
  navigate(link.pathname);
}
