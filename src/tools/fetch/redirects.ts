import { decodeHTMLAttribute } from "entities";
import { SourceboundError } from "../../common/errors.js";
import { isWeb } from "../../text/url.js";
import { createCookies } from "./cookies.js";
import type { Head, Reply, Request } from "./send.js";

const MAX_REDIRECTS = 10;
const MAX_FORWARDING_PAGE_BYTES = 4096;
/** The only headers that follow a redirect to another origin. */
const HARMLESS = ["user-agent", "accept", "accept-language"];

function locationOf({ status, headers }: Head): string | undefined {
  const location = [301, 302, 303, 307, 308].includes(status) ? headers.get("location") : null;
  // Header bytes arrive as Latin-1, but servers that leave a path unescaped send UTF-8.
  return location?.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** Where a page that is nothing but a prompt `<meta http-equiv="refresh">` leads. */
function refreshOf({ url, status, headers, bytes }: Reply, sent: Request): string | undefined {
  const isSmallPage = bytes.length <= MAX_FORWARDING_PAGE_BYTES && headers.get("content-type")?.includes("html");
  if (status !== 200 || !isSmallPage) return undefined;
  const [beforeNoscript = ""] = bytes.toString().split(/<noscript/i);
  const tag = beforeNoscript.match(/<meta\s[^<>]*>/gi)?.find((meta) => /http-equiv=["']?refresh/i.test(meta));
  const target = /content=["']?[0-2] ?[;,] ?url ?= ?['"]?([^"'>\s]+)/i.exec(tag ?? "")?.[1];
  const next = target && URL.parse(decodeHTMLAttribute(target), url)?.href.split("#")[0];
  // A page that reloads itself leads nowhere, unless it does so to get its cookie back.
  const awaitsCookie = headers.has("set-cookie") && !sent.headers.cookie;
  return next === url && !awaitsCookie ? undefined : next;
}

/** The request that a redirect asks for. No credential goes with it to another origin. */
function redirected(request: Request, status: number, target: string): Request {
  const url = URL.parse(target, request.url.href);
  if (!isWeb(url)) {
    throw new SourceboundError("refused", "It redirects to something that is not a web address.");
  }
  url.hash = "";
  const sameOrigin = url.origin === request.url.origin;
  url.username = sameOrigin ? request.url.username : "";
  url.password = sameOrigin ? request.url.password : "";
  const keepsBody = status === 307 || status === 308;
  if (keepsBody && request.body && !sameOrigin) {
    throw new SourceboundError("refused", `It redirects to ${url.origin}, and a request's body is not sent on.`);
  }
  const kept = Object.entries(request.headers).filter(([name]) => sameOrigin || HARMLESS.includes(name));
  const asGet = request.method === "POST" && !keepsBody ? { method: "GET", body: undefined } : {};
  return { ...request, ...asGet, url, headers: Object.fromEntries(kept) };
}

/** Follows redirects, giving each request to `step`, which applies the caller's rules and sends it. */
export async function followRedirects(first: Request, step: (request: Request) => Promise<Reply>): Promise<Reply> {
  const wantsBody = (head: Head): boolean => locationOf(head) === undefined && (first.wantsBody?.(head) ?? true);
  const cookies = createCookies();
  let request: Request = { ...first, wantsBody };
  for (let followed = 0; followed <= MAX_REDIRECTS; followed++) {
    const sent = cookies.addTo(request);
    const reply = await step(sent);
    const target = locationOf(reply) ?? refreshOf(reply, sent);
    if (target === undefined) return reply;
    await cookies.keep(reply);
    request = redirected(request, reply.status, target);
  }
  throw new SourceboundError("unreadable", `It redirects more than ${MAX_REDIRECTS} times.`);
}
