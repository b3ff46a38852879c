import { randomBytes } from "node:crypto";
import { SourceboundError } from "../common/errors.js";
import { identifier } from "../config/fields.js";
import { kebabCase } from "../config/parse-settings.js";
import type { Settings } from "../config/settings.js";
import { withoutCredentials } from "../config/without-credentials.js";
import { openServices, type Setup } from "../graph/runtime/services.js";
import { parseQuestion } from "../state/question.js";
import type { Run } from "../store/runs.js";

/** These may hold a secret or belong to the machine, so a resumed run takes them from its own environment. */
const NOT_STORED = ["apiKey", "modelHeader", "trust", "databaseUrl", "proxy", "endpoint", "home", "browser", "ceiling"];

/**
 * Checks the question and the setup, and stores the run as queued. An id that is taken is refused,
 * unless the question is the same: then that run is meant.
 */
export async function startRun(asked: string, setup: Setup, { runId = newRunId() } = {}): Promise<string> {
  const question = parseQuestion(asked);
  const { error } = identifier.safeParse(runId);
  if (error) throw new SourceboundError("usage", `A run's id must be ${error.issues[0]?.message}.`);
  const { store, connections, owner } = await openServices(setup, runId);

  const settings = { ...settingsToStore(setup.settings), ...(connections ? {} : { model: "none" }) };
  if (await store.runs.create({ id: runId, owner, question, settings, passedIn: passedIn(setup) })) return runId;
  const existing = await store.runs.get(runId);
  if (existing?.owner === owner && existing.question === question) return runId;
  throw new SourceboundError("usage", `The run ${runId} exists, with another question. Choose another --run-id.`);
}

export function settingsToStore(settings: Settings): Record<string, unknown> {
  const baseUrl = settings.baseUrl && withoutCredentials(settings.baseUrl);
  return Object.fromEntries(
    Object.entries({ ...settings, baseUrl }).filter(
      ([name]) => settings.chosen.has(name) && !NOT_STORED.includes(name),
    ),
  );
}

/** Falling back on the defaults would send a program's private question or passages to services it never chose. */
export function assertCanContinue(run: Run, setup: Setup): void {
  const { model, fastModel, visionModel, search } = setup.settings;
  const named: Record<string, string | undefined> = { model, fastModel, visionModel, search: search[0] };
  const missing = run.passedIn.find((option) => !passedIn(setup).includes(option) && !named[option]);
  if (!missing || run.result) return;
  const wayOut = `Continue it from that program with the same runId, or name another with --${kebabCase(missing)}.`;
  throw new SourceboundError("usage", `The run ${run.id} was given its "${missing}" by a program. ${wayOut}`);
}

function passedIn({ models = {}, searches = [] }: Setup): string[] {
  return [...Object.keys(models), ...(searches.length > 0 ? ["search"] : [])];
}

function newRunId(): string {
  return `${new Date().toISOString().slice(0, 10).replaceAll("-", "")}-${randomBytes(5).toString("hex")}`;
}

/** The stored address has lost its password. Where it is still set, it is read afresh, and checked as at the start. */
export function storedSettings(run: Run, { baseUrl }: Settings): Record<string, unknown> {
  const { baseUrl: stored, ...others } = run.settings;
  return baseUrl && withoutCredentials(baseUrl) === stored ? others : run.settings;
}
