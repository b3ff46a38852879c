import { splitArray } from "../../common/arrays.js";
import type { ImageReader } from "../../documents/pictures.js";
import type { Judge } from "../../evidence/check-claims.js";
import type { Arbiter } from "../../evidence/conflicts/arbitrate.js";
import { splitOnOverflow } from "../../llm/ask.js";
import type { Hit } from "../../state/document.js";
import type { Outline, ResearchPlan, Section } from "../../state/findings.js";
import { makeOutline } from "./make-outline.js";
import { type ModelSet, tryModel } from "./model-set.js";
import { judgeConflicts } from "./prompts/conflicts.js";
import { type EditTask, editReport } from "./prompts/edit-report.js";
import { answerFromMemory } from "./prompts/from-memory.js";
import { judgeCases } from "./prompts/judge.js";
import { type Doubt, mendStatements } from "./prompts/mend.js";
import type { OutlineTask } from "./prompts/outline.js";
import type { PromptContext } from "./prompts/prompt-context.js";
import { readImage } from "./prompts/read-image.js";
import { rerank } from "./prompts/rerank.js";
import { type FormReview, type FormTask, reviewForm } from "./prompts/review-form.js";
import { type ReviseTask, reviseReport } from "./prompts/revise.js";
import { type SummaryTask, writeSummary } from "./prompts/summary.js";
import { translateLabels } from "./prompts/translate.js";

/** In tokens. A reply may take under a third of the window, and a cited word about three tokens. */
const EDITING_WINDOW_PER_WORD = 13;

/** What only a model can do. Where it fails, the run goes on without. */
export interface ModelTasks {
  outline(task: OutlineTask): Promise<Outline>;
  judge: Judge;
  /** A judge that knows the brief and the date. */
  judgeFor(map: ResearchPlan): Judge;
  /** Rules on conflicts, and names them in a language. */
  arbiterFor(language: string): Arbiter;
  mend(map: ResearchPlan, doubts: Doubt[]): Promise<(string | undefined)[]>;
  revise(task: ReviseTask): Promise<{ title: string; parts: Section[] } | undefined>;
  reviewForm(task: FormTask): Promise<FormReview | undefined>;
  /** Does that too. Undefined also where the window cannot hold the report twice over. */
  edit(task: EditTask): Promise<FormReview | undefined>;
  rerank<T extends Hit>(map: ResearchPlan, hits: T[]): Promise<T[]>;
  answerFromMemory(map: ResearchPlan): Promise<string | undefined>;
  summarise(task: SummaryTask): Promise<string | undefined>;
  translate(labels: Record<string, string>, language: string): Promise<Record<string, string>>;
  /** Present when a vision model is set up. */
  readImage?: ImageReader;
}

const CLAIMS_PER_CALL = 36;
const DOUBTS_PER_CALL = 8;
const LABELS_PER_CALL = 25;

export function createModelTasks(models: ModelSet, context: PromptContext): ModelTasks {
  const { strong, fast, vision } = models;
  const { today } = context;

  /** One answer for each item, in order; undefined for those of a batch that failed. */
  async function forEach<Item, Answer>(
    items: Item[],
    { batchSize, consequence }: { batchSize: number; consequence: string },
    ask: (batch: Item[]) => Promise<(Answer | undefined)[]>,
  ): Promise<(Answer | undefined)[]> {
    const answers = splitArray(items, batchSize).map(async (batch) => {
      const parts = await tryModel(models, consequence, () => splitOnOverflow(batch, ask));
      return parts?.flat(1) ?? batch.map(() => undefined);
    });
    return (await Promise.all(answers)).flat(1);
  }

  const judging = { batchSize: CLAIMS_PER_CALL, consequence: "Some claims were checked by rules alone." };
  const mending = { batchSize: DOUBTS_PER_CALL, consequence: "Some doubtful claims were marked without being mended." };
  return {
    outline: (task) => makeOutline(models, task, context),
    judge: (items) => forEach(items, judging, (batch) => judgeCases(fast, batch)),
    judgeFor: (map) => (items) => forEach(items, judging, (batch) => judgeCases(fast, batch, { map, today })),
    arbiterFor: (language) => async (pairs) =>
      (await tryModel(models, "Conflicts were looked for without the model.", () =>
        judgeConflicts(fast, pairs, language),
      )) ?? [],
    mend: (map, doubts) => forEach(doubts, mending, (batch) => mendStatements(strong, { map, doubts: batch }, today)),
    revise: (task) => tryModel(models, "The report stays as it was.", () => reviseReport(strong, task, today)),
    reviewForm: (task) => tryModel(models, "The report's form was not checked.", () => reviewForm(strong, task, today)),
    async edit(task) {
      if (strong.connection.capabilities.window < EDITING_WINDOW_PER_WORD * (task.words ?? task.maxWords)) return;
      return tryModel(models, "The report was not edited as a whole.", () => editReport(strong, task, today));
    },
    async rerank(map, hits) {
      return (await tryModel(models, "Search results kept their order.", () => rerank(fast, map, hits, today))) ?? hits;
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
