import type { z } from "zod";
import { SourceboundError } from "../../common/errors.js";
import { withRetries } from "../../common/retry.js";
import { serviceUrl } from "../../config/settings.js";
import { isWithin } from "../../text/url.js";
import { StatusError } from "../fetch/failures.js";
import { takeTurn } from "../fetch/hosts.js";
import { isSuccess } from "../fetch/send.js";
import { callService, type ServiceCall, type ServiceReply } from "../fetch/service.js";
import type { SiteAccess } from "./site-reader.js";

export interface SiteApi {
  /** Names it in `SOURCEBOUND_<NAME>_URL`, and in the pacer, where a search provider of that name books too. */
  name: string;
  address: string;
  /** What `{language}` stands for in the address. */
  language?: string;
  intervalMs: number;
  burst?: number;
  /** For calls that the service counts apart from its searches. */
  paceKey?: string;
  /** How long to wait for a turn rather than fall back on the plain page. */
  maxWaitMs?: number;
  headers?: ServiceCall["headers"];
}

type Call = Pick<ServiceCall, "query" | "headers" | "timeoutMs"> & { path: string };

const MAX_WAIT_MS = 5000;
const MAX_RETRY_WAIT_MS = 2000;
/** Paths hold names from outside, which must not climb to another part of a trusted host. */
const CLIMBS = /\/(\.|%2e){2}(\/|$)/i;

/** A successful reply from a first-party API, at the pace that it asks for. */
export async function callApi(
  api: SiteApi,
  call: Call,
  { settings, pacer, signal }: SiteAccess,
): Promise<ServiceReply> {
  if (CLIMBS.test(call.path)) throw new SourceboundError("not-found", "Nothing can have that name.");
  const base = serviceUrl(settings.env, api.name, api.address);
  const url = base.replace("{language}", api.language ?? "") + call.path;
  if (isWithin(url, settings.blockDomain)) throw new SourceboundError("refused", `${api.name} is at a blocked domain.`);
  // A service's own limits do not bind a mirror of it, which is paced like any other host.
  const intervalMs = base === api.address ? api.intervalMs : Math.min(api.intervalMs, settings.hostDelay);
  const { name, paceKey = name, burst, maxWaitMs = MAX_WAIT_MS } = api;

  async function attempt(): Promise<ServiceReply> {
    const headers = { ...api.headers, ...call.headers };
    const reply = await callService({ ...call, name, url, headers, signal }, settings);
    if (!isSuccess(reply)) throw new StatusError(reply);
    return reply;
  }

  const turn = { key: paceKey, intervalMs, burst, maxWaitMs, pacer, signal };
  return withRetries(() => takeTurn(turn, attempt), { attempts: 2, maxWaitMs: MAX_RETRY_WAIT_MS, signal });
}

export async function getJson<T>(api: SiteApi, call: Call & { schema: z.ZodType<T> }, access: SiteAccess): Promise<T> {
  return parseReply((await callApi(api, call, access)).text, call.schema);
}

/** JSON can spell half of a surrogate pair, on which `encodeURI` throws. */
function wellFormed(_: string, value: unknown): unknown {
  return typeof value === "string" ? value.replace(/\p{Cs}/gu, "\ufffd") : value;
}

export function parseReply<T>(text: string, schema: z.ZodType<T>): T {
  try {
    return schema.parse(JSON.parse(text, wellFormed));
  } catch (cause) {
    throw new SourceboundError("unavailable", "The reply was not of the expected form.", { cause });
  }
}

/** For a part that a source can do without. An abort still ends the reading. */
export async function optional<T>(part: Promise<T>, { signal }: SiteAccess): Promise<T | undefined> {
  try {
    return await part;
  } catch (error) {
    signal?.throwIfAborted();
    if (!(error instanceof SourceboundError)) throw error;
    return undefined;
  }
}
