import type { ResearchPlan } from "../../state/findings.js";

export function queriesOf({ subQuestions }: ResearchPlan): string[] {
  return [...new Set(subQuestions.flatMap(({ queries }) => queries))];
}
