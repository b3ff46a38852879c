// What a key may do with the LangGraph server's threads, runs, assistants and store.
import type { AuthEventValueMap, AuthFilters } from "@langchain/langgraph-sdk/auth";
import { z } from "zod";
import { SourceboundError } from "../../common/errors.js";
import { withEffort } from "../../config/effort.js";
import { validRunOptions, withRunOptions } from "../../config/run-options.js";
import type { Settings } from "../../config/settings.js";
import { allowanceOf } from "../../state/budget.js";
import { LOCAL_OWNER } from "../../store/runs.js";
import { assertFits } from "../../store/spending.js";
import type { Store } from "../../store/store.js";
import { assertScope } from "../access.js";
import { AccessError } from "../errors.js";

type Asked = { [Event in keyof AuthEventValueMap]: { event: Event; value: AuthEventValueMap[Event] } };
type Attempt = Asked[keyof Asked] & { action: string; user: { identity: string }; permissions: string[] };

const READING = ["read", "search", "get", "list_namespaces"];
/** The server derives the id of a graph's own assistant from the graph's name, as a UUID of version 5. */
const BUILT_IN_ID = /^[\da-f]{8}-[\da-f]{4}-5/i;
const BUILT_IN = { created_by: "system" };

const fields = z.record(z.string(), z.unknown()).nullish();
const RunArguments = z.object({
  input: z.unknown().optional(),
  webhook: z.unknown().optional(),
  command: z.object({ update: z.unknown().optional(), goto: z.unknown().optional() }).nullish(),
  config: z.object({ configurable: fields }).nullish(),
  context: z.unknown().optional(),
});

/** Labels what is being made with its owner, and returns the labels that whatever is touched must have. */
export async function authorize(
  attempt: Attempt,
  settings: Settings,
  store: Store,
): Promise<AuthFilters<string> | true> {
  const owner = attempt.user.identity;
  assertScope(attempt.permissions, READING.includes(attempt.action) ? "read" : "research");
  const isOwnId = await claimAndLabel(attempt, owner, store);
  if (owner === LOCAL_OWNER) return true;
  if (!isOwnId) throw new SourceboundError("not-found", "That thread or assistant is not yours. Use another id.");

  const own = { created_by: owner };
  switch (attempt.event) {
    case "threads:create_run":
      await admitRun(RunArguments.parse(attempt.value.kwargs), owner, settings, store);
      return own;
    case "threads:update":
      // An update that names no metadata is one of the state.
      if (!("metadata" in attempt.value)) throw stateIsReadOnly();
      return own;
    case "assistants:create":
      if (!BUILT_IN_ID.test(attempt.value.assistant_id ?? "")) return own;
      throw new SourceboundError("usage", "Version 5 UUIDs are kept for the graph's own assistant. Use a random id.");
    case "assistants:read":
      return BUILT_IN_ID.test(attempt.value.assistant_id) ? BUILT_IN : own;
    case "assistants:search":
      // A filter cannot say "either", so one search finds the caller's assistants or the server's.
      return attempt.value.metadata?.created_by === BUILT_IN.created_by ? BUILT_IN : own;
    case "crons:create":
    case "crons:update":
      throw new AccessError(
        "forbidden",
        "A key may not schedule runs, which would outlive it. Start each one yourself.",
      );
    case "store:put":
    case "store:get":
    case "store:delete":
    case "store:search":
    case "store:list_namespaces":
      if (attempt.value.namespace?.[0] === owner) return true;
      throw new AccessError("forbidden", `This key's namespaces begin with "${owner}". Put that first.`);
    default:
      return own;
  }
}

/** False when the request would make or use an id that is another's. */
async function claimAndLabel({ event, value }: Attempt, owner: string, { owners }: Store): Promise<boolean> {
  if (event === "threads:update" || event === "assistants:update") {
    if (value.metadata && "created_by" in value.metadata) value.metadata.created_by = owner;
    return true;
  }
  if (event !== "threads:create" && event !== "threads:create_run" && event !== "assistants:create") return true;

  value.metadata ??= {};
  value.metadata.created_by = owner;
  const thread = "thread_id" in value ? value.thread_id : undefined;
  const assistant = "assistant_id" in value ? value.assistant_id : undefined;
  if (assistant && !BUILT_IN_ID.test(assistant) && !(await owners.claim(assistant, owner))) return false;
  return !thread || owners.claim(thread, owner);
}

async function admitRun(
  { input, webhook, command, config, context }: z.infer<typeof RunArguments>,
  owner: string,
  operator: Settings,
  { spending }: Store,
): Promise<void> {
  if (webhook) throw new AccessError("forbidden", "A key may not have the server call a webhook. Stream the run.");
  if (command?.update || command?.goto) throw stateIsReadOnly();
  if (!input) return;
  // The server may hold other graphs too. Ours refuses a wrong option itself.
  const settings = withRunOptions(operator, { ...validRunOptions(config?.configurable), ...validRunOptions(context) });
  assertFits(allowanceOf(withEffort(settings)), await spending.left(owner));
}

/** The state holds the run's caps, and the id under which its calls are paid for. */
function stateIsReadOnly(): AccessError {
  return new AccessError("forbidden", "A key may not write a thread's state. Ask a question, or answer a review.");
}
