import { accessKey } from "./memory.js";

export class ApiError extends Error {
  /** One of the API's, or "away" when no answer came from it. */
  readonly code: string;
  readonly retryAfterMs: number | undefined;

  constructor(code: string, message: string, retryAfterMs?: number) {
    super(message);
    this.code = code;
    this.retryAfterMs = retryAfterMs;
  }
}

export const hasCode = (error: unknown, ...codes: string[]): error is ApiError =>
  error instanceof ApiError && codes.includes(error.code);

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

const serverAway = (): ApiError =>
  new ApiError("away", "The server does not answer. Check that it is running, then try again. Nothing here is lost.");

/** Tells "unauthorized" when the key in use is turned away. */
export const session = new EventTarget();

interface Call {
  method?: "GET" | "POST" | "PUT" | "DELETE";
  /** Sent as JSON, unless it is a file or a form. */
  body?: object;
  headers?: Record<string, string>;
  signal?: AbortSignal;
  /** A key to try in place of the one in use. */
  key?: string;
}

export async function call(path: string, { method, body, headers, signal, key }: Call = {}): Promise<Response> {
  const secret = key ?? accessKey();
  const sent = new Headers(headers);
  if (secret) sent.set("Authorization", `Bearer ${secret}`);
  if (body && !(body instanceof FormData)) sent.set("Content-Type", "application/json");

  const content = body instanceof Blob || body instanceof FormData ? body : JSON.stringify(body);
  const response = await overNetwork(fetch(`/v1${path}`, { method, headers: sent, body: content, signal }));
  if (response.ok) return response;
  const failure = await failureOf(response);
  if (failure.code === "unauthorized" && !key) session.dispatchEvent(new Event("unauthorized"));
  throw failure;
}

export async function callForJson<Reply>(path: string, options?: Call): Promise<Reply> {
  return overNetwork((await call(path, options)).json());
}

/** Gives a broken connection its proper name. */
export function overNetwork<T>(transfer: Promise<T>): Promise<T> {
  return transfer.catch((error: unknown) => {
    throw error instanceof DOMException && error.name === "AbortError" ? error : serverAway();
  });
}

async function failureOf(response: Response): Promise<ApiError> {
  const body: { error?: { code?: string; message?: string } } | null = await response.json().catch(() => null);
  const { code, message } = body?.error ?? {};
  if (code && message) return new ApiError(code, message, Number(response.headers.get("Retry-After")) * 1000);
  // Not the API's own form, so a proxy is speaking.
  if (response.status >= 500) return serverAway();
  return new ApiError("refused", `Something in front of the server answered ${response.status}. Reload the page.`);
}
