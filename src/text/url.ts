import { getDomain } from "tldts";
import { mainVariant } from "./url-variants.js";

const TRACKING =
  /^(utm_.*|(fb|g|d|y|tt|tw)clid|msclkid|[gw]braid|gclsrc|gad_source|srsltid|igshid|mc_[ce]id|_g[al]|_hs(enc|mi)|mkt_tok|ref_(src|url)|(pk|mtm)_(campaign|source|medium|kwd)|oly_(anon|enc)_id|vero_id|phpsessid|jsessionid)$/i;
const SEARCH_ENGINE =
  /^(www\.|html\.|lite\.|search\.|scholar\.)?(google|bing|duckduckgo|yahoo|baidu|yandex|brave|ecosia|startpage|qwant|kagi)(\.com?)?\.[a-z]+$/;
const SEARCH_PATH = /\/(search|results|special:search)(\.\w+)?\/?$/i;
const ENGINE_PATH = /^\/(s|html|lite|scholar|web)?\/?$/;
const QUERY_NAMES = ["q", "query", "search", "search_query", "wd", "text"];

export function isWeb(url: URL | null): url is URL {
  return url?.protocol === "http:" || url?.protocol === "https:";
}

/** How the address of a retriever's document begins, unless its source is on the web. */
export const RETRIEVED_DOCUMENT = "retriever:documents/";

/** Whether it is one of the user's files, or a document in the store of their program. */
export function isOwnDocument(address: string): boolean {
  return address.startsWith("file:") || address.startsWith(RETRIEVED_DOCUMENT);
}

function listsSearchResults({ hostname, pathname, searchParams }: URL): boolean {
  const isEngine = SEARCH_ENGINE.test(hostname);
  const asks = QUERY_NAMES.some((name) => searchParams.has(name)) || (isEngine && searchParams.has("p"));
  return asks && (SEARCH_PATH.test(pathname) || (isEngine && ENGINE_PATH.test(pathname)));
}

/** Spells each character one way: `%7e` as `~`, `%28` as `(`, `%c3` as `%C3`. */
function evenEscapes(text: string): string {
  return text.replace(/%[\da-f]{2}/gi, (escaped) => {
    const character = String.fromCharCode(Number.parseInt(escaped.slice(1), 16));
    return /[\w.~()',:@!-]/.test(character) ? character : escaped.toUpperCase();
  });
}

/** Works on the raw text, since decoding would make all bytes that are not UTF-8 look alike. */
function queryKey(search: string): string {
  const nameOf = (pair: string): string => pair.split("=", 1)[0] ?? "";
  return evenEscapes(search.slice(1).replaceAll("+", "%20"))
    .split("&")
    .filter((pair) => pair && !TRACKING.test(nameOf(pair)))
    .sort((one, other) => Number(nameOf(one) > nameOf(other)) - Number(nameOf(one) < nameOf(other)))
    .join("&");
}

/**
 * One key for all the addresses of a page, or undefined for an address that can be no source.
 * It is for comparing only: the key itself may not load.
 */
export function urlKey(address: string): string | undefined {
  const given = URL.parse(address);
  if (!given) return undefined;
  // A retriever's fragment may be all that tells its documents apart.
  if (given.protocol === "retriever:") return given.href;
  given.hash = "";
  if (given.protocol === "file:") return given.href;
  if (!isWeb(given)) return undefined;
  given.hostname = given.hostname.replace(/\.$/, "");
  if (listsSearchResults(given)) return undefined;

  const url = mainVariant(given);
  const query = queryKey(url.search);
  const host = url.host.replace(/^www\.(?=.*\.)/, "");
  const path = evenEscapes(url.pathname).replace(/(?<!\/)\/+$/, "");
  return `https://${host}${path}${query && `?${query}`}`;
}

/** Who publishes a page: its registrable domain. An IP host, with its port, or a file is a site of its own. */
export function siteOf(address: string): string {
  const url = URL.parse(address);
  if (!isWeb(url)) return urlKey(address) ?? address;
  return getDomain(url.hostname, { allowPrivateDomains: true }) ?? url.host;
}

/** Whether the address is at one of the domains or below it. */
export function isWithin(address: string, domains: readonly string[]): boolean {
  const host = URL.parse(address)?.hostname.replace(/\.$/, "") ?? "";
  return domains.some((domain) => host === domain || host.endsWith(`.${domain}`));
}

/** Whether a run's allow and block lists let it read the address. */
export function isPermitted(address: string, lists: { allowDomain: string[]; blockDomain: string[] }): boolean {
  if (!isWeb(URL.parse(address))) return true;
  return (
    !isWithin(address, lists.blockDomain) && (lists.allowDomain.length === 0 || isWithin(address, lists.allowDomain))
  );
}
