import { existsSync, readFileSync, statSync } from "node:fs";
import { parseEnv } from "node:util";
import { decodeText } from "../text/decode.js";
import type { Environment } from "./settings.js";

export const DOT_ENV = ".env";

/** What libraries look up for themselves. The rest stays out of the process, where NODE_OPTIONS or LD_PRELOAD would run code. */
const READ_BY_LIBRARIES = /^(LANGSMITH_|LANGCHAIN_|HF_|PG[A-Z]+$|DEBUG$)/;

let added: Environment = {};

/** Adds the working folder's .env to what settings are read from. A variable that is already set keeps its value. */
export function loadDotEnv(): void {
  if (!existsSync(DOT_ENV) || !statSync(DOT_ENV).isFile()) return;
  // After a line of spaces, or at an indented comment, Node 20 loses the next setting.
  const text = decodeText(readFileSync(DOT_ENV)).text.replace(/^[^\S\n]+/gm, "");
  const entries = Object.entries(parseEnv(text)).filter(([name]) => process.env[name] === undefined);
  added = Object.fromEntries(entries);
  for (const [name, value] of entries) if (READ_BY_LIBRARIES.test(name)) process.env[name] = value;
}

/** The variables that `loadDotEnv` added. */
export function dotEnvVariables(): Environment {
  return added;
}
