import { WIKIPEDIA } from "../services/wikipedia.js";

/** Whether searching gave a run Wikipedia and nothing else. `found` is its hits, or its readings and candidates. */
export function hadOnlyEncyclopedia(found: { provider?: string | undefined }[]): boolean {
  // Pages that were given, recalled or reached by a link have no provider.
  const providers = found.flatMap(({ provider }) => provider ?? []);
  return providers.length > 0 && providers.every((provider) => provider === WIKIPEDIA.name);
}
