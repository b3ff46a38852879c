import type { Analyst } from "../analyst/analyst.js";
import type { ModelSkills } from "../analyst/model/model-skills.js";
import type { Progress } from "../state/progress.js";
import type { Settings } from "../state/settings.js";
import type { Pay } from "../store/door.js";
import type { Store } from "../store/store.js";
import type { Finder } from "../tools/finder.js";

/** All that a node may use besides the state. */
export interface Step {
  runId: string;
  owner: string;
  /** The day on which the run began, so that a resumed run words its prompts as before. */
  today: string;
  settings: Settings;
  store: Store;
  finder: Finder;
  analyst: Analyst;
  /** Absent in a run without a model. */
  model?: ModelSkills & { name: string; isPriced: boolean };
  /** The door for paid calls, within this node's share of the caps. */
  pay: Pay;
  /** Aborts when the run does. */
  signal: AbortSignal;
  /** Also aborts when this node's share of the time cap is used up. */
  deadline: AbortSignal;
  /** Bounds how many branches hold a document in memory at once. */
  inTurn<T>(work: () => Promise<T>): Promise<T>;
  tell(progress: Progress): void;
  warn(message: string): void;
  /** What this step has warned of so far. */
  warnings: readonly string[];
  skip(url: string, reason: string): void;
  hitCap(cap: "budget" | "time"): void;
}
