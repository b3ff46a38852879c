import type { Ranker } from "../../retrieval/ranker.js";
import type { Analyst } from "../analyst.js";
import { findGaps } from "./gaps.js";
import { takeNotes } from "./notes.js";
import { plan } from "./plan.js";
import { writeIntroAndConclusion, writeSections } from "./write.js";

/** Researches with no model, and writes only what sources say, word for word. */
export function createExtractiveAnalyst(ranker: Ranker): Analyst {
  return {
    plan: async (task) => plan(task),
    takeNotes: (task) => takeNotes(task, ranker),
    findGaps: async (task) => findGaps(task),
    writeSections: async (task) => writeSections(task),
    writeIntroAndConclusion: async (task) => writeIntroAndConclusion(task),
  };
}
