import type { EffortPreset } from "../../../config/effort.js";

/** The run's circumstances, as far as they shape a prompt. */
export interface PromptContext extends Pick<EffortPreset, "maxSubQuestions" | "maxQueries" | "maxWords"> {
  /** YYYY-MM-DD. */
  today: string;
  /** Where queries will be sent, in words. */
  searched: string;
  /** The length that the `words` option asks for. */
  words?: number;
}
