import type { CookieJar } from "tough-cookie";
import type { Head, Request } from "./send.js";

/** The cookies of one chain of redirects. They are never stored, nor sent with another page. */
export interface Cookies {
  /** Takes those that a reply sets. */
  keep(reply: Head): Promise<void>;
  /** The request with those that a browser would send to its address. */
  addTo(request: Request): Request;
}

const MAX_COOKIES_PER_REPLY = 50;
const MAX_COOKIE_LENGTH = 4096;

export function createCookies(): Cookies {
  let jar: CookieJar | undefined;
  return {
    async keep({ url, headers }) {
      const cookies = headers.getSetCookie().filter(({ length }) => length <= MAX_COOKIE_LENGTH);
      for (const cookie of cookies.slice(0, MAX_COOKIES_PER_REPLY)) {
        jar ??= new (await import("tough-cookie")).CookieJar();
        unlessRefused(() => jar?.setCookieSync(cookie, url));
      }
    },
    addTo(request) {
      const kept = unlessRefused(() => jar?.getCookieStringSync(request.url.href));
      if (!kept) return request;
      const cookie = [request.headers.cookie, kept].filter(Boolean).join("; ");
      return { ...request, headers: { ...request.headers, cookie } };
    },
  };
}

/** The jar throws on a malformed cookie, on one for another site, and on an odd host name. */
function unlessRefused<T>(use: () => T): T | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}
