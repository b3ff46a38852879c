import { z } from "zod";
import type { SearchEndpoint } from "../../../config/search-endpoint.js";
import { defineProvider, type OpenProvider, resultsOf } from "../define-provider.js";
import type { RawHit } from "../provider.js";

type Values = Record<string, string | number | undefined>;

const PLACEHOLDER = /\{(query|limit|language|since|key)\}/g;
const Texts = z.record(z.string(), z.coerce.string().optional());

/** A provider made from an `[endpoint.NAME]` table. */
export function defineEndpoint(name: string, endpoint: SearchEndpoint): OpenProvider {
  const { url, body, env, fields } = endpoint;
  const mentions = (placeholder: string): boolean => JSON.stringify(endpoint).includes(placeholder);
  const { searchParams, pathname, origin } = new URL(url);
  const params = {
    ...Object.fromEntries(searchParams),
    ...endpoint.params,
    ...(!mentions("{query}") && { q: "{query}" }),
  };
  const headers = Object.fromEntries(
    Object.entries(endpoint.headers ?? {}).map(([header, value]) => [header.toLowerCase(), value]),
  );
  if (env && !mentions("{key}")) headers.authorization = "Bearer {key}";

  function toFound(result: unknown): RawHit | undefined {
    const link = textAt(result, fields.url);
    if (!link) return undefined;
    const [title, snippet, date] = [fields.title, fields.snippet, fields.date].map((path) => textAt(result, path));
    return { url: URL.parse(link, origin + pathname)?.href ?? link, title, snippet, date };
  }

  return defineProvider({
    name,
    label: `The endpoint "${name}"`,
    address: () => url,
    keyVariables: env ? [env] : [],
    usd: endpoint.price,
    maxCharacters: endpoint.length,
    pace: () => ({ intervalMs: endpoint.delay }),
    identity: () => [params, body, endpoint.results, fields],
    request({ text, limit, language, since }, { key }) {
      const values = { query: text, limit, language, since, key };
      const path = pathname.replace(/%7Bquery%7D/g, () => encodeURIComponent(text));
      return {
        url: origin + path,
        query: Texts.parse(fill(params, values)),
        headers: Texts.parse(fill(headers, values)),
        json: body && fill(body, values),
      };
    },
    parse: ({ json }) => resultsOf(z.unknown().transform(toFound)).parse(valueAt(json, endpoint.results)),
  });
}

/** A value that is one placeholder keeps its type. One that needs a language or date is left out when there is none. */
function fill(template: unknown, values: Values): unknown {
  if (Array.isArray(template)) return template.map((item) => fill(item, values)).filter((item) => item !== undefined);
  if (typeof template === "object" && template !== null) {
    return Object.fromEntries(Object.entries(template).map(([name, value]) => [name, fill(value, values)]));
  }
  if (typeof template !== "string") return template;
  const used = Array.from(template.matchAll(PLACEHOLDER), ([whole, name = ""]) => ({ whole, value: values[name] }));
  if (used.some(({ value }) => value === undefined)) return undefined;
  if (used[0]?.whole === template) return used[0].value;
  return template.replace(PLACEHOLDER, (_, name: string) => String(values[name]));
}

function valueAt(value: unknown, path: string): unknown {
  const steps = path.split(".").filter(Boolean);
  return steps.reduce((inner, step) => (inner instanceof Object ? Reflect.get(inner, step) : undefined), value);
}

function textAt(result: unknown, path: string | undefined): string | undefined {
  const parts = path ? [valueAt(result, path)].flat() : [];
  return parts.filter((part) => typeof part === "string").join(" … ") || undefined;
}
