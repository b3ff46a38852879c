import { isDeepStrictEqual } from "node:util";
import type { LangGraphRunnableConfig } from "@langchain/langgraph";
import { withEffort } from "../../config/effort.js";
import { pickRunOptions, validRunOptions, withoutBlanks, withRunOptions } from "../../config/run-options.js";
import { RunOptions } from "../../config/settings.js";
import { modelsOnOffer } from "./model-choice.js";
import type { Setup } from "./services.js";

export type CallerConfig = Pick<LangGraphRunnableConfig, "configurable" | "context">;

/** The options that a form always has a value for. */
const ALWAYS_FILLED = Object.entries(RunOptions.parse({})).flatMap(([name, value]) =>
  Array.isArray(value) ? [] : name,
);
/** Passing over one of these in silence could cost money, or reach a site that was meant to be barred. */
const LIMITS = ["budget", "maxTokens", "allowDomain", "blockDomain"];

/** Inside another graph, a node's namespace begins with that of the parent's task. */
export function isSubgraph({ configurable }: CallerConfig): boolean {
  return String(configurable?.checkpoint_ns).includes("|");
}

/** What a run gets for each option that its caller leaves out. */
export function defaultsOf({ settings }: Setup): Partial<RunOptions> {
  return pickRunOptions({ ...withEffort(withRunOptions(settings, {})) });
}

/**
 * The run options that the caller chose, and `model`. `configurable` is shared by a whole app, and so is a parent's
 * `context`: what is no valid option of ours there is someone else's. In the graph's own `context` it is refused.
 */
export function callerOptions(config: CallerConfig, setup: () => Setup): Record<string, unknown> {
  const context = withoutBlanks(config.context);
  const isOwn = !isSubgraph(config);
  const options = { ...validRunOptions(config.configurable), ...(isOwn ? pickRunOptions : validRunOptions)(context) };

  const named = context.model ?? config.configurable?.model;
  const offered = named === undefined ? [] : modelsOnOffer(setup());
  const isChoice = offered.includes(named) || (isOwn && "model" in context && offered.length > 0);
  const isWholeForm = ALWAYS_FILLED.every((name) => name in options);
  return { ...(isWholeForm ? changedFrom(defaultsOf(setup()), options) : options), ...(isChoice && { model: named }) };
}

/** A form sends back every default that it showed. Taken as choices, those would outrank the caps of a chosen effort. */
function changedFrom(defaults: Record<string, unknown>, options: object): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(options).filter(([name, value]) => !isDeepStrictEqual(value, defaults[name])),
  );
}

/** Warnings for the limits that were passed over. They quote no value, which may be another part's secret. */
export function ignoredLimits({ configurable, context }: CallerConfig): string[] {
  const given = { ...withoutBlanks(configurable), ...withoutBlanks(context) };
  const valid = validRunOptions(given);
  return LIMITS.filter((name) => name in given && !(name in valid)).map(
    (name) => `"${name}" in the app's config is not a valid option of sourcebound, so this run was not held to it.`,
  );
}

/** Whom the LangGraph server's `auth` hook let in. The server overwrites whatever a caller puts here. */
export function authenticatedUser({ configurable }: CallerConfig): string | undefined {
  const identity: unknown = configurable?.langgraph_auth_user?.identity;
  return typeof identity === "string" ? identity : undefined;
}
