import { z } from "zod";
import { GITHUB, githubHeaders } from "../../services/github.js";
import { defineProvider, optionalText, resultsOf } from "../define-provider.js";

const Issue = z.object({ html_url: z.string(), title: z.string(), body: optionalText, created_at: optionalText });
const Reply = z.object({ items: resultsOf(Issue) });

const SECONDARY_LIMIT_MS = 60_000;

/** Issues: everywhere, or with `github:owner` or `github:owner/repo` only there. */
export const github = defineProvider({
  ...GITHUB,
  takesScope: true,
  pace: (_, { key }) => (key ? { intervalMs: 2000, burst: 5 } : { intervalMs: 6000, burst: 10 }),
  maxCharacters: 256,
  maxWords: 6,
  needsEveryWord: true,
  request({ text, limit, since }, { base, key, scope }) {
    const where = scope && `${scope.includes("/") ? "repo" : "user"}:${scope}`;
    return {
      url: `${base}/search/issues`,
      headers: githubHeaders(key),
      query: {
        q: [text, "is:issue", where, since && `created:>=${since}`].filter(Boolean).join(" "),
        per_page: Math.min(limit, 100),
      },
    };
  },
  diagnose({ status, headers, text }) {
    if (status !== 403 && status !== 429) return undefined;
    if (headers.has("retry-after")) return { code: "rate-limit" };
    if (headers.get("x-ratelimit-remaining") === "0") {
      const resetAt = Number(headers.get("x-ratelimit-reset")) * 1000;
      return { code: "rate-limit", retryAfterMs: Math.max(0, resetAt - Date.now()) };
    }
    return /rate limit/i.test(text) ? { code: "rate-limit", retryAfterMs: SECONDARY_LIMIT_MS } : undefined;
  },
  parse: ({ json }) =>
    Reply.parse(json).items.map(({ html_url, title, body, created_at }) => ({
      url: html_url,
      title,
      snippet: body,
      date: created_at,
    })),
});
