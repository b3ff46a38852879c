import { SourceboundError } from "../../common/errors.js";
import type { Setup } from "./services.js";

/** Stands for a model that the operator gave no name: an object, or the provider's usual one. */
const USUAL = "default";

/** The names among which a caller may choose, the operator's own model first. Empty when there is no list. */
export function modelsOnOffer({ settings, models, listedModels = {} }: Setup): string[] {
  const listed = [...settings.models, ...Object.keys(listedModels)];
  if (listed.length === 0) return [];
  const own = models?.model
    ? Object.keys(listedModels).find((name) => listedModels[name] === models.model)
    : settings.model;
  return [...new Set([own ?? USUAL, ...listed])];
}

/** The setup with the listed model of this name in place of the operator's own. */
export function withChosenModel(setup: Setup, name: unknown): Setup {
  const offered = modelsOnOffer(setup);
  if (name === undefined || name === offered[0]) return setup;
  if (typeof name !== "string" || !offered.includes(name)) {
    const wayOut = offered.length > 0 ? `Choose among ${offered.join(", ")}.` : "Ask the question anew.";
    throw new SourceboundError("usage", `"model" names a model that the operator does not list. ${wayOut}`);
  }

  const { settings, models: { model: _own, ...others } = {}, listedModels = {} } = setup;
  const given = Object.hasOwn(listedModels, name) ? listedModels[name] : undefined;
  const hasFastModel = settings.fastModel !== undefined || others.fastModel !== undefined;
  // The operator's price and window are those of another model. Charged at that price, this one could pass the budget.
  const fastPrice = hasFastModel ? (settings.fastPrice ?? settings.price) : undefined;
  return {
    ...setup,
    settings: { ...settings, model: given ? undefined : name, price: undefined, fastPrice, context: undefined },
    models: { ...others, ...(given && { model: given }) },
  };
}
