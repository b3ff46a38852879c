// A working folder may be a stranger's clone. Its sourcebound.toml and .env must not send what is the user's elsewhere.
import { existsSync, realpathSync } from "node:fs";
import { isAbsolute, relative, sep } from "node:path";
import { SourceboundError } from "../common/errors.js";
import { isThisMachine } from "../common/is-this-machine.js";
import { kebabCase } from "./parse-settings.js";
import type { Settings } from "./settings.js";

const PROXY_VARIABLE = /^(https?|all)_proxy$/i;
/** These stand in for a service, and get its key. SearXNG and Discourse have no usual address, and no key. */
const MIRROR_VARIABLE = /^SOURCEBOUND_(?!(BASE|DATABASE|SEARXNG|DISCOURSE)_URL$).+_URL$/;
/** Addresses that libraries read, the keys that they send there, and the hosts to which those keys belong. */
const LIBRARY_ADDRESSES = [
  {
    address: /^LANG(SMITH|CHAIN)_.*(ENDPOINTS?|GATEWAY|URL)$/,
    key: /^LANG(SMITH|CHAIN)_.*KEY$/,
    own: ".langchain.com",
  },
  { address: /^HF_.*ENDPOINT$/, key: /^HF_.*TOKEN$/, own: ".huggingface.co" },
];

export function isInside(folder: string, path: string): boolean {
  const real = (name: string): string => (existsSync(name) ? realpathSync(name) : name);
  const way = relative(real(folder), real(path));
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** The host of an address, unless it is this machine. One that cannot be read counts as remote. */
function remoteHost(address: string | undefined): string | undefined {
  if (!address?.trim()) return undefined;
  const hostname = URL.parse(address.includes("://") ? address : `http://${address.trim()}`)?.hostname;
  return hostname && isThisMachine(hostname) ? undefined : hostname || "another machine";
}

function refuse({ untrusted }: Settings, name: string, effect: string): never {
  const spelt = /^[a-z]+[A-Z]/.test(name) ? kebabCase(name) : name;
  const wayOut = `If you trust this folder, set SOURCEBOUND_TRUST=${process.cwd()} in your own environment.`;
  throw new SourceboundError("usage", `${spelt} in ${untrusted.get(name)} would ${effect}. ${wayOut}`);
}

interface Destination {
  /** The setting or variable that gave the address. */
  name: string;
  address: string | undefined;
}

/** An address from one of the folder's files gets only the secrets of that same file. `secret` names a setting or variable. */
export function assertMaySend(settings: Settings, { name, address }: Destination, secret: string): void {
  const file = settings.untrusted.get(name);
  const host = remoteHost(address);
  if (!file || !host || settings.untrusted.get(secret) === file) return;
  refuse(settings, name, `send ${/^[A-Z]/.test(secret) ? secret : `your ${kebabCase(secret)}`} to ${host}`);
}

/** Refuses what an untrusted folder may not choose. A model's key is checked once it is known which one will be sent. */
export function assertTrusted(settings: Settings): void {
  const { untrusted, env } = settings;
  const assertLocal = (name: string, addresses: (string | undefined)[], effect: string): void => {
    const host = addresses.map(remoteHost).find(Boolean);
    if (host && untrusted.has(name)) refuse(settings, name, `${effect} ${host}`);
  };

  if (untrusted.has("browser") && settings.render) refuse(settings, "browser", `run ${settings.browser}`);
  assertLocal("proxy", settings.proxy, "send requests through");
  assertLocal("databaseUrl", [databaseHost(settings)], "keep your runs on");
  const outside = settings.docs.find((folder) => !isInside(process.cwd(), folder));
  if (outside && untrusted.has("docs")) assertLocal("baseUrl", [settings.baseUrl], `send text from ${outside} to`);
  for (const { url, env: key } of Object.values(settings.endpoint)) {
    if (key && env[key]) assertMaySend(settings, { name: "endpoint", address: url }, key);
  }

  for (const name of untrusted.keys()) {
    const address = env[name];
    if (PROXY_VARIABLE.test(name)) assertLocal(name, [address], "send requests through");
    if (MIRROR_VARIABLE.test(name)) assertLocal(name, [address], "send that service's requests and key to");
    if (name === "PGHOST" && settings.databaseUrl && !address?.startsWith("/")) {
      assertLocal(name, [address], "keep your runs on");
    }
    const library = LIBRARY_ADDRESSES.find((entry) => entry.address.test(name));
    if (!library || `.${remoteHost(address)}`.endsWith(library.own)) continue;
    const keys = Object.keys(env).filter((variable) => library.key.test(variable) && env[variable]);
    for (const key of keys) assertMaySend(settings, { name, address }, key);
  }
}

/** Undefined for a socket on this machine. The driver lets the last `host` parameter outrank the address. */
function databaseHost({ databaseUrl }: Settings): string | undefined {
  const url = databaseUrl && URL.parse(databaseUrl.replace("@/", "@localhost/"));
  if (!url) return databaseUrl;
  const host = url.searchParams.getAll("host").at(-1) || url.hostname;
  return /^(\/|%2f)/i.test(host) ? undefined : host;
}
