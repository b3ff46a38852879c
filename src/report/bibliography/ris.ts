import { joinDate, type Work } from "./works.js";

const TYPES: Record<Work["kind"], string> = {
  article: "JOUR",
  preprint: "UNPB",
  standard: "STAND",
  software: "COMP",
  webpage: "ELEC",
  file: "GEN",
};

/** RIS has no escapes: a value is safe because it is on one line. */
export function toRis(works: Work[]): string {
  return works.map(recordOf).join("\r\n");
}

function recordOf(work: Work): string {
  const authors = work.authors.map((name) => ("literal" in name ? name.literal : `${name.family}, ${name.given}`));
  const fields = [
    ["TY", TYPES[work.kind]],
    ["ID", work.key],
    ...authors.map((author) => ["AU", author]),
    ["TI", work.title],
    ["T2", work.container],
    ["PY", work.published[0]],
    ["DA", joinDate(work.published, "/")],
    ["DO", work.doi],
    ["AN", work.arxivId && `arXiv:${work.arxivId}`],
    ["UR", work.url],
    ["Y2", joinDate(work.accessed, "/")],
    ["N1", work.retracted && "Retracted"],
  ];
  const lines = fields.flatMap(([tag, value]) => (value ? `${tag}  - ${value}` : []));
  return [...lines, "ER  - ", ""].join("\r\n");
}
