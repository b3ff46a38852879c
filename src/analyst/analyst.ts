import type { Passage } from "../retrieval/passages.js";
import type { Document } from "../state/document.js";
import type { Gap, Notes, Outline, OutlineSection, ResearchPlan, Section, SubQuestion } from "../state/findings.js";
import type { Source } from "../state/result.js";

/** A passage as writers and judges are shown it. */
export interface Excerpt {
  /** The number by which a draft cites it. */
  id: number;
  source: Source;
  status?: string;
  passage: Passage;
  /** What the notes make of it. */
  point?: string;
}

export interface NotedSource {
  source: Source;
  /** Of its document. A task stored in format 1 lacks it. */
  hash?: string;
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
  /** The question follows up the last turn, whose answer is a whole report, and may ask to change it. */
  followsReport?: boolean;
}

export interface NotesTask {
  map: ResearchPlan;
  source: Source;
  document: Document;
  foundBy: string[];
  /** For a model: all the passages, and the positions of those to read now, best first, and of those read before. */
  reading?: { passages: Passage[]; assigned: number[]; read: number[]; maxWindowTokens: number };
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
  /** Each holds only its facts for this section. */
  sources: NotedSource[];
  /** For a model: the outline, this section of it, and its passages, most needed first. */
  writing?: { outline: Outline; section: OutlineSection; excerpts: Excerpt[] };
}

export interface IntroAndConclusionTask {
  map: ResearchPlan;
  sections: Section[];
  sources: NotedSource[];
  openQuestions: string[];
  /** For a model: the outline, and all the evidence. */
  writing?: { outline: Outline; excerpts: Excerpt[] };
}

/** What stands around the sections, as Markdown that cites. Either part may be empty. */
export interface IntroAndConclusion {
  answer: string;
  conclusion: string;
  /** The outline's sections that draw on the others, in its order. */
  synthesis?: Section[];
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
