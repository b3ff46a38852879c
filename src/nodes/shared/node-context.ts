import type { Analyst } from "../../analyst/analyst.js";
import type { ModelTasks } from "../../analyst/model/model-tasks.js";
import type { Settings } from "../../config/settings.js";
import type { Ranker } from "../../retrieval/ranker.js";
import type { Progress } from "../../state/progress.js";
import type { ResearchState } from "../../state/research-state.js";
import type { BudgetGuard } from "../../store/budget-guard.js";
import type { Store } from "../../store/store.js";
import type { SourceGateway } from "../../tools/source-gateway.js";

/** What a node notes on the side, to be added to the state when it ends. */
export type NodeLog = Pick<ResearchState, "warnings" | "skipped" | "modelNodes" | "modelTasks" | "capsHit">;

/** All that a node may use besides the state. */
export interface NodeContext {
  runId: string;
  owner: string;
  /** The day on which the run began, so that a resumed run words its prompts as before. */
  today: string;
  settings: Settings;
  store: Store;
  gateway: SourceGateway;
  ranker: Ranker;
  analyst: Analyst;
  /** The analyst that needs no model. */
  extractive: Analyst;
  /** Absent in a run without a model. */
  model?: ModelTasks & {
    name: string;
    isPriced: boolean;
    strongWindow: number;
    usdPerToken: { strong: number; fast: number };
  };
  /** Makes paid calls, within this node's share of the caps. */
  budgetGuard: BudgetGuard;
  /** Aborts when the run does. */
  signal: AbortSignal;
  /** Also aborts when this node's share of the time cap is used up. */
  deadline: AbortSignal;
  /** Bounds how many branches hold a document in memory at once. */
  enqueue<T>(work: () => Promise<T>): Promise<T>;
  emit(progress: Progress): void;
  warn(message: string): void;
  log: Readonly<NodeLog>;
  /** How long the run has been running. */
  elapsedMs(): number;
  skip(url: string, reason: string): void;
  hitCap(cap: "budget" | "time"): void;
}
