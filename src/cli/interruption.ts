import { EXIT } from "./exit-status.js";

let controller: AbortController | undefined;

export const interruption = {
  /** From now on the first Ctrl-C aborts this signal, so that work can stop cleanly. A second one exits at once. */
  signal(): AbortSignal {
    if (controller) return controller.signal;
    const own = new AbortController();
    for (const name of ["SIGINT", "SIGTERM"]) {
      process.on(name, () => (own.signal.aborted ? process.exit(EXIT.interrupted) : own.abort()));
    }
    controller = own;
    return own.signal;
  },
  happened: (): boolean => controller?.signal.aborted ?? false,
};
