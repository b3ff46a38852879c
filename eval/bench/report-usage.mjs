// Loaded into the measured process, to say on leaving what it used, its threads included.
import { existsSync, readFileSync, writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

const STATUS = "/proc/self/status";

function usage() {
  const used = process.resourceUsage();
  // On Linux, maxRSS starts at the size of the parent process.
  const peak = existsSync(STATUS) && /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))?.[1];
  return peak ? { ...used, maxRSS: Number(peak) } : used;
}

if (isMainThread) process.on("exit", () => writeSync(3, JSON.stringify(usage())));
