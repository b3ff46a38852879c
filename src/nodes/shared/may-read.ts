import { isPermitted } from "../../text/url.js";
import { isFile } from "../../tools/source-gateway.js";
import type { NodeContext } from "./node-context.js";

/** Whether the run may go to an address that neither the user nor a search gave it. */
export async function mayRead(url: string, question: string, { settings, gateway }: NodeContext): Promise<boolean> {
  if (isFile(url)) return gateway.holds(url);
  const usesWeb = settings.url.length > 0 || gateway.searcher.services(question).length > 0;
  return usesWeb && isPermitted(url, settings);
}
