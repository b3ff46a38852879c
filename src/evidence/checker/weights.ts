/** What is weighed: the model's two scores, and what code gets right. */
export interface Signals {
  /** The log odds of entailment, from −2 to 2. */
  entails: number;
  contradicts: number;
  /** The share of the claim's words that stand together in the source. */
  overlap: number;
  /** Each 1 where code objects on that ground. */
  figure: number;
  name: number;
  negation: number;
  hedge: number;
}

export type Weights = Signals & { bias: number };

/** A logistic regression. `npm run eval:claims -- DATA --checker NAME` fits it afresh. */
export const WEIGHTS: Weights = {
  bias: -2,
  entails: 1,
  contradicts: -1,
  overlap: 4,
  figure: -1,
  name: -1,
  negation: -1,
  hedge: -1,
};

/** The log odds that a claim is supported. */
export function weigh(signals: Signals, weights: Weights = WEIGHTS): number {
  const names = Object.keys(signals) as (keyof Signals)[];
  return names.reduce((sum, name) => sum + weights[name] * signals[name], weights.bias);
}
