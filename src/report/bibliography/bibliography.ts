import type { Source } from "../../state/result.js";
import { toBibtex } from "./bibtex.js";
import { toCsl } from "./csl.js";
import { toRis } from "./ris.js";
import { worksOf } from "./works.js";

const WRITERS = { bib: toBibtex, ris: toRis, csl: toCsl };

export type BibliographyFormat = keyof typeof WRITERS;

/** The sources of a run or a notebook as BibTeX, RIS or CSL-JSON, one entry to a work. */
export function exportBibliography(sources: Source[], format: BibliographyFormat): string {
  return WRITERS[format](worksOf(sources));
}
