// What a follow-up takes over from the earlier run. Every entrance settles that here, before a run is stored.
import { hasCode, SourceboundError } from "../common/errors.js";
import { kebabCase } from "../config/parse-settings.js";
import type { Settings } from "../config/settings.js";
import { withoutCredentials } from "../config/without-credentials.js";
import type { Setup } from "../graph/runtime/services.js";
import { loadEarlierRun } from "../nodes/shared/earlier-run.js";
import { inheritedOptions } from "../store/inherited-options.js";
import { findRun, LOCAL_OWNER, type Run } from "../store/runs.js";
import { openStore, type Store } from "../store/store.js";
import { storedSettings } from "./start-run.js";

type Given = Record<string, unknown>;

/** True of one model and wrong for another. A wrong price would break the budget. */
const OF_THE_MODEL = ["fastModel", "visionModel", "price", "fastPrice", "context", "concurrency"];

const listOf = (value: unknown): unknown[] => [value ?? []].flat();

function withoutBlanks(given: Given): Given {
  return Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined && value !== null));
}

async function findEarlier(store: Store, owner: string, id: string): Promise<Run> {
  await loadEarlierRun(id, { store, owner });
  return findRun(store.runs, id);
}

/** A caller's run options, on top of those of the run that they follow, if any. The rest stays the operator's. */
export async function withInheritedOptions(
  { settings, searches, owner = LOCAL_OWNER }: Setup,
  given: Given,
): Promise<Given> {
  const follow = given.follow ?? settings.follow;
  if (typeof follow !== "string") return given;
  const store = await openStore(settings);
  const earlier = await findEarlier(store, owner, follow);

  const hasOtherFolders = listOf(earlier.settings.docs).some((folder) => !settings.docs.includes(String(folder)));
  const hasOtherSearch = earlier.passedIn.includes("search") && !searches?.length;
  if ((hasOtherFolders || hasOtherSearch) && !(await store.jobs.get(follow))) {
    const wayOut = `Follow it up where it was started, as with: sourcebound --follow ${follow}`;
    throw new SourceboundError("conflict", `The run ${follow} read sources that are not on offer here. ${wayOut}`);
  }
  return { ...inheritedOptions(earlier), ...withoutBlanks(given) };
}

/**
 * For the command line and the library: the settings that were `given`, on top of all those of the run that they
 * follow, if any. `current` is what they come to without that. `runId` names the follow-up, which may exist already.
 */
export async function withInheritedSettings(current: Settings, options: Given, runId?: string): Promise<Given> {
  const { follow } = current;
  if (!follow) return options;
  const store = await openStore(current);
  const given = withoutBlanks(options);
  // Asked again, it must find its own settings, although the earlier run may be gone.
  const begun = runId ? await store.runs.get(runId) : undefined;
  if (begun?.settings.follow === follow) return { ...storedSettings(begun, current), ...given };

  const earlier = await findEarlier(store, LOCAL_OWNER, follow).catch((error: unknown) => {
    throw hasCode(error, "not-found", "conflict") ? new SourceboundError("usage", error.message) : error;
  });
  assertPassedAgain(earlier, given);

  const { words: _words, ...stored } = storedSettings(earlier, current);
  // The environment may have gained folders or a search since, which this thread never used.
  const inherited: Given = { docs: [], search: [], ...stored, ...inheritedOptions(earlier), follow };
  if (namesAnotherSearch(given, earlier)) inherited.filesOnly = false;
  if (namesAnotherModel(given, earlier)) {
    for (const name of OF_THE_MODEL) delete inherited[name];
    if (inherited.model === "none") delete inherited.model;
  }
  return { ...inherited, ...given };
}

function namesAnotherModel({ model, baseUrl }: Given, { settings, passedIn }: Run): boolean {
  const isSame = typeof model === "string" ? model === settings.model : !model || passedIn.includes("model");
  return !isSame || (typeof baseUrl === "string" && withoutCredentials(baseUrl) !== settings.baseUrl);
}

function namesAnotherSearch({ search }: Given, { settings, passedIn }: Run): boolean {
  const wasUsed = (choice: unknown): boolean =>
    typeof choice === "string" ? listOf(settings.search).includes(choice) : passedIn.includes("search");
  return !listOf(search).every(wasUsed);
}

/** Falling back on the defaults would send a program's private passages to services that it never chose. */
function assertPassedAgain({ id, passedIn }: Run, given: Given): void {
  const missing = passedIn.find((option) => listOf(given[option]).length === 0);
  if (!missing) return;
  const wayOut = `Pass it again, or name another with --${kebabCase(missing)}.`;
  throw new SourceboundError("usage", `The run ${id} was given its "${missing}" by a program. ${wayOut}`);
}
