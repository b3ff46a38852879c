import { groupBy } from "../../src/common/arrays.js";
import { type Signals, WEIGHTS, type Weights, weigh } from "../../src/evidence/checker/weights.js";
import type { Outcome } from "./score.js";

/** `accepted` is the rules' word, which stands where there are no signals. */
export interface Measured extends Outcome {
  signals?: Signals;
}

const STEPS = 3000;
const RATE = 1.5;
const PENALTY = 0.001;

/** A logistic regression in which each set, and within it each of the two classes, weighs the same. */
export function fitWeights(rows: Measured[]): Weights {
  const classes = [...groupBy(rows, ({ set, label }) => `${set} ${label === "supported"}`).values()];
  const examples = classes.flatMap((own) =>
    own.flatMap(({ signals, label }) =>
      signals ? { signals, target: Number(label === "supported"), share: 1 / own.length / classes.length } : [],
    ),
  );
  const names = Object.keys(WEIGHTS) as (keyof Weights)[];
  const weights = { ...WEIGHTS };
  for (const name of names) weights[name] = 0;
  for (let step = 0; step < STEPS; step++) {
    const errors = examples.map(({ signals, target, share }) => share * (sigmoid(weigh(signals, weights)) - target));
    for (const name of names) {
      const slope = examples.reduce(
        (sum, { signals }, i) => sum + (errors[i] ?? 0) * (name === "bias" ? 1 : signals[name]),
        0,
      );
      weights[name] -= RATE * (slope + (name === "bias" ? 0 : PENALTY * weights[name]));
    }
  }
  for (const name of names) weights[name] = Number(weights[name].toFixed(2));
  return weights;
}

export function predict(rows: Measured[], weights: Weights): Outcome[] {
  return rows.map(({ signals, ...row }) => (signals ? { ...row, accepted: weigh(signals, weights) > 0 } : row));
}

/** Each set's outcomes under weights that were fitted on the other sets. */
export function leaveOneSetOut(rows: Measured[]): Outcome[] {
  return [...groupBy(rows, ({ set }) => set)].flatMap(([name, own]) =>
    predict(own, fitWeights(rows.filter(({ set }) => set !== name))),
  );
}

function sigmoid(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}
