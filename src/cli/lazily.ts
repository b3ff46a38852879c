import type { Command } from "commander";

type Action = (command: Command) => Promise<void>;

/** An action whose module is loaded only when its command is called. */
export function lazily(load: () => Promise<Action>): (this: Command) => Promise<void> {
  return async function () {
    await (await load())(this);
  };
}
