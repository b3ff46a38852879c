import type { Section } from "../../state/findings.js";
import type { Analyst, SectionTask } from "../analyst.js";
import { extractiveAnalyst as rules } from "../extractive/extractive-analyst.js";
import { inParts } from "./client/ask.js";
import { attempt, inBatches, type Team } from "./model-team.js";
import { cachedNotes, type NotesScope } from "./notes-cache.js";
import { writeFrame } from "./tasks/frame.js";
import { findGaps } from "./tasks/gaps.js";
import { takeNotes } from "./tasks/notes.js";
import { plan } from "./tasks/plan.js";
import { type CitedFact, draftSection } from "./tasks/sections.js";
import type { Setting } from "./tasks/setting.js";

/** A writer given more than this drops facts instead of using them. */
const FACTS_PER_DRAFT = 36;

/** Asks a model, and the extractive analyst for any one step at which the model fails. */
export function createModelAnalyst(team: Team, setting: Setting, scope: NotesScope): Analyst {
  const { strong, fast } = team;
  return {
    async plan(task) {
      const map = await attempt(team, "The question itself was searched.", () => plan(strong, task, setting));
      return map ?? rules.plan(task);
    },
    async takeNotes(task) {
      const take = () => cachedNotes(scope, fast.connection.model.name, task, () => takeNotes(fast, task, setting));
      return (await attempt(team, "Some notes were taken by rules instead.", take)) ?? rules.takeNotes(task);
    },
    async findGaps(task) {
      const gaps = await attempt(team, "Gaps were found by rules instead.", () => findGaps(strong, task, setting));
      if (!gaps) return rules.findGaps(task);
      if (gaps.length > 0 || !task.weak) return gaps;
      // Whether the evidence is strong enough is not the model's to say.
      return (await rules.findGaps(task)).map((gap) => ({ ...gap, missing: "" }));
    },
    async writeSections(task) {
      const facts = task.sources.flatMap((from) => from.notes.facts.map((fact) => ({ from, fact })));
      const batches = inBatches(facts, FACTS_PER_DRAFT);
      return (await Promise.all(batches.map((batch) => writePart(team, task, batch, facts[0])))).flat();
    },
    async writeFrame(task) {
      const frame = await attempt(team, "The report opens with a quote instead.", () => writeFrame(strong, task));
      return frame ?? rules.writeFrame(task);
    },
  };
}

async function writePart(team: Team, task: SectionTask, facts: CitedFact[], first?: CitedFact): Promise<Section[]> {
  const { heading } = task.subQuestion;
  const drafts = await attempt(team, `The section "${heading}" quotes its sources instead.`, () =>
    inParts(facts, (part) => draftSection(team.strong, task, part, part[0] === first)),
  );
  if (drafts) return drafts.map((markdown) => ({ heading, markdown }));

  const own = new Set(facts.map(({ fact }) => fact));
  const sources = [...new Set(facts.map(({ from }) => from))].map((from) => ({
    ...from,
    notes: { ...from.notes, facts: from.notes.facts.filter((fact) => own.has(fact)) },
  }));
  return rules.writeSections({ ...task, sources });
}
