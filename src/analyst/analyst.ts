import type { Document } from "../state/document.js";
import type { Gap, Notes, ResearchPlan, Section, SubQuestion } from "../state/findings.js";
import type { Source } from "../state/result.js";

export interface NotedSource {
  source: Source;
  notes: Notes;
  /** The queries that found it; none for a page that was given or linked. */
  foundBy: string[];
  /** The round in which it was read: from 1, or 0 for what a notebook offered before any search. */
  round: number;
}

export interface PlanTask {
  question: string;
  /** Earlier turns of the conversation, oldest first. */
  history: { question: string; answer: string }[];
  /** The report's language, when the user chose one: a name or a tag. */
  language?: string;
  /** What the person reviewing the plan asked for, in their own words. */
  direction?: string;
}

export interface NotesTask {
  map: ResearchPlan;
  source: Source;
  document: Document;
  foundBy: string[];
}

export interface GapsTask {
  map: ResearchPlan;
  sources: NotedSource[];
  triedQueries: string[];
  /** The evidence is thin, so even an answered question is worth a search in other words. */
  weak: boolean;
}

export interface SectionTask {
  map: ResearchPlan;
  subQuestion: SubQuestion;
  /** Each holds only its facts on this sub-question. */
  sources: NotedSource[];
}

export interface IntroAndConclusionTask {
  map: ResearchPlan;
  sections: Section[];
  sources: NotedSource[];
  openQuestions: string[];
}

/** What stands around the sections, as Markdown that cites. Either part may be empty. */
export interface IntroAndConclusion {
  answer: string;
  conclusion: string;
}

/** The seam for judgement: whatever a node cannot decide by bookkeeping, it asks an analyst. */
export interface Analyst {
  plan(task: PlanTask): Promise<ResearchPlan>;
  takeNotes(task: NotesTask): Promise<Notes>;
  /** No gaps means that the question is answered. */
  findGaps(task: GapsTask): Promise<Gap[]>;
  /** Usually one section. Sections with the same heading are joined. */
  writeSections(task: SectionTask): Promise<Section[]>;
  writeIntroAndConclusion(task: IntroAndConclusionTask): Promise<IntroAndConclusion>;
}
