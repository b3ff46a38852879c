import type { Section } from "../../state/findings.js";
import type { Analyst, SectionTask } from "../analyst.js";
import { type ModelSet, materialRoom, tryModel } from "./model-set.js";
import { splitByTokens } from "./prompts/fit.js";
import { findGaps } from "./prompts/gaps.js";
import { writeIntroAndConclusion } from "./prompts/intro-and-conclusion.js";
import { plan } from "./prompts/plan.js";
import type { PromptContext } from "./prompts/prompt-context.js";
import { draftSection } from "./prompts/sections.js";
import { excerptText } from "./prompts/shared.js";
import { type NotesScope, readSource } from "./read-source.js";

/** Where a section's passages overflow the window it is written in parts, of at least this many words. */
const MIN_PART_WORDS = 40;
const MAX_PARTS = 8;

/** Asks a model, and `rules` for any one step at which the model fails. */
export function createModelAnalyst(
  models: ModelSet,
  context: PromptContext,
  scope: NotesScope,
  rules: Analyst,
): Analyst {
  const { strong } = models;

  async function writeSections(task: SectionTask): Promise<Section[]> {
    if (!task.writing) return rules.writeSections(task);
    const { outline, section, excerpts } = task.writing;
    const maxParts = Math.min(MAX_PARTS, Math.ceil(section.words / MIN_PART_WORDS));
    const batches = splitByTokens(excerpts, materialRoom(strong), excerptText).slice(0, maxParts);
    const share = { ...section, words: Math.ceil(section.words / batches.length) };
    const consequence = `${section.heading ? `The section "${section.heading}"` : "The answer"} quotes its sources instead.`;
    const drafts = await Promise.all(
      batches.map((batch, i) => {
        const part = { map: task.map, outline, section: share, excerpts: batch, continues: i > 0 };
        return tryModel(models, consequence, () => draftSection(strong, part, context.today));
      }),
    );
    const quoted = drafts.includes(undefined) ? await rules.writeSections(task) : [];
    const texts = [...drafts, ...quoted.map(({ markdown }) => markdown)].filter(Boolean);
    return [{ heading: section.heading, markdown: texts.join("\n\n") }];
  }

  return {
    async plan(task) {
      const map = await tryModel(models, "The question itself was searched.", () => plan(strong, task, context));
      return map ?? rules.plan(task);
    },
    async takeNotes(task) {
      const notes = await readSource(models, task, scope);
      return (
        notes ?? { ...(await rules.takeNotes(task)), read: task.reading?.passages.map(({ position }) => position) }
      );
    },
    async findGaps(task) {
      const gaps = await tryModel(models, "Gaps were found by rules instead.", () => findGaps(strong, task, context));
      if (!gaps) return rules.findGaps(task);
      if (gaps.length > 0 || !task.weak) return gaps;
      // Whether the evidence is strong enough is not the model's to say.
      return (await rules.findGaps(task)).map((gap) => ({ ...gap, missing: "" }));
    },
    writeSections,
    async writeIntroAndConclusion(task) {
      const { writing } = task;
      const written =
        writing &&
        (await tryModel(models, "The report opens with a quote instead.", () =>
          writeIntroAndConclusion(strong, task, writing, context.today),
        ));
      return written ?? rules.writeIntroAndConclusion(task);
    },
  };
}
