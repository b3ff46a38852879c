import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Browser } from "playwright-core";
import { messageOf, SourceboundError } from "../../common/errors.js";
import { loadPeer } from "../../common/load-peer.js";
import type { Settings } from "../../config/settings.js";

const PROGRAMS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe"];
const OTHER_PLACES = [
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];

export const QUIET_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--no-proxy-server",
];
/** With these the browser has no network of its own, so what we do not fetch for it goes nowhere. */
const CUT_OFF_FLAGS = ["--host-resolver-rules=MAP * ~NOTFOUND", "--webrtc-ip-handling-policy=disable_non_proxied_udp"];

type Where = Pick<Settings, "browser" | "env">;

/** The path of the browser that `--render` would use. */
export function findChromium({ browser, env }: Where): string | undefined {
  const folders = (env.PATH ?? process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const onPath = PROGRAMS.flatMap((program) => folders.map((folder) => join(folder, program)));
  return (browser ? [browser] : [...onPath, ...OTHER_PLACES]).find(existsSync);
}

async function launch(where: Where): Promise<Browser> {
  const { chromium } = await loadPeer(() => import("playwright-core"), "--render", "playwright-core");
  const executablePath = findChromium(where);
  if (!executablePath) {
    const problem = where.browser ? `There is no browser at ${where.browser}` : "--render needs Chromium";
    throw new SourceboundError("usage", `${problem}. Install it, or set SOURCEBOUND_BROWSER to its path.`);
  }
  try {
    return await chromium.launch({
      executablePath,
      args: [...QUIET_FLAGS, ...CUT_OFF_FLAGS],
      // Chromium will not start as root with its sandbox on.
      chromiumSandbox: process.getuid?.() !== 0,
      // Our caller decides what a signal does; the browser ends with the process either way.
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    });
  } catch (cause) {
    throw new SourceboundError("usage", `Chromium did not start: ${messageOf(cause).split("\n")[0]}`, { cause });
  }
}

let running: { browser: Promise<Browser>; users: number } | undefined;

/** Lends the process's one browser, which closes with its last user. */
export async function withChromium<T>(where: Where, use: (browser: Browser) => Promise<T>): Promise<T> {
  running ??= { browser: launch(where), users: 0 };
  const mine = running;
  mine.users++;
  try {
    return await use(await mine.browser);
  } finally {
    if (--mine.users === 0) {
      running = undefined;
      await mine.browser.then((browser) => browser.close()).catch(() => {});
    }
  }
}
