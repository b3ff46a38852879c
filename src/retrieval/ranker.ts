import type { EmbeddingsInterface } from "@langchain/core/embeddings";
import type { Settings } from "../config/settings.js";
import type { BudgetGuard } from "../store/budget-guard.js";
import type { Store } from "../store/store.js";
import { createIndex, type Scored } from "./bm25.js";

/** Ranks text for a run: by words, and by meaning where the run has embeddings. */
export interface Ranker {
  /** For each query, the items that bear on it, best first. Scores compare within one query only. */
  rank<T>(items: readonly T[], textOf: (item: T) => string, queries: string[]): Promise<Scored<T>[][]>;
}

interface RankerOptions {
  settings: Settings;
  store: Store;
  /** What a program passed in place of a name. */
  embeddings?: EmbeddingsInterface;
  budgetGuard: BudgetGuard;
  /** The run's abort and the node's deadline. */
  signal: AbortSignal;
  warn(message: string): void;
}

export function createRanker(_options: RankerOptions): Ranker {
  return {
    async rank(items, textOf, queries) {
      const index = createIndex(items, textOf);
      return queries.map((query) => index.search(query));
    },
  };
}
