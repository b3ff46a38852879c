import type { Settings } from "../../config/settings.js";
import { loadModel } from "../../local-models/load-model.js";
import { DEFAULT_ENTAILMENT_MODEL, type Entailment, localEntailment } from "../../local-models/local-entailment.js";
import { type ModelSource, parseModelSource } from "../../local-models/model-source.js";

/** An entailment model. It gives undefined where it cannot speak, as in a language that it does not know. */
export type Checker = (premise: string, hypothesis: string, language?: string) => Promise<Entailment | undefined>;

/** The model that `--checker` names, if any. A name that can be no model is refused. */
export function checkerSource({ checker = "none" }: Pick<Settings, "checker">): ModelSource | undefined {
  if (checker === "none") return undefined;
  // With 8-bit weights it loses about five points of accuracy.
  return { ...parseModelSource(checker, { flag: "--checker", local: DEFAULT_ENTAILMENT_MODEL }), fullPrecision: true };
}

/** The model is loaded, and if need be downloaded, when the first claim needs it. */
export function createChecker(settings: Pick<Settings, "checker" | "env">, signal: AbortSignal): Checker | undefined {
  const source = checkerSource(settings);
  if (!source) return undefined;
  return async (premise, hypothesis, language = "en") => {
    signal.throwIfAborted();
    const model = localEntailment(await loadModel(source, { env: settings.env, signal }));
    return language === "en" || model.isMultilingual ? model.classify(premise, hypothesis) : undefined;
  };
}
