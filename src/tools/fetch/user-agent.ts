import { createRequire } from "node:module";
import type { Settings } from "../../config/settings.js";

/** The name that robots.txt files can address us by. */
export const ROBOT_NAME = "sourcebound";

const load = createRequire(import.meta.url);

export function userAgent({ contact }: Pick<Settings, "contact">): string {
  const { version }: { version: string } = load("../../../package.json");
  // A header holds only printable ASCII, and a bracket would end the comment.
  const reachable = contact?.replace(/[^\x20-\x7e]+/gu, encodeURIComponent).replace(/[()]/g, "");
  return `${ROBOT_NAME}/${version} (${reachable ?? "research agent"})`;
}
