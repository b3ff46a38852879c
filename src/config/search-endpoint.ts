import { z } from "zod";
import { count, dollars, name, webAddress } from "./fields.js";

const Template = z.record(z.string(), z.json());

/**
 * A JSON search service, as an `[endpoint.NAME]` table in the settings file describes it.
 * Values in `params`, `body` and `headers` may hold `{query}`, `{limit}`, `{language}`, `{since}` and `{key}`.
 */
export const SearchEndpoint = z
  .strictObject({
    url: webAddress,
    /** Without `params` or `body`, the query goes in `?q=`. */
    params: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])).optional(),
    /** Sent as JSON in a POST. */
    body: Template.optional(),
    headers: z.record(z.string().regex(/^[\w-]+$/), z.string()).optional(),
    /** The environment variable that holds the key. Unless `{key}` places it, it is sent as a bearer token. */
    env: z
      .string()
      .regex(/^[A-Z_][A-Z\d_]*$/, { error: "the name of a variable, such as WIKI_API_KEY" })
      .optional(),
    /** The dotted path to the list of results; "." when the reply is that list. */
    results: name.default("results"),
    /** Dotted paths within a result. */
    fields: z
      .strictObject({
        url: name.default("url"),
        title: name.default("title"),
        snippet: name.default("snippet"),
        date: name.optional(),
      })
      .prefault({}),
    /** Dollars a search. */
    price: dollars.default(0),
    /** Milliseconds between requests. */
    delay: count(0, 600_000).default(0),
    /** The longest query that it takes, in characters. */
    length: count(20, 100_000).default(400),
  })
  .refine(({ url, params, body }) => !(params || body) || JSON.stringify([url, params, body]).includes("{query}"), {
    error: "given {query} somewhere in its url, params or body",
  });
export type SearchEndpoint = z.infer<typeof SearchEndpoint>;
