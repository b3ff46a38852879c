import { SourceboundError } from "../../common/errors.js";
import { kebabCase, likelyMeant } from "../../config/parse-settings.js";
import { isFilesOnly, type Settings } from "../../config/settings.js";
import { isWithin } from "../../text/url.js";
import { CATALOGUE, type CatalogueEntry, CLOSED } from "./catalogue.js";
import { fromLangChain, type LangChainSearch } from "./langchain.js";
import type { Provider } from "./provider.js";
import { defineEndpoint } from "./providers/endpoint.js";
import { withSpendingLimit } from "./spending-limit.js";

export interface ProviderChoice {
  /** In order of preference. */
  providersFor(question: string): Provider[];
  /** How many are asked each query. The rest step in for one that fails or finds nothing. */
  atOnce(question: string): number;
}

/** Two rankings gain most of what fusion offers, and a drawer full of keys should not multiply the bill. */
const MAX_DEFAULT_PROVIDERS = 2;
/** A search that nobody asked for must leave the model enough to read and write with. */
const MODEL_SEARCH_SHARE = 1 / 3;

/**
 * What was named or passed in; else nothing beside --docs or --url; else what is set up; else the search of the model's
 * provider and the keyless ones. With `hasOwnModel`, a program passed a model, so the settings say nothing of its provider.
 */
export function chooseProviders(settings: Settings, custom: LangChainSearch[], hasOwnModel = false): ProviderChoice {
  if (isFilesOnly(settings)) return { providersFor: () => [], atOnce: () => 0 };
  const named = [...new Set(settings.search)].map((name) => openNamed(name, settings));
  const asked = [...custom.map(fromLangChain), ...named];
  if (asked.length > 0 || settings.docs.length > 0 || settings.url.length > 0) {
    return { providersFor: () => asked, atOnce: () => asked.length };
  }

  const entries = Object.values(CATALOGUE);
  const setUp = [
    ...Object.keys(settings.endpoint).map((name) => openNamed(name, settings)),
    ...entries.filter((entry) => isSetUp(entry, settings)).map(({ open }) => open(settings)),
  ];
  if (setUp.length > 0) return { providersFor: () => setUp, atOnce: () => MAX_DEFAULT_PROVIDERS };

  const keyless = entries
    .filter(({ fits, site, needsTerms }) => fits && mayRead(site, settings) && (!needsTerms || settings[needsTerms]))
    .map((entry) => ({ ...entry, provider: entry.open(settings) }));
  const fitting = (question: string, wanted: (entry: CatalogueEntry) => boolean = () => true): Provider[] =>
    keyless.filter((entry) => wanted(entry) && entry.fits?.(question)).map(({ provider }) => provider);

  const ofModel = hasOwnModel ? undefined : entries.find(({ servesModel }) => servesModel?.(settings));
  if (!ofModel) return { providersFor: fitting, atOnce: () => keyless.length };

  const web = withSpendingLimit(ofModel.open(settings), settings.budget * MODEL_SEARCH_SHARE);
  const first = (question: string): Provider[] => [web, ...fitting(question, ({ isStandby }) => !isStandby)];
  // The whole web comes before the encyclopedia.
  const standby = (question: string): Provider[] => fitting(question, ({ isStandby = false }) => isStandby).reverse();
  return {
    providersFor: (question) => [...first(question), ...standby(question)],
    atOnce: (question) => first(question).length,
  };
}

function isSetUp({ usedWith = [] }: CatalogueEntry, { env }: Settings): boolean {
  return usedWith.some((variable) => env[variable]?.trim());
}

/** Whether any page of a provider's one site could pass the domain lists. */
function mayRead(site: string | undefined, { allowDomain, blockDomain }: Settings): boolean {
  if (!site) return true;
  const home = `https://${site}`;
  const isAllowed = isWithin(home, allowDomain) || allowDomain.some((domain) => isWithin(`https://${domain}`, [site]));
  return !isWithin(home, blockDomain) && (allowDomain.length === 0 || isAllowed);
}

function openNamed(given: string, settings: Settings): Provider {
  const endpoint = new Map(Object.entries(settings.endpoint)).get(given);
  if (endpoint) return defineEndpoint(given, endpoint)(settings);

  const [head = "", ...rest] = given.split(":");
  const name = head.toLowerCase();
  const entry = new Map(Object.entries(CATALOGUE)).get(name);
  if (!entry) throw new SourceboundError("usage", CLOSED.get(name) ?? unknownName(head, settings));
  if (entry.needsTerms && !settings[entry.needsTerms]) {
    const setting = `${kebabCase(entry.needsTerms)} = true in sourcebound.toml`;
    throw new SourceboundError("usage", `The ${name} API has a licence agreement. If you accept it, set ${setting}.`);
  }
  return entry.open(settings, rest.join(":") || undefined);
}

function unknownName(name: string, settings: Settings): string {
  const known = [...Object.keys(settings.endpoint), ...Object.keys(CATALOGUE)];
  const meant = likelyMeant(name, known);
  const hint = meant ? `Did you mean ${meant}?` : `Choose from ${known.join(", ")}.`;
  return `${JSON.stringify(name.slice(0, 80))} is not a search provider. ${hint}`;
}
