import { splitArray } from "../../common/arrays.js";
import { splitOnOverflow } from "../../llm/ask.js";
import type { Section } from "../../state/findings.js";
import type { Analyst, SectionTask } from "../analyst.js";
import { type ModelSet, tryModel } from "./model-set.js";
import { cachedNotes, type NotesScope } from "./notes-cache.js";
import { findGaps } from "./prompts/gaps.js";
import { writeIntroAndConclusion } from "./prompts/intro-and-conclusion.js";
import { takeNotes } from "./prompts/notes.js";
import { plan } from "./prompts/plan.js";
import type { PromptContext } from "./prompts/prompt-context.js";
import { type CitedFact, draftSection } from "./prompts/sections.js";

/** A writer given more than this drops facts instead of using them. */
const FACTS_PER_DRAFT = 36;

/** Asks a model, and the extractive analyst for any one step at which the model fails. */
export function createModelAnalyst(
  models: ModelSet,
  promptContext: PromptContext,
  scope: NotesScope,
  rules: Analyst,
): Analyst {
  const { strong, fast } = models;
  return {
    async plan(task) {
      const map = await tryModel(models, "The question itself was searched.", () => plan(strong, task, promptContext));
      return map ?? rules.plan(task);
    },
    async takeNotes(task) {
      const take = () =>
        cachedNotes(scope, fast.connection.model.name, task, () => takeNotes(fast, task, promptContext));
      return (await tryModel(models, "Some notes were taken by rules instead.", take)) ?? rules.takeNotes(task);
    },
    async findGaps(task) {
      const gaps = await tryModel(models, "Gaps were found by rules instead.", () =>
        findGaps(strong, task, promptContext),
      );
      if (!gaps) return rules.findGaps(task);
      if (gaps.length > 0 || !task.weak) return gaps;
      // Whether the evidence is strong enough is not the model's to say.
      return (await rules.findGaps(task)).map((gap) => ({ ...gap, missing: "" }));
    },
    async writeSections(task) {
      const facts = task.sources.flatMap((from) => from.notes.facts.map((fact) => ({ from, fact })));
      const batches = splitArray(facts, FACTS_PER_DRAFT);
      return (await Promise.all(batches.map((batch) => writePart(models, rules, task, batch, facts[0])))).flat();
    },
    async writeIntroAndConclusion(task) {
      const frame = await tryModel(models, "The report opens with a quote instead.", () =>
        writeIntroAndConclusion(strong, task),
      );
      return frame ?? rules.writeIntroAndConclusion(task);
    },
  };
}

async function writePart(
  models: ModelSet,
  rules: Analyst,
  task: SectionTask,
  facts: CitedFact[],
  first?: CitedFact,
): Promise<Section[]> {
  const { heading } = task.subQuestion;
  const drafts = await tryModel(models, `The section "${heading}" quotes its sources instead.`, () =>
    splitOnOverflow(facts, (part) => draftSection(models.strong, task, part, part[0] === first)),
  );
  if (drafts) return drafts.map((markdown) => ({ heading, markdown }));

  const own = new Set(facts.map(({ fact }) => fact));
  const sources = [...new Set(facts.map(({ from }) => from))].map((from) => ({
    ...from,
    notes: { ...from.notes, facts: from.notes.facts.filter((fact) => own.has(fact)) },
  }));
  return rules.writeSections({ ...task, sources });
}
