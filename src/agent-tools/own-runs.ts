// The runs that a tool's caller may see, and waiting on them. All of it goes by the store, whoever does the work.

import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { SourceboundError } from "../common/errors.js";
import { pickRunOptions, withRunOptions } from "../config/run-options.js";
import type { Setup } from "../graph/runtime/services.js";
import { describeStep } from "../state/describe-step.js";
import { Progress } from "../state/progress.js";
import type { Standing } from "../store/events.js";
import { LOCAL_OWNER, type Run } from "../store/runs.js";
import { openStore, type Store } from "../store/store.js";
import { counted } from "../text/format.js";
import type { Call } from "./tool.js";
import { withheldAmong } from "./withheld.js";

export type RunNow = Run & Standing & { doing?: string };

const POLL_MS = 100;
const STARTING_MS = 10_000;
const RECENT_RUNS = 20;

/** Another's run is no different from none; nor is a run over folders that this operator has not offered. */
export async function ownRun(setup: Setup, id: string): Promise<RunNow> {
  const run = await runNow(await openStore(setup.settings), id);
  if (run?.owner === (setup.owner ?? LOCAL_OWNER) && isOffered(run, setup)) return run;
  throw new SourceboundError("usage", "There is no such run. Check the id, or start one with research and a question.");
}

function isOffered({ settings, result }: Run, setup: Setup): boolean {
  const hasOtherFolders = [settings.docs ?? []].flat().some((folder) => !setup.settings.docs.includes(String(folder)));
  return !hasOtherFolders && withheldAmong(result?.sources ?? [], settings.notebook, setup).size === 0;
}

async function runNow(store: Store, id: string): Promise<RunNow | undefined> {
  const standing = await store.events.standing(id);
  // Read after the status, so that a run which is done always comes with its result.
  const run = await store.runs.get(id);
  if (!run || !standing) return undefined;
  return {
    ...run,
    ...standing,
    ...((await wasLeft(store, run)) && { status: "stopped", error: null }),
  };
}

/** A killed process leaves its run looking unfinished. Only a server takes its own up again. */
async function wasLeft({ runs, leases, jobs }: Store, { id, status, updatedAt }: Run): Promise<boolean> {
  const isDue = status === "running" || (status === "queued" && Date.now() - updatedAt > STARTING_MS);
  if (!isDue || (await leases.isHeld(id)) || (await jobs.get(id))) return false;
  // It may also have ended in this very moment.
  return (await runs.get(id))?.status === status;
}

/** The unfinished run that was asked the very same, so that a call repeated after a timeout does not pay twice. */
export async function findUnfinished(
  setup: Setup,
  question: string,
  options: Record<string, unknown>,
): Promise<RunNow | undefined> {
  const { settings, owner = LOCAL_OWNER } = setup;
  const inEffect = (chosen: Record<string, unknown>): object => pickRunOptions({ ...withRunOptions(settings, chosen) });
  const { runs } = await openStore(settings);
  for (const { id, question: asked, status } of await runs.list({ owner, limit: RECENT_RUNS })) {
    if (asked !== question || !["running", "stopped", "queued"].includes(status)) continue;
    const run = await runs.get(id);
    const hasSameFolders = isDeepStrictEqual(run?.settings.docs ?? [], settings.docs);
    if (run && hasSameFolders && isDeepStrictEqual(inEffect(run.settings), inEffect(options))) return ownRun(setup, id);
  }
  return undefined;
}

/** Tells of a run's progress until it is no longer being worked on, or the time is up. */
export async function awaitRun(id: string, seconds: number, { setup, signal, tell }: Call): Promise<RunNow> {
  const { events } = await openStore(setup.settings);
  const deadline = Date.now() + seconds * 1000;
  const seen = { id: 0, step: "", sources: 0, told: "" };
  while (true) {
    const run = await ownRun(setup, id);
    if (run.status !== "running" && run.status !== "queued") return run;
    for (const event of await events.after(id, seen.id)) {
      seen.id = event.id;
      const progress = event.type === "progress" ? Progress.safeParse(JSON.parse(event.data)).data : undefined;
      if (progress?.type === "step") seen.step = describeStep(progress);
      if (progress?.type === "source") seen.sources++;
    }
    const doing = `${seen.step || "Waiting to begin"} · ${counted(seen.sources, "source")}`;
    if (doing !== seen.told) tell(doing);
    seen.told = doing;
    if (Date.now() >= deadline) return { ...run, doing };
    await sleep(POLL_MS, undefined, { signal });
  }
}
