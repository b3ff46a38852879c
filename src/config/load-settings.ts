import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { parse, TomlError } from "smol-toml";
import { SourceboundError } from "../common/errors.js";
import { decodeText } from "../text/decode.js";
import { DOT_ENV, dotEnvVariables } from "./dot-env.js";
import { kebabCase, likelyMeant, parseGiven } from "./parse-settings.js";
import { type Environment, type Settings, SettingsSchema } from "./settings.js";
import { assertTrusted, isInside } from "./trust.js";

const FILE = "sourcebound.toml";
const NAMES = Object.keys(SettingsSchema.shape);
const USUAL_VARIABLES: Record<string, string> = {
  apiKey: "OPENAI_API_KEY",
  baseUrl: "OPENAI_BASE_URL",
  databaseUrl: "DATABASE_URL",
};

interface Origin {
  env?: Environment;
  /** The variables that the working folder's .env adds to `env`. */
  dotEnv?: Environment;
  /** How the caller spells a setting's name, for errors. */
  spell?: (name: string) => string;
}

function variableFor(name: string): string {
  return `SOURCEBOUND_${kebabCase(name).replaceAll("-", "_").toUpperCase()}`;
}

/** Settings from `given`, then the environment, then sourcebound.toml in the working folder, then the defaults. */
export function loadSettings(
  given: Record<string, unknown> = {},
  { env: ownEnv = process.env, dotEnv = dotEnvVariables(), spell = (name) => `"${name}"` }: Origin = {},
): Settings {
  const env = Object.keys(dotEnv).length > 0 ? { ...dotEnv, ...ownEnv } : ownEnv;
  const [inFile, inEnv, inCall] = [fromFile(), fromEnvironment(env), parseGiven(SettingsSchema, given, spell)];
  const chosen = { ...inFile, ...inEnv, ...inCall };
  const plain = { ...SettingsSchema.parse({}), ...chosen };

  const files = new Map(Object.keys(dotEnv).map((variable) => [variable, DOT_ENV]));
  for (const name of Object.keys(chosen).filter((name) => !(name in inCall))) {
    if (!(name in inEnv)) files.set(name, FILE);
    else if (variableIn(env, name) in dotEnv) files.set(name, DOT_ENV);
  }
  // A folder cannot vouch for itself.
  const isTrusted = !files.has("trust") && plain.trust.some((folder) => isInside(absolute(folder), process.cwd()));

  const settings = {
    ...plain,
    home: absolute(plain.home ?? "~/.sourcebound"),
    docs: plain.docs.map(absolute),
    workspace: plain.workspace && absolute(plain.workspace),
    databaseUrl: plain.databaseUrl === "none" ? undefined : plain.databaseUrl,
    env,
    chosen: new Set(Object.keys(chosen)),
    untrusted: isTrusted ? new Map() : files,
  };
  assertTrusted(settings);
  return settings;
}

/** The variable from which a setting is read: its own, or else the one that other programs use. */
function variableIn(env: Environment, name: string): string {
  return (env[variableFor(name)] ? undefined : USUAL_VARIABLES[name]) ?? variableFor(name);
}

function absolute(path: string): string {
  return resolve(/^~($|[\\/])/.test(path) ? join(homedir(), path.slice(1)) : path);
}

function fromEnvironment(env: Environment): Partial<Settings> {
  const known = NAMES.map(variableFor);
  for (const variable of Object.keys(env).filter((name) => name.startsWith("SOURCEBOUND_") && !known.includes(name))) {
    // Only a near miss is refused: service addresses and container platforms share the prefix.
    const meant = likelyMeant(variable, known);
    const isServiceAddress = variable.endsWith("_URL") && meant?.endsWith("_URL");
    if (!meant || isServiceAddress) continue;
    throw new SourceboundError("usage", `${variable} is not a setting. Did you mean ${meant}?`);
  }
  const spell = (name: string): string => variableIn(env, name);
  const values = NAMES.map((name) => [name, fromText(name, env[spell(name)])]);
  return parseGiven(SettingsSchema, Object.fromEntries(values), spell);
}

function fromText(name: string, text: string | undefined): unknown {
  if (!text?.trim()) return undefined;
  const usual: Record<string, unknown> = SettingsSchema.parse({});
  const parts = text.split(",").map((part) => part.trim());
  if (name === "ceiling") return withCamelKeys(Object.fromEntries(parts.map((part) => part.split("="))));
  return Array.isArray(usual[name]) ? parts.filter(Boolean) : text;
}

function fromFile(): Partial<Settings> {
  if (!existsSync(FILE)) return {};
  try {
    const table = withCamelKeys(parse(withPlainSpaces(decodeText(readFileSync(FILE)).text)));
    if (table.ceiling instanceof Object) table.ceiling = withCamelKeys(table.ceiling);
    return parseGiven(SettingsSchema, table, (name) => `${kebabCase(name)} in ${FILE}`);
  } catch (cause) {
    if (!(cause instanceof TomlError)) throw cause;
    const problem = cause.message.split("\n")[0]?.replace("Invalid TOML document: ", "");
    const hint = "Text needs straight quotes, and single ones around a Windows path.";
    throw new SourceboundError("usage", `${FILE}, line ${cause.line}: ${problem}. ${hint}`, { cause });
  }
}

/** Settings copied from a web page have no-break spaces between their words. */
function withPlainSpaces(toml: string): string {
  return toml.replace(/"(?:[^"\\\n]|\\.)*"?|'[^'\n]*'?|(\u00a0)/g, (quoted, space?: string) => (space ? " " : quoted));
}

function withCamelKeys(table: object): Record<string, unknown> {
  const camelCase = (key: string): string => key.replace(/[-_](\w)/g, (_, letter: string) => letter.toUpperCase());
  return Object.fromEntries(Object.entries(table).map(([key, value]) => [camelCase(key), value]));
}
