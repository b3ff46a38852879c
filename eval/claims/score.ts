export interface Outcome {
  set: string;
  label: string;
  accepted: boolean;
}

export interface Score {
  /** Balanced accuracy of "supported" against the rest, in percent. */
  bySet: Map<string, number>;
  mean: number;
  /** The percentage of contradicted claims that were accepted. */
  contradictedAccepted: number;
}

export function scoreOf(outcomes: Outcome[]): Score {
  const bySet = new Map<string, number>();
  for (const name of new Set(outcomes.map(({ set }) => set))) {
    const own = outcomes.filter(({ set }) => set === name);
    const hits = acceptedShare(own.filter(({ label }) => label === "supported"));
    const falseAlarms = acceptedShare(own.filter(({ label }) => label !== "supported"));
    bySet.set(name, (hits + 100 - falseAlarms) / 2);
  }
  return {
    bySet,
    mean: [...bySet.values()].reduce((sum, value) => sum + value, 0) / bySet.size,
    contradictedAccepted: acceptedShare(outcomes.filter(({ label }) => label === "contradicted")),
  };
}

function acceptedShare(outcomes: Outcome[]): number {
  return (100 * outcomes.filter(({ accepted }) => accepted).length) / Math.max(1, outcomes.length);
}
