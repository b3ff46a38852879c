// Apart from the schemas, so that the web page can use it without bundling zod.
import type { NodeName } from "./progress.js";

const DOING: Record<NodeName, string> = {
  plan: "Planning",
  search: "Searching",
  fetch: "Reading pages",
  extract: "Taking notes",
  "gap-check": "Looking for gaps",
  expand: "Following leads",
  "chunk-report": "Writing sections",
  merge: "Writing the answer",
  verify: "Checking claims",
};

export function describeStep({ node, round }: { node: NodeName; round: number }): string {
  const isRepeated = round > 1 && ["search", "fetch", "extract", "gap-check"].includes(node);
  return isRepeated ? `${DOING[node]}, round ${round}` : DOING[node];
}
