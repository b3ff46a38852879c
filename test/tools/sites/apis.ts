import { fetcherWith, serveSite } from "../fetch/web.js";

const SERVICES = [
  "WIKIPEDIA",
  "ARXIV",
  "CROSSREF",
  "DATACITE",
  "SEMANTIC_SCHOLAR",
  "GITHUB",
  "RFC_EDITOR",
  "DEPS_DEV",
  "EUROPE_PMC",
];

/**
 * A fetcher whose every API is the loopback server `api`, and whose plain pages, at any http:// host,
 * come from the loopback proxy `web`.
 */
export async function withApis({ api: apiRoutes = {}, web: webRoutes = {}, options = {}, env = {} }) {
  const [api, web] = [await serveSite(apiRoutes), await serveSite(webRoutes)];
  const addresses = Object.fromEntries(SERVICES.map((name) => [`SOURCEBOUND_${name}_URL`, api.origin]));
  const fetcher = await fetcherWith(options, { ...addresses, ALL_PROXY: web.origin, NO_PROXY: "127.0.0.1", ...env });
  return {
    ...fetcher,
    api,
    web,
    async [Symbol.asyncDispose]() {
      await api[Symbol.asyncDispose]();
      await web[Symbol.asyncDispose]();
    },
  };
}
