import { EXIT } from "./exit-status.js";
import { isNpmStart } from "./invocation.js";

/** Under npm one Ctrl-C arrives twice: from the terminal, and passed on by npm. */
const ECHO_MS = 500;

let controller: AbortController | undefined;

export const interruption = {
  /** From now on the first Ctrl-C aborts this signal, so that work can stop cleanly. A second one exits at once. */
  signal(): AbortSignal {
    if (controller) return controller.signal;
    const own = new AbortController();
    const isUnderNpm = isNpmStart() || /^"?sourcebound\b/.test(process.env.npm_lifecycle_script ?? "");
    let firstAt = 0;
    function interrupt(): void {
      if (!own.signal.aborted) {
        firstAt = performance.now();
        own.abort();
      } else if (!isUnderNpm || performance.now() - firstAt > ECHO_MS) process.exit(EXIT.interrupted);
    }
    for (const name of ["SIGINT", "SIGTERM"]) process.on(name, interrupt);
    controller = own;
    return own.signal;
  },
  happened: (): boolean => controller?.signal.aborted ?? false,
};
