import { SourceboundError } from "./errors.js";

/** Loads an optional peer dependency; a missing one gives the install command. */
export async function loadPeer<T>(load: () => Promise<T>, feature: string, packages: string): Promise<T> {
  try {
    return await load();
  } catch (cause) {
    if (!(cause instanceof Error && "code" in cause && cause.code === "ERR_MODULE_NOT_FOUND")) throw cause;
    throw new SourceboundError("usage", `${feature} needs more packages. Run: npm install ${packages}`, { cause });
  }
}
