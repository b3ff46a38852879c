/** The run's circumstances, as far as they shape a prompt. */
export interface PromptContext {
  /** YYYY-MM-DD. */
  today: string;
  /** Where queries will be sent, in words. */
  searched: string;
  maxSources: number;
  maxTokens: number;
}
