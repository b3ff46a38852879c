// Every way that a fetch can fail, as a short reason for the user.

import { type ErrorCode, messageOf, SourceboundError } from "../../common/errors.js";
import { parseRetryAfter } from "../../common/retry.js";
import type { Document } from "../../state/document.js";

/** By error code. Only a broken connection is worth another try: a dead host should fail quickly. */
const NETWORK: [code: RegExp, reason: string, retryable?: boolean][] = [
  [/^(ENOTFOUND|EAI_)/, "The host name was not found."],
  [/^ECONNREFUSED$/, "The connection was refused."],
  [/^E(HOST|NET)UNREACH$/, "The host cannot be reached."],
  [/TIMEOUT$|^ETIMEDOUT$/, "The connection timed out."],
  [/^(ECONNRESET|EPIPE|UND_ERR_SOCKET)$|LENGTH_MISMATCH$/, "The connection broke off.", true],
  [/SELF_SIGNED/, "The TLS certificate is self-signed. To trust it, set NODE_EXTRA_CA_CERTS."],
  [/^CERT_HAS_EXPIRED$/, "The TLS certificate has expired."],
  [/ALTNAME_INVALID$/, "The TLS certificate is for another host."],
  [/CERT|^UNABLE_TO_VERIFY/, "The TLS certificate cannot be verified."],
  [/^ERR_(SSL|TLS)_|^EPROTO$/, "No secure connection could be made."],
  [/^HPE_/, "The reply was not valid HTTP."],
];

export function networkFailure(cause: unknown): SourceboundError {
  if (cause instanceof SourceboundError) return cause;
  const code = cause instanceof Error && "code" in cause ? String(cause.code) : "";
  const [, reason, retryable] = NETWORK.find(([pattern]) => pattern.test(code)) ?? [];
  const message = reason ?? `The request failed: ${messageOf(cause).split("\n")[0]}`;
  return new SourceboundError("unavailable", message, { cause, retryable });
}

const STATUSES: [statuses: number[], code: ErrorCode, reason: string, retryable?: boolean][] = [
  [[404, 410], "not-found", "The page was not found"],
  [[401, 402], "unreadable", "The page needs a login"],
  [[403, 451], "unavailable", "The site refused access"],
  [[429], "rate-limit", "The site limits requests", true],
  [[408, 500, 502, 503, 504], "unavailable", "The site failed", true],
];

/** A reply whose status is not the one wanted. */
export class StatusError extends SourceboundError {
  readonly status: number;

  constructor({ status, headers }: { status: number; headers: Headers }) {
    const [, code = "unavailable", reason = "The site gave no page", retryable] =
      STATUSES.find(([statuses]) => statuses.includes(status)) ?? [];
    super(code, `${reason} (HTTP ${status}).`, {
      retryable,
      retryAfterMs: parseRetryAfter(headers.get("retry-after")),
    });
    this.status = status;
  }
}

/** Whether a failure is one of the ways in which hosts refuse too many requests at once, and whether it says so outright. */
export function refusalOf(error: unknown): { forLoad: boolean; waitMs: number } | undefined {
  if (!(error instanceof SourceboundError)) return undefined;
  if (!(error instanceof StatusError)) return error.retryable ? { forLoad: false, waitMs: 0 } : undefined;
  if (![403, 429, 503].includes(error.status)) return undefined;
  return { forLoad: error.status !== 403, waitMs: error.retryAfterMs ?? 0 };
}

const OBSTACLES: Record<NonNullable<Document["obstacle"]>, string> = {
  "browser-check": "The site showed a browser check instead of the page.",
  "consent-wall": "The site showed a consent wall instead of the page.",
  paywall: "The page is behind a paywall.",
  login: "The page needs a login.",
  "not-found": 'The site showed a "not found" page.',
  "needs-javascript": "The page is empty without JavaScript. Pass --render to open it in Chromium.",
};

/** Throws unless the document can be a source. */
export function refuseObstacle({ obstacle, markdown, scannedPages }: Document): void {
  // Another route may be spared a browser check, so that one is not held against the page itself.
  if (obstacle === "browser-check") throw new SourceboundError("unavailable", OBSTACLES[obstacle]);
  if (obstacle) throw new SourceboundError(obstacle === "not-found" ? obstacle : "unreadable", OBSTACLES[obstacle]);
  if (!markdown.trim() && !scannedPages?.length) throw new SourceboundError("unreadable", "The page has no text.");
}
