import type { Judge } from "../../evidence/check-claims.js";
import type { Hit } from "../../state/document.js";
import type { ResearchMap } from "../../state/findings.js";
import type { See } from "../../tools/read/pictures.js";
import { inParts } from "./client/ask.js";
import { attempt, inBatches, type Team } from "./model-team.js";
import { answerFromMemory } from "./tasks/from-memory.js";
import { judgeCases } from "./tasks/judge.js";
import { look } from "./tasks/look.js";
import { rerank } from "./tasks/rerank.js";
import { type SummaryTask, writeSummary } from "./tasks/summary.js";
import { translateLabels } from "./tasks/translate.js";

/** What only a model can do. Where it fails, the run goes on without. */
export interface ModelSkills {
  judge: Judge;
  rerank<T extends Hit>(map: ResearchMap, hits: T[]): Promise<T[]>;
  answerFromMemory(map: ResearchMap): Promise<string | undefined>;
  summarise(task: SummaryTask): Promise<string | undefined>;
  translate(labels: Record<string, string>, language: string): Promise<Record<string, string>>;
  /** Present when a vision model is set up. */
  see?: See;
}

const CLAIMS_PER_CALL = 8;
const LABELS_PER_CALL = 25;

export function createModelSkills(team: Team): ModelSkills {
  const { strong, fast, vision } = team;
  return {
    async judge(cases) {
      const rulings = inBatches(cases, CLAIMS_PER_CALL).map(async (batch) => {
        const judge = () => inParts(batch, (part) => judgeCases(fast, part));
        return (
          (await attempt(team, "Some claims were checked by rules alone.", judge))?.flat() ?? batch.map(() => undefined)
        );
      });
      return (await Promise.all(rulings)).flat();
    },
    async rerank(map, hits) {
      return (await attempt(team, "Search results kept their order.", () => rerank(fast, map, hits))) ?? hits;
    },
    answerFromMemory: (map) =>
      attempt(team, "There is no answer to compare with.", () => answerFromMemory(strong, map)),
    summarise: (task) => attempt(team, "There is no summary.", () => writeSummary(fast, task)),
    async translate(labels, language) {
      const tables = inBatches(Object.entries(labels), LABELS_PER_CALL).map(async (batch) => {
        const translate = () => inParts(batch, (part) => translateLabels(fast, part, language));
        return (await attempt(team, "Some fixed wording stays in English.", translate))?.flat() ?? [];
      });
      return Object.fromEntries((await Promise.all(tables)).flat());
    },
    see: vision && ((picture) => look(vision, picture)),
  };
}
