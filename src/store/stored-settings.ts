import { z } from "zod";
import { domain, listOf } from "../config/fields.js";

const DOMAIN_LISTS = ["allowDomain", "blockDomain", "raiseDomain", "lowerDomain"];
const Domains = listOf(domain);
/** Reserved, so that no site has it. */
const NO_SITE = "invalid";

/**
 * A run's settings as they are read back. Format 1 took patterns such as "ads.*" for domains, which matched no site and
 * are now refused. Each is replaced rather than dropped, since an empty `allowDomain` would allow every site.
 */
export const StoredSettings = z.record(z.string(), z.unknown()).transform((settings) => {
  for (const name of DOMAIN_LISTS) {
    const list = settings[name];
    if (Array.isArray(list)) settings[name] = list.map((entry) => (Domains.safeParse(entry).success ? entry : NO_SITE));
  }
  return settings;
});
