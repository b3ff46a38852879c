import { isPermitted } from "../text/url.js";
import { isFile } from "../tools/finder.js";
import type { Step } from "./step.js";

/** Whether the run may go to an address that neither the user nor a search gave it. */
export async function mayRead(url: string, question: string, { settings, finder }: Step): Promise<boolean> {
  if (isFile(url)) return finder.holds(url);
  const usesWeb = settings.url.length > 0 || finder.searcher.services(question).length > 0;
  return usesWeb && isPermitted(url, settings);
}
