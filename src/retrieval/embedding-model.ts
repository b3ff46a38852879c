export type TextKind = "query" | "document";

/** Whatever turns text into vectors: a model in this process, or a service. */
export interface EmbeddingModel {
  /** The same for the same vectors, from run to run. Absent when the model does not say what it is. */
  id?: string;
  /** Dollars per million tokens; 0 on this machine. */
  price: number;
  /** The most texts in one call. */
  batchSize: number;
  embed(texts: string[], kind: TextKind): Promise<number[][]>;
}
