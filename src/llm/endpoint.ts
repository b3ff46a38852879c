import { SourceboundError } from "../common/errors.js";
import type { Settings } from "../config/settings.js";
import { assertMaySend } from "../config/trust.js";
import { OPENAI_URL, type Provider, providerAt } from "./providers.js";

/** Where a model is served, and how we prove who we are. */
export interface Endpoint {
  /** It may hold a user, a password and a query. */
  baseUrl: string;
  headers: Record<string, string>;
  /** What to check when the server refuses us. */
  keyVariable: string;
  /** What no message may repeat. */
  secrets: string[];
  provider?: Provider;
}

/** A key, and the setting or variable that holds it. */
interface Key {
  name: string;
  value: string;
}

/** The first of these variables that is set. */
export function variableOf({ env }: Settings, ...names: string[]): Key | undefined {
  return names.map((name) => ({ name, value: env[name]?.trim() ?? "" })).find(({ value }) => value);
}

/** The endpoint of --base-url, or else OpenAI's. */
export function configuredEndpoint(settings: Settings): Endpoint {
  const { baseUrl = OPENAI_URL, apiKey } = settings;
  const url = new URL(baseUrl);
  const provider = providerAt(baseUrl);
  const ownVariable = isAzure(url) ? "AZURE_OPENAI_API_KEY" : provider?.keyVariable;
  const ownKey = ownVariable && ownVariable !== "OPENAI_API_KEY" ? variableOf(settings, ownVariable) : undefined;
  // A password in the address takes the header that a key would.
  const key =
    url.username || url.password ? undefined : (ownKey ?? (apiKey ? { name: "apiKey", value: apiKey } : undefined));

  const destination = { name: "baseUrl", address: baseUrl };
  const goesHome = provider && url.protocol === "https:" && (ownKey || ownVariable === "OPENAI_API_KEY");
  if (key && !goesHome) assertMaySend(settings, destination, key.name);
  if (settings.modelHeader.length > 0) assertMaySend(settings, destination, "modelHeader");

  const usualVariable = variableOf(settings, "SOURCEBOUND_API_KEY")?.name ?? "OPENAI_API_KEY";
  const keyVariable = ownKey?.name ?? (key ? usualVariable : (ownVariable ?? usualVariable));
  return endpointAt(baseUrl, { key: key?.value, keyVariable, provider, headers: settings.modelHeader });
}

interface Access {
  key: string | undefined;
  keyVariable: string;
  provider?: Provider;
  /** Each as "Name: value". */
  headers?: string[];
}

export function endpointAt(baseUrl: string, { key, keyVariable, provider, headers = [] }: Access): Endpoint {
  const url = new URL(baseUrl);
  if (provider && !key && headers.length === 0) {
    const wayOut = `Set ${keyVariable}, point --base-url at a local server, or use --model none.`;
    throw new SourceboundError("usage", `${url.host} needs a key. ${wayOut}`);
  }
  if (key && /[^!-~]/.test(key)) {
    throw new SourceboundError("usage", `${keyVariable} holds a space or a character that no key has. Copy it again.`);
  }
  const extra: Record<string, string> = {};
  for (const header of headers)
    extra[header.slice(0, header.indexOf(":")).toLowerCase()] = header.replace(/^.*?: */, "");
  const inQuery = [...url.searchParams].flatMap(([name, value]) => (name === "api-version" ? [] : value));
  return {
    baseUrl,
    headers: { ...(key ? authorization(url, key) : {}), ...extra },
    keyVariable: url.password ? "the user and password in --base-url" : keyVariable,
    secrets: [key ?? "", url.password, ...inQuery, ...Object.values(extra)].filter((secret) => secret.length > 3),
    provider,
  };
}

function authorization(url: URL, key: string): Record<string, string> {
  // Azure takes a bearer token only from its own sign-in, and those are JWTs.
  return isAzure(url) && !key.startsWith("eyJ") ? { "api-key": key } : { authorization: `Bearer ${key}` };
}

export function isAzure({ hostname, searchParams }: URL): boolean {
  return /\.(azure\.com|azure-api\.net)$/.test(hostname) || searchParams.has("api-version");
}

/** A route of the endpoint, with its query. A path that starts with a slash lies beside `/v1`, not under it. */
export function routeOf({ baseUrl }: Pick<Endpoint, "baseUrl">, path: string): string {
  const url = new URL(baseUrl);
  const base = url.pathname.replace(/\/+$/, "").replace(/\/chat\/completions$/, "");
  url.pathname = path.startsWith("/") ? base.replace(/\/v1$/, "") + path : `${base}/${path}`;
  return url.href;
}
