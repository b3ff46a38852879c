import { z } from "zod";
import { SourceboundError } from "../common/errors.js";
import type { LocalModel } from "./load-model.js";
import type { HubModel } from "./model-source.js";

/** Moritz Laurer's DeBERTa-v3-base-mnli-fever-anli, as exported for Transformers.js: English, 739 MB, MIT. */
export const DEFAULT_ENTAILMENT_MODEL: HubModel = { repo: "Xenova/DeBERTa-v3-base-mnli-fever-anli", revision: "main" };

/** What an entailment model makes of a premise and a hypothesis. Each is a probability. */
export interface Entailment {
  entails: number;
  contradicts: number;
}

export interface EntailmentModel {
  isMultilingual: boolean;
  classify(premise: string, hypothesis: string): Promise<Entailment>;
}

const MAX_TOKENS = 384;
/** English models know at most 130,000 tokens, and multilingual ones 250,000. */
const MULTILINGUAL_VOCABULARY = 200_000;

const Config = z.object({ id2label: z.record(z.string(), z.string()), vocab_size: z.number().default(0) });

/** Models order their labels differently, and some have none for contradiction. */
export function localEntailment(model: Pick<LocalModel, "readConfig" | "run">): EntailmentModel {
  const { id2label = {}, vocab_size = 0 } = model.readConfig("config.json", Config) ?? {};
  const placeOf = (label: RegExp): number => Number(Object.entries(id2label).find(([, name]) => label.test(name))?.[0]);
  const places = { entails: placeOf(/^entail/i), contradicts: placeOf(/^contradict/i) };
  const refusal = new SourceboundError(
    "usage",
    `--checker names a model that does not label entailment. Give "local", or one trained for natural language inference.`,
  );
  if (Number.isNaN(places.entails)) throw refusal;

  return {
    isMultilingual: vocab_size >= MULTILINGUAL_VOCABULARY,
    async classify(premise, hypothesis) {
      const { logits } = await model.run(premise, { pair: hypothesis, maxTokens: MAX_TOKENS });
      if (!logits) throw refusal;
      const odds = [...logits.data].map((logit) => Math.exp(logit - Math.max(...logits.data)));
      const total = odds.reduce((sum, odd) => sum + odd, 0);
      return { entails: (odds[places.entails] ?? 0) / total, contradicts: (odds[places.contradicts] ?? 0) / total };
    },
  };
}
