// Small changes that leave a claim fluent and make it say what its evidence does not.
import type { Claim } from "../../src/state/result.js";

export interface Planted {
  kind: string;
  from: string;
  to: string;
}

type Planter = (text: string, evidence: string, names: string[]) => Omit<Planted, "kind"> | undefined;

const IDENTIFIER = /(?<=`)[\w./-]{4,40}(?:\(\))?(?=`)/g;
const VERSION = /(?<=\b(?:in|since|from|Python|version) )(\d)\.(\d{1,2})(?![\d%]|\.\d)/i;
/** One that is given as a bound would stay true. */
const FIGURE = /(?<![\w.,`=§-]|(?:over|than|least|about) )\d+(?:,\d{3})*(?:\.\d+)?(?=%| \p{Ll}| [KMG]B)/gu;

/** Where the evidence shows the weaker wording too, so that the stronger one is an error. */
function exchange(inEvidence: RegExp, ...changes: [RegExp, string][]): Planter {
  return (text, evidence) => {
    const [pattern, to = ""] = changes.find(([wording]) => wording.test(text)) ?? [];
    const from = pattern?.exec(text)?.[0];
    return from && inEvidence.test(evidence) ? { from, to } : undefined;
  };
}

/** The rarest kinds first, since a claim takes the first that fits it. */
const PLANTERS: Record<string, Planter> = {
  "cause for association": exchange(
    /associat|correlat|linked/i,
    [/\bis (?:associated|correlated|linked) (?:with|to)\b/, "causes"],
    [/\bare (?:associated|correlated|linked) (?:with|to)\b/, "cause"],
    [/\b(?:was|were) (?:associated|correlated|linked) (?:with|to)\b/, "caused"],
  ),
  "all for many": exchange(
    /\b(?:many|most|some|often|usually|typically|normally|sometimes|generally)\b/i,
    [/(?<!how |the |at |too |as )\b(?:many|most|some)(?= \w+s\b)/, "all"],
    [/^(?:Many|Most|Some)\b/, "All"],
    [/(?<!more |less |how )\b(?:often|usually|typically|normally|sometimes|generally)\b/, "always"],
  ),
  "dropped may": exchange(
    /\b(?:may|might|could|possib\w+|risk)\b/i,
    [/\b(?:may|might)\b(?! not)/, "will"],
    [/\b(?:can|could)(?= (?:cause|lose|corrupt|lead|slow|fail))/, "will"],
  ),
  "near figure": (text, evidence) => {
    const [version, major, minor] = VERSION.exec(text) ?? [];
    if (version && evidence.includes(version)) return { from: version, to: `${major}.${Number(minor) + 1}` };
    const from = text.match(FIGURE)?.find((figure) => new RegExp(`\\b${figure}(?![\\d,.]\\d)`).test(evidence));
    const value = Number(from?.replaceAll(",", ""));
    if (!from || value < 10) return undefined;
    const near = Number((value * 0.95).toPrecision(2));
    return { from, to: (near === value ? value - 1 : near).toLocaleString("en", { useGrouping: from.includes(",") }) };
  },
  "neighbouring subject": (text, evidence, names) => {
    const from = namesIn(text).find((name) => evidence.includes(name.replace("()", "")));
    const isNew = (name: string): boolean => !(text + evidence).includes(name.replace("()", ""));
    const to = names.find((name) => from && shapeOf(name) === shapeOf(from) && isNew(name));
    return from && to ? { from, to } : undefined;
  },
};

export const KINDS = Object.keys(PLANTERS);

/** An error for at most half of the supported facts, by their places. The same report gets the same errors. */
export function plantErrors(claims: Claim[]): Map<number, Planted> {
  const facts = [...claims.entries()].filter(([, { kind, verdict }]) => kind === "fact" && verdict === "supported");
  const planted = new Map<number, Planted>();
  for (const [kind, plant] of Object.entries(PLANTERS)) {
    let count = 0;
    for (const [place, { text, evidence }] of facts) {
      if (planted.has(place) || planted.size >= facts.length / 2 || count >= facts.length / 8) continue;
      const nearest = facts.toSorted(([a], [b]) => Math.abs(a - place) - Math.abs(b - place));
      const names = nearest.flatMap(([, other]) => namesIn(other.text));
      const change = plant(text, evidence.map(({ quote }) => quote).join("\n"), names);
      if (!change) continue;
      planted.set(place, { kind, ...change });
      count++;
    }
  }
  return planted;
}

function namesIn(text: string): string[] {
  return text.match(IDENTIFIER) ?? [];
}

/** A path stands in for a path, a call for a call, and a class or a field for another. */
function shapeOf(name: string): string {
  return [/^\//, /\(\)$/, /^[A-Z]/].map((shape) => shape.test(name)).join();
}

/** The text with the first whole occurrence of the planted error's wording changed. */
export function withError(text: string, { from, to }: Planted): string {
  const escaped = from.replace(/[.()]/g, "\\$&");
  return text.replace(new RegExp(String.raw`(?<![\w,.§])${escaped}(?!\w|[.,]\d)`), to);
}
