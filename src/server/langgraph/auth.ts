// The `auth` hook of langgraph.json: our access keys, on LangGraph's own server.
import { Auth, HTTPException } from "@langchain/langgraph-sdk/auth";
import { SourceboundError } from "../../common/errors.js";
import { loadSettings } from "../../config/load-settings.js";
import type { Environment, Settings } from "../../config/settings.js";
import { openStore, type Store } from "../../store/store.js";
import { type Caller, identify } from "../access.js";
import { AccessError, errorResponse } from "../errors.js";
import { assertSameSite, isLoopback } from "../exposure.js";
import { authorize } from "./authorize.js";

const STUDIO = /^https:\/\/([a-z]+\.)?smith\.langchain\.com$/;

let settings: Settings | undefined;

export const auth = new Auth()
  .authenticate((request) =>
    answering(async (_settings, store) => {
      const { owner, scopes, key } = await identify(request.headers, store.keys, isLocalDevServer(process.env));
      if (key) await assertOwnRoute(request, owner, store);
      else assertOwnBrowser(request.headers);
      return asUser({ owner, scopes, key });
    }),
  )
  // The server takes a promise of either true or filters, though its types allow a handler only one of them.
  .on("*", (request) => answering((settings, store) => authorize(request, settings, store)) as Promise<boolean>);

/** Turns our errors into the kind that the LangGraph server answers with. */
async function answering<T>(work: (settings: Settings, store: Store) => Promise<T>): Promise<T> {
  try {
    settings ??= loadSettings();
    return await work(settings, await openStore(settings));
  } catch (error) {
    const response = errorResponse(error);
    throw new HTTPException(response.status, { message: await response.text(), headers: response.headers });
  }
}

/** This is kept with every run and checkpoint, so it holds nothing of the secret. */
function asUser({ owner, scopes, key }: Caller): { identity: string; display_name: string; permissions: string[] } {
  return { identity: owner, display_name: key?.name ?? owner, permissions: scopes };
}

/** `langgraphjs dev` sets both variables. Anywhere else, callers may come from afar. */
export function isLocalDevServer({ NODE_ENV, LANGGRAPH_API_URL = "" }: Environment): boolean {
  return NODE_ENV === "development" && isLoopback(URL.parse(LANGGRAPH_API_URL)?.hostname ?? "");
}

/** The server lets any site call it. Without a key, only Studio and pages on this machine may. */
function assertOwnBrowser(headers: Headers): void {
  const origin = headers.get("origin") ?? "";
  const isTrusted = STUDIO.test(origin) || isLoopback(URL.parse(origin)?.hostname ?? "");
  try {
    assertSameSite(headers, { host: "localhost" }, isTrusted ? [origin] : []);
  } catch {
    const wayOut = "To call it from elsewhere, create a key: sourcebound keys create NAME";
    throw new AccessError("forbidden", `This server answers only Studio and this machine. ${wayOut}`);
  }
}

/** On some routes the server never asks `authorize`: one wipes everything, others stream any thread's events. */
async function assertOwnRoute({ url }: Request, owner: string, { owners }: Store): Promise<void> {
  const [resource, id, part] = segmentsOf(url);
  if (resource === "internal") throw new AccessError("forbidden", "No key may use the server's internal routes.");
  const isLive = resource === "threads" && id && (part === "stream" || part === "commands");
  if (isLive && !(await owners.claim(id, owner))) throw new SourceboundError("not-found", "There is no such thread.");
}

function segmentsOf(url: string): string[] {
  try {
    return new URL(url).pathname.split("/").filter(Boolean).map(decodeURIComponent);
  } catch (cause) {
    throw new SourceboundError("usage", "The path is malformed.", { cause });
  }
}
