/** What is weighed: the model's two scores, and what code gets right. */
export interface Signals {
  /** The log odds of entailment, from −2 to 2. */
  entails: number;
  contradicts: number;
  /** The share of the claim's words that stand together in the source. */
  overlap: number;
  /** 1 where code objects to a figure, a name, a negation or a swapped word. Weighed apart, they do no better. */
  objection: number;
}

export type Weights = Signals & { bias: number };

/** A logistic regression, fitted by `npm run eval:claims -- DATA --checker NAME --limit 500 --half first`. */
export const WEIGHTS: Weights = {
  bias: -0.65,
  entails: 0.62,
  contradicts: -0.97,
  overlap: 2.36,
  objection: -0.54,
};

/** The log odds that a claim is supported. */
export function weigh(signals: Signals, weights: Weights = WEIGHTS): number {
  const names = Object.keys(signals) as (keyof Signals)[];
  return names.reduce((sum, name) => sum + weights[name] * signals[name], weights.bias);
}
