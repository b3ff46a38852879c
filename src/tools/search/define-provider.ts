import { unescape as unescapeText } from "node:querystring";
import { z } from "zod";
import { SourceboundError } from "../../common/errors.js";
import { parseJson } from "../../common/parse-json.js";
import { type Settings, serviceUrl } from "../../config/settings.js";
import type { Pace } from "../../store/pacer.js";
import { callService, type ServiceCall } from "../fetch/service.js";
import { type Diagnosis, type ErrorReply, failureOf, withoutSecrets } from "./failure.js";
import type { Provider, ProviderResponse, QueryRules, RawHit, SearchQuery } from "./provider.js";

/** Where the service is and how we are known to it. */
export interface ProviderAccess {
  /** Without a closing slash. */
  base: string;
  /** Empty when an optional key is not set. */
  key: string;
  /** What followed the colon in `--search name:scope`. */
  scope?: string | undefined;
  /** The query string of the address that the user gave. */
  params: Record<string, string>;
}

type SearchRequest = Pick<ServiceCall, "url" | "query" | "headers" | "json" | "form" | "timeoutMs">;

/** What is peculiar to one search service. */
export interface Definition extends QueryRules {
  name: string;
  /** Its name in a sentence. */
  label: string;
  /** Its usual address; `{language}` stands for the language of the query. */
  address: string | ((settings: Settings, scope: string | undefined) => string);
  /** The first that is set holds the key. */
  keyVariables?: string[];
  keyIsOptional?: boolean;
  /** For a key that is not simply read from those. */
  key?(settings: Settings, base: string): string;
  takesScope?: boolean;
  usd?: number | ((query: SearchQuery, access: ProviderAccess) => number);
  pace?: (settings: Settings, access: ProviderAccess) => Omit<Pace, "key">;
  /** Anything beyond the address that tells this service from others of its kind. */
  identity?(access: ProviderAccess): unknown;
  request(query: SearchQuery, access: ProviderAccess): SearchRequest;
  /** Recognises the failures that this service signals in its own way, in any reply. */
  diagnose?(reply: ErrorReply, access: ProviderAccess): Diagnosis | undefined;
  parse(reply: ErrorReply, access: ProviderAccess): RawHit[] | ProviderResponse | Promise<RawHit[]>;
}

export type OpenProvider = (settings: Settings, scope?: string) => Provider;

/** A list in which one odd entry costs that entry alone. A list of nothing but odd entries is a malformed reply. */
export function resultsOf<T>(entry: z.ZodType<T | undefined>): z.ZodType<T[]> {
  return z
    .array(entry.optional().catch(undefined))
    .refine((entries) => entries.length === 0 || entries.some((value) => value !== undefined))
    .transform((entries) => entries.filter((value) => value !== undefined));
}

export const optionalText = z.string().nullish();

export function defineProvider(definition: Definition): OpenProvider {
  return (settings, scope) => {
    const { name, label, usd = 0 } = definition;
    if (scope !== undefined && !definition.takesScope) {
      throw new SourceboundError("usage", `${label} takes nothing after a colon. Use --search ${name}.`);
    }
    const { base, params, login } = addressOf(definition, settings, scope);
    const access = { base, params, scope, key: definition.key?.(settings, base) ?? keyOf(definition, settings) };
    return {
      name: scope ? `${name}:${scope.replace(/^https?:\/\/([^/]*@)?/, "")}` : name,
      identity: [name, base, scope?.replace(/\/\/[^/]*@/, "//"), definition.identity?.(access)],
      cacheable: true,
      rules: definition,
      pace: paceOf(definition, settings, access),
      price: (query) => (typeof usd === "number" ? usd : usd(query, access)),
      search: (query, signal) =>
        send(definition, query, { access, login, settings, signal }).catch((error: unknown) => {
          throw withoutSecrets(error, [access.key, login]);
        }),
    };
  };
}

export function keyOf(
  { label, keyVariables = [], keyIsOptional }: Pick<Definition, "label" | "keyVariables" | "keyIsOptional">,
  { env }: Settings,
): string {
  const variable = keyVariables.find((name) => env[name]?.trim());
  const key = (variable && env[variable]?.trim()) ?? "";
  if (!key && keyVariables.length > 0 && !keyIsOptional) {
    throw new SourceboundError("key", `${label} needs a key. Set ${keyVariables[0]}.`);
  }
  if (/[^ -~]/.test(key))
    throw new SourceboundError("key", `${variable} holds characters that no key has. Copy it again.`);
  return key;
}

/** A user name and password in the address go in a header instead, and so stay out of messages and the cache. */
function addressOf({ name, label, address }: Definition, settings: Settings, scope?: string): Address {
  const given = typeof address === "string" ? serviceUrl(settings.env, name, address) : address(settings, scope);
  const url = URL.parse(given);
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new SourceboundError("usage", `The address of ${label} must start with http:// or https://.`);
  }
  const base = `${url.origin}${url.pathname}`.replace(/\/$/, "");
  const login = url.username && Buffer.from(unescapeText(`${url.username}:${url.password}`)).toString("base64");
  return { base, params: Object.fromEntries(url.searchParams), login };
}

/** A service's own limits do not bind a mirror of it, which is paced like any other host. */
function paceOf({ name, address, pace }: Definition, settings: Settings, access: ProviderAccess): Pace | undefined {
  if (!pace) return undefined;
  const own = pace(settings, access);
  if (typeof address !== "string") return { key: `${name}:${new URL(access.base).host}`, ...own };
  const isQuickerMirror = access.base !== address && settings.hostDelay < own.intervalMs;
  return { key: name, ...own, ...(isQuickerMirror && { intervalMs: settings.hostDelay }) };
}

interface Address extends Pick<ProviderAccess, "base" | "params"> {
  login: string;
}

interface Call {
  login: string;
  access: ProviderAccess;
  settings: Settings;
  signal: AbortSignal | undefined;
}

async function send(
  definition: Definition,
  query: SearchQuery,
  { login, settings, signal, ...call }: Call,
): Promise<ProviderResponse> {
  // Norwegian's edition is named for the language, not for its written form.
  const language = query.writtenIn?.split("-")[0]?.replace("nb", "no") ?? "en";
  const access = { ...call.access, base: call.access.base.replace(/\{language\}|%7Blanguage%7D/, language) };
  const request = definition.request(query, access);
  const authorization = request.headers?.authorization ?? (login ? `Basic ${login}` : undefined);
  const headers = { accept: "application/json", ...request.headers, authorization };
  const response = await callService({ ...request, name: definition.label, headers, signal }, settings);
  const reply = { ...response, json: parseJson(response.text) };
  const diagnosis = definition.diagnose?.(reply, access);
  if (diagnosis || reply.status >= 300) throw failureOf(reply, { ...definition, ...access }, diagnosis);
  try {
    const parsed = await definition.parse(reply, access);
    return Array.isArray(parsed) ? { found: parsed } : parsed;
  } catch (cause) {
    if (cause instanceof SourceboundError) throw cause;
    const message = `${definition.label} sent a reply that is not a list of results. Check its address, ${access.base}.`;
    throw new SourceboundError("unavailable", message, { cause });
  }
}
