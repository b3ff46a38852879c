import { OutageError, type SourceboundError } from "../../common/errors.js";
import { clock } from "../../common/retry.js";
import type { Hit } from "../../state/document.js";
import { isDown } from "./failure.js";

/** What came of one query. */
export interface Answer {
  query: string;
  rankings: Hit[][];
  warnings: string[];
  /** Why no provider answered. */
  failure?: SourceboundError | undefined;
}

interface OutageOptions {
  search(query: string): Promise<Answer>;
  /** Whether the run can go on without the web, given these hits. */
  canDoWithout(hits: Hit[]): boolean;
  /** The run has no page yet. */
  hasNothing: boolean;
  /** Ends a wait; the next search then says why. */
  signal: AbortSignal;
}

/** Enough for a restart. Each is followed by a query's usual three attempts. */
const WAITS_MS = [3000, 10_000];
const MAX_WAIT_MS = 30_000;

/** Runs the queries. While search is down it waits and asks again, and in the end throws an OutageError. */
export async function searchThroughOutage(queries: string[], options: OutageOptions): Promise<Answer[]> {
  const { search, signal } = options;
  let answers = await searchAll(queries.map(search));
  for (let waited = 0; ; waited++) {
    const outage = outageIn(answers, options);
    if (!outage) return answers;
    const usualMs = WAITS_MS[waited];
    const waitMs = outage.retryAfterMs ?? usualMs ?? 0;
    if (usualMs === undefined || waitMs > MAX_WAIT_MS || !(outage.retryable || isDown(outage))) {
      const wayOut = "Try again when it is back, or choose another with --search.";
      throw new OutageError(`Search is down. ${outage.message} ${wayOut}`, { cause: outage });
    }
    await clock.sleep(waitMs, signal).catch(() => undefined);
    answers = await searchAll(answers.map((answer) => (answer.failure ? searchAgain(answer, search) : answer)));
  }
}

/** One query's error must not leave the others' paid searches unrecorded. */
async function searchAll(searches: (Answer | Promise<Answer>)[]): Promise<Answer[]> {
  await Promise.allSettled(searches);
  return Promise.all(searches);
}

/** The warning that a provider was dropped is given only once, so it is kept. */
async function searchAgain({ query, warnings, failure }: Answer, search: OutageOptions["search"]): Promise<Answer> {
  const answer = await search(query);
  return { ...answer, warnings: [...warnings.filter((warning) => warning !== failure?.message), ...answer.warnings] };
}

/** A few queries may fail for their own words. Search is down when most cannot reach it, or when a run gets nothing. */
function outageIn(answers: Answer[], { canDoWithout, hasNothing }: OutageOptions): SourceboundError | undefined {
  if (canDoWithout(answers.flatMap(({ rankings }) => rankings.flat()))) return undefined;
  const failures = answers.flatMap(({ failure }) => failure ?? []);
  const down = failures.filter(isDown);
  if (down.length > answers.length / 2) return down[0];
  return hasNothing && failures.length === answers.length ? failures[0] : undefined;
}
