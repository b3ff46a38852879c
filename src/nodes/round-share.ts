import type { ResearchState } from "../state/research-state.js";
import type { Settings } from "../state/settings.js";

/** How many pages this round may read: a share of what is left of the source cap, so that the first cannot use it all. */
export function roundShare({ round, sources, links }: ResearchState, { depth, maxSources }: Settings): number {
  const left = Math.max(0, maxSources - sources.length);
  const roundsLeft = depth - round + 1;
  if (roundsLeft <= 1) return left;
  const share = Math.ceil(left * Math.min(0.5, 1.5 / roundsLeft));
  const given = links.filter((link) => link.given).length;
  return Math.min(left, Math.max(share, given));
}
