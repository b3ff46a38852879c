import { ceilingsOf } from "./run-options.js";
import type { Effort, Settings } from "./settings.js";

export interface EffortPreset {
  caps: Partial<Pick<Settings, "depth" | "maxSources" | "maxTokens">>;
  /** Characters of source text that a model is shown, for a budget of up to a dollar. */
  reading: number;
  maxSubQuestions: number;
  /** Web searches in the first round. */
  maxQueries: number;
  /** The longest report, where neither the brief nor `words` gives a length. */
  maxWords: number;
}

export const EFFORT_PRESETS: Record<Effort, EffortPreset> = {
  quick: { caps: { depth: 2, maxSources: 12 }, reading: 90_000, maxSubQuestions: 5, maxQueries: 6, maxWords: 800 },
  standard: { caps: {}, reading: 280_000, maxSubQuestions: 10, maxQueries: 14, maxWords: 2400 },
  deep: {
    caps: { depth: 5, maxSources: 80, maxTokens: 1_500_000 },
    reading: 1_000_000,
    maxSubQuestions: 16,
    maxQueries: 28,
    maxWords: 5000,
  },
};

/** The effort's caps in place of those that nobody chose, within the operator's ceilings. */
export function withEffort(settings: Settings): Settings {
  const { caps } = EFFORT_PRESETS[settings.effort];
  const ceilings = ceilingsOf(settings);
  const applied = { ...settings };
  for (const cap of ["depth", "maxSources", "maxTokens"] as const) {
    const preset = caps[cap];
    if (preset !== undefined && !settings.chosen.has(cap)) applied[cap] = Math.min(preset, ceilings[cap] ?? preset);
  }
  return applied;
}

/** A query to a folder costs nothing and waits for nobody. */
export function maxQueries({ effort }: Settings, searchesWeb: boolean): number {
  return EFFORT_PRESETS[effort].maxQueries * (searchesWeb ? 1 : 3);
}
