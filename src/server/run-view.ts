import type { Context } from "hono";
import { z } from "zod";
import { identifier } from "../config/fields.js";
import { CallerOptions, pickRunOptions } from "../config/run-options.js";
import { Ceilings } from "../config/settings.js";
import { Result, StopReason, Usage } from "../state/result.js";
import { Attachment } from "../store/attachments.js";
import { Standing } from "../store/events.js";
import { searchedWeb } from "../store/inherited-options.js";
import type { Run, RunSummary } from "../store/runs.js";
import type { Store } from "../store/store.js";
import type { ApiEnv, Server } from "./api.js";
import { capsFor, optionsOf } from "./run-settings.js";
import { noSuchRun, ownRun } from "./served-runs.js";

export const RunPath = z.object({ runId: identifier });

/** The caller's run that the path names. */
export function runInPath(c: Context<ApiEnv>): Promise<Run> {
  return ownRun(c.var.server.store, c.var.caller.owner, c.req.param("runId") ?? "");
}

export const ListedRun = Standing.extend({
  runId: z.string(),
  question: z.string(),
  title: z.string().nullable().describe("Its report's, once it has one"),
  follows: z.string().nullable().describe("The run that it follows up, which may have been deleted"),
  createdAt: z.string(),
  updatedAt: z.string(),
  usage: Usage,
  stopReason: StopReason.nullable().describe("Its result's, once it has one. With no-evidence there is no report"),
}).meta({ id: "RunSummary" });

export const RunView = ListedRun.extend({
  options: CallerOptions.describe("The run options that were chosen, after the operator's ceilings"),
  caps: Ceilings.describe("The caps in effect, after the effort and the operator's ceilings"),
  filesOnly: z.boolean().describe("It searches no web, and neither will a follow-up unless told to"),
  attachments: z.array(Attachment),
  thread: z
    .array(ListedRun.pick({ runId: true, question: true, status: true, createdAt: true }))
    .describe("It, the runs that it follows up and all their follow-ups, oldest first"),
  shared: z.boolean().describe("Whether it has a share link"),
  result: Result.meta({ id: "Result" }).nullable().describe("Set once it is done or cancelled"),
}).meta({ id: "Run" });

/** Undefined for a run that has just been deleted. */
export async function listedRun(store: Store, run: RunSummary): Promise<z.infer<typeof ListedRun> | undefined> {
  const standing = await store.events.standing(run.id);
  // Read after the status, so that nothing is older than it.
  const latest = await store.runs.get(run.id);
  if (!standing || !latest) return undefined;
  return {
    runId: run.id,
    question: run.question,
    title: latest.result?.manuscript?.title ?? null,
    follows: pickRunOptions(latest.settings).follow ?? null,
    ...standing,
    createdAt: new Date(run.createdAt).toISOString(),
    updatedAt: new Date(latest.updatedAt).toISOString(),
    usage: await store.journal.usage(run.id),
    stopReason: latest.result?.stopReason ?? null,
  };
}

export async function viewRun(
  { store, settings }: Server,
  owner: string,
  id: string,
): Promise<z.infer<typeof RunView>> {
  const listed = await listedRun(store, await ownRun(store, owner, id));
  if (!listed) throw noSuchRun();
  // Read after the status, so that a run which is done always comes with its result.
  const run = await ownRun(store, owner, id);
  const options = pickRunOptions(optionsOf(run, await store.jobs.get(id)));
  const thread = (await store.runs.thread(id)).filter((other) => other.owner === owner);
  return {
    ...listed,
    options,
    // A run that the operator's list of domains would refuse today must still be shown.
    caps: capsFor(settings, { ...options, allowDomain: [] }),
    filesOnly: !searchedWeb(run),
    attachments: await store.attachments.ofRun(id),
    thread: thread.map(({ id: runId, question, status, createdAt }) => {
      return { runId, question, status, createdAt: new Date(createdAt).toISOString() };
    }),
    shared: await store.shares.isShared(id),
    result: run.result,
  };
}
