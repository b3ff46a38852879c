import { cosine, type Vector } from "./vectors.js";

/** What a few sentences show of an embedding model, since none says so itself. */
export interface Calibration {
  /** The cosine of texts that have nothing in common: near 0 for some models, and 0.7 for others. */
  baseline: number;
  isMultilingual: boolean;
}

const TRANSLATIONS = [
  ["The dog sleeps under the table.", "Der Hund schläft unter dem Tisch."],
  ["Bread has become more expensive.", "Хлеб стал дороже."],
  ["It will rain tomorrow.", "明天会下雨。"],
  ["My brother is learning to swim.", "Mi hermano aprende a nadar."],
  ["The train was two hours late.", "تأخر القطار ساعتين."],
  ["She forgot her password.", "Elle a oublié son mot de passe."],
] as const;

export const PROBES: string[] = TRANSLATIONS.flat();

/** From the vectors of `PROBES`, in order. */
export function calibrate(vectors: Vector[]): Calibration {
  const english = vectors.filter((_, i) => i % 2 === 0);
  const foreign = vectors.filter((_, i) => i % 2 === 1);
  const unrelated = english.flatMap((a, i) => english.slice(i + 1).map((b) => cosine(a, b)));
  const mean = unrelated.reduce((sum, value) => sum + value, 0) / unrelated.length;
  const recognised = foreign.filter((vector, own) => {
    const likeness = english.map((other) => cosine(vector, other));
    return likeness.every((value, i) => i === own || value < (likeness[own] ?? 0));
  });
  // A model for one narrow field may not tell these sentences apart, and then they say nothing of its scale.
  return { baseline: mean > 0.95 ? 0 : Math.max(0, mean), isMultilingual: recognised.length >= foreign.length - 1 };
}
