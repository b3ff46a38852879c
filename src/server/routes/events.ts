import { setTimeout as sleep } from "node:timers/promises";
import { createRoute } from "@hono/zod-openapi";
import { type SSEStreamingApi, streamSSE } from "hono/streaming";
import { z } from "zod";
import { count } from "../../config/fields.js";
import { Progress } from "../../state/progress.js";
import { Standing } from "../../store/events.js";
import type { Run } from "../../store/runs.js";
import { secretIn } from "../access.js";
import { type Api, FAILURES, guard, type Server } from "../api.js";
import { logFailure } from "../errors.js";
import { RunPath, runInPath } from "../run-view.js";

const POLL_MS = 150;
const CHECK_MS = 5000;

const follow = createRoute({
  method: "get",
  path: "/v1/runs/{runId}/events",
  operationId: "followRun",
  summary: "Follow a run as server-sent events",
  description: 'Events are named "progress", "status" and "end". The stream closes after "end".',
  ...guard("read"),
  request: { params: RunPath, headers: z.object({ "last-event-id": count(0, 1e9).default(0) }) },
  responses: {
    200: {
      description: "The events after Last-Event-ID",
      content: { "text/event-stream": { schema: z.union([Progress, Standing]) } },
    },
    204: { description: "The run has ended and nothing is left to send" },
    ...FAILURES,
  },
});

export function addEventRoutes(api: Api): void {
  api.openapi(follow, async (c) => {
    const { server } = c.var;
    const run = await runInPath(c);
    const seen = c.req.valid("header")["last-event-id"];
    await catchUp(server, run);
    // A 204 is what stops an EventSource from connecting again.
    if (seen >= ((await server.store.events.endOf(run.id)) ?? Infinity)) return c.body(null, 204);

    c.header("X-Accel-Buffering", "no");
    const secret = c.var.caller.key && secretIn(c.req.raw.headers);
    return streamSSE(c, (stream) => relay(server, { run, seen, secret }, stream).catch(logFailure));
  });
}

/** No worker announces a run that the command line works on. */
async function catchUp({ store }: Server, { id }: Run): Promise<void> {
  if (!(await store.jobs.get(id))?.isOpen) await store.events.announce(id);
}

interface Follower {
  run: Run;
  seen: number;
  /** Null on a server that needs no key. */
  secret: string | null;
}

async function relay(server: Server, follower: Follower, stream: SSEStreamingApi): Promise<void> {
  const { run, seen } = follower;
  let last = seen;
  let checkedAt = 0;
  while (!stream.aborted && !server.closing.aborted) {
    const events = await server.store.events.after(run.id, last);
    for (const { id, type, data } of events) {
      await stream.writeSSE({ id: String(id), event: type, data });
      if (type === "end") return;
      last = id;
    }
    if (Date.now() - checkedAt >= CHECK_MS) {
      if (!(await mayStillFollow(server, follower, last))) return;
      await catchUp(server, run);
      // Proxies close a connection that is silent for long.
      await stream.write(":\n\n");
      checkedAt = Date.now();
    }
    if (events.length === 0) await sleep(POLL_MS);
  }
}

async function mayStillFollow({ store }: Server, { run: { id }, secret }: Follower, last: number): Promise<boolean> {
  const [standing, end, isLetIn] = await Promise.all([
    store.events.standing(id),
    store.events.endOf(id),
    secret === null || store.keys.isValid(secret),
  ]);
  return standing !== undefined && last < (end ?? Infinity) && isLetIn;
}
