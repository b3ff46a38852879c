import type { NotedSource, SectionTask } from "../analyst/analyst.js";
import { outlineOfPlan } from "../analyst/model/make-outline.js";
import { type NumberedFact, numberFacts } from "../analyst/number-facts.js";
import { groupBy } from "../common/arrays.js";
import type { Outline, OutlineSection, SubQuestion } from "../state/findings.js";
import type { ResearchState, ResearchUpdate } from "../state/research-state.js";
import { loadExcerpts } from "./shared/load-excerpts.js";
import type { NodeContext } from "./shared/node-context.js";
import { notedSources } from "./shared/noted-sources.js";

interface ChunkTask extends Omit<SectionTask, "writing">, Pick<ResearchState, "run" | "round" | "elapsedMs"> {
  /** With an outline, `subQuestion` stands for one of its sections, and these are the numbers of the sources' facts. */
  outline?: Outline;
  factIds?: number[];
}

/** A task for each section of the outline that is written from its own facts; without one, for each sub-question. */
export function chunkTasks(state: ResearchState): ChunkTask[] {
  const { run, round, elapsedMs, map, outline } = state;
  const facts = numberFacts(notedSources(state));
  const common = { run, round, elapsedMs, map };
  // A change is made to the whole report at once, in merge. An empty fan-out would end the run.
  if (map.change) return map.subQuestions.slice(0, 1).map((subQuestion) => ({ ...common, subQuestion, sources: [] }));
  if (!outline) {
    const known = new Set(map.subQuestions.map(({ id }) => id));
    return map.subQuestions.flatMap((subQuestion, i) => {
      const own = facts.filter(({ fact }) =>
        known.has(fact.subQuestion) ? fact.subQuestion === subQuestion.id : i === 0,
      );
      return own.length > 0 ? { ...common, subQuestion, sources: bySource(own) } : [];
    });
  }
  return outline.sections.flatMap((section, i) => {
    if (section.isSynthesis) return [];
    const own = facts.filter(({ id }) => section.facts.includes(id));
    const subQuestion = asSubQuestion(section, i + 1, map.question);
    return { ...common, subQuestion, sources: bySource(own), outline, factIds: own.map(({ id }) => id) };
  });
}

/** One section's passages → its text. */
export async function chunkReport(task: ChunkTask, context: NodeContext): Promise<ResearchUpdate> {
  const { map, subQuestion, sources } = task;
  if (sources.length === 0) return {};
  const writing = context.model && (await writingOf(task, context));
  const sections = await context.analyst.writeSections({ map, subQuestion, sources, writing });
  return { drafts: [{ subQuestion: subQuestion.id, sections }] };
}

async function writingOf(task: ChunkTask, { store }: NodeContext): Promise<SectionTask["writing"]> {
  const { map, subQuestion, sources, factIds } = task;
  // A task stored in format 1 has no outline, and its draft cites the sources' own numbers.
  const facts = numberFacts(sources).map((fact, i) => ({ ...fact, id: factIds?.[i] ?? fact.from.source.id }));
  const outline = task.outline ?? outlineOfPlan({ map, facts });
  const section = outline.sections[task.outline ? subQuestion.id - 1 : 0];
  if (!section) return undefined;
  const inOrder = facts.toSorted((a, b) => section.facts.indexOf(a.id) - section.facts.indexOf(b.id));
  return { outline, section, excerpts: await loadExcerpts(inOrder, store) };
}

/** What the rules are asked, should they have to stand in. */
function asSubQuestion({ heading }: OutlineSection, id: number, question: string): SubQuestion {
  return { id, text: heading || question, heading, intent: "evidence", queries: [] };
}

function bySource(facts: NumberedFact[]): NotedSource[] {
  return [...groupBy(facts, ({ from }) => from)].map(([from, own]) => ({
    ...from,
    notes: { ...from.notes, read: undefined, readNext: undefined, facts: own.map(({ fact }) => fact) },
  }));
}
