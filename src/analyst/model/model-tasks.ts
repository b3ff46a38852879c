import { splitArray } from "../../common/arrays.js";
import type { ImageReader } from "../../documents/pictures.js";
import type { Judge } from "../../evidence/check-claims.js";
import { splitOnOverflow } from "../../llm/ask.js";
import type { Hit } from "../../state/document.js";
import type { ResearchPlan } from "../../state/findings.js";
import { type ModelSet, tryModel } from "./model-set.js";
import { answerFromMemory } from "./prompts/from-memory.js";
import { judgeCases } from "./prompts/judge.js";
import { readImage } from "./prompts/read-image.js";
import { rerank } from "./prompts/rerank.js";
import { type SummaryTask, writeSummary } from "./prompts/summary.js";
import { translateLabels } from "./prompts/translate.js";

/** What only a model can do. Where it fails, the run goes on without. */
export interface ModelTasks {
  judge: Judge;
  rerank<T extends Hit>(map: ResearchPlan, hits: T[]): Promise<T[]>;
  answerFromMemory(map: ResearchPlan): Promise<string | undefined>;
  summarise(task: SummaryTask): Promise<string | undefined>;
  translate(labels: Record<string, string>, language: string): Promise<Record<string, string>>;
  /** Present when a vision model is set up. */
  readImage?: ImageReader;
}

const CLAIMS_PER_CALL = 8;
const LABELS_PER_CALL = 25;

export function createModelTasks(models: ModelSet): ModelTasks {
  const { strong, fast, vision } = models;
  return {
    async judge(cases) {
      const rulings = splitArray(cases, CLAIMS_PER_CALL).map(async (batch) => {
        const judge = () => splitOnOverflow(batch, (part) => judgeCases(fast, part));
        return (
          (await tryModel(models, "Some claims were checked by rules alone.", judge))?.flat() ??
          batch.map(() => undefined)
        );
      });
      return (await Promise.all(rulings)).flat();
    },
    async rerank(map, hits) {
      return (await tryModel(models, "Search results kept their order.", () => rerank(fast, map, hits))) ?? hits;
    },
    answerFromMemory: (map) =>
      tryModel(models, "There is no answer to compare with.", () => answerFromMemory(strong, map)),
    summarise: (task) => tryModel(models, "There is no summary.", () => writeSummary(fast, task)),
    async translate(labels, language) {
      const tables = splitArray(Object.entries(labels), LABELS_PER_CALL).map(async (batch) => {
        const translate = () => splitOnOverflow(batch, (part) => translateLabels(fast, part, language));
        return (await tryModel(models, "Some fixed wording stays in English.", translate))?.flat() ?? [];
      });
      return Object.fromEntries((await Promise.all(tables)).flat());
    },
    readImage: vision && ((picture) => readImage(vision, picture)),
  };
}
