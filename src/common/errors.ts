export type ErrorCode =
  /** A wrong call or setting. */
  | "usage"
  /** A service refused its key, or none was set. */
  | "key"
  /** A service is out of credit or quota. */
  | "credit"
  | "rate-limit"
  /** A service or page failed, timed out or replied with nonsense. */
  | "unavailable"
  | "not-found"
  /** Our own rules forbid it: a private address, a blocked domain, robots.txt. */
  | "refused"
  /** The bytes hold no text that we can use. */
  | "unreadable"
  /** Past a stated limit on size. */
  | "too-large"
  /** The run's caps leave no room for this call. */
  | "budget"
  /** Another process holds it, or it already exists. */
  | "conflict";

interface ErrorDetails {
  cause?: unknown;
  retryable?: boolean;
  retryAfterMs?: number;
}

/** A failure that we expect. Its message is one line for the user: the cause, then the way out. */
export class SourceboundError extends Error {
  override readonly name = "SourceboundError";
  readonly code: ErrorCode;
  readonly retryable: boolean;
  readonly retryAfterMs: number | undefined;

  constructor(code: ErrorCode, message: string, { cause, retryable, retryAfterMs }: ErrorDetails = {}) {
    super(message, { cause });
    this.code = code;
    this.retryable = retryable ?? code === "rate-limit";
    this.retryAfterMs = retryAfterMs;
  }
}

/** A model or search service has stayed down, or is shut for the day. The run stops, and can resume. */
export class OutageError extends SourceboundError {
  constructor(message: string, details?: ErrorDetails) {
    super("unavailable", message, details);
  }
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is SourceboundError {
  return error instanceof SourceboundError && codes.includes(error.code);
}

/** A refused key or spent credit. Every further call would fail too, so the run stops until that is mended. */
export function isAccountError(error: unknown): error is SourceboundError & { code: "key" | "credit" } {
  return hasCode(error, "key", "credit");
}

/** A failure that costs one page or call. Anything else, such as a bug or a failing store, must stop the run. */
export function isRecoverable(error: unknown): error is SourceboundError {
  return error instanceof SourceboundError && !isAccountError(error) && !(error instanceof OutageError);
}

export function isAbort(error: unknown): boolean {
  return error instanceof Error && error.name === "AbortError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
