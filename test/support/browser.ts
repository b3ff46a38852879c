import { chromium } from "playwright-core";
import { QUIET_FLAGS } from "../../src/tools/fetch/chromium.js";
import { needs } from "./optional.js";

/** For `describe.skipIf(!chromiumPath)`. */
export const chromiumPath = needs("chromium");

/** A headless Chromium that can reach loopback only: `await using browser = await launchBrowser()`. */
export async function launchBrowser() {
  const loopbackOnly = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1";
  const browser = await chromium.launch({ executablePath: chromiumPath, args: [...QUIET_FLAGS, loopbackOnly] });
  return Object.assign(browser, { [Symbol.asyncDispose]: () => browser.close() });
}
