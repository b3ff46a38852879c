import { z } from "zod";
import { SourceboundError } from "../../../common/errors.js";
import { serviceUrl } from "../../../config/settings.js";
import { defineProvider, optionalText, resultsOf } from "../define-provider.js";

const Post = z.object({ topic_id: z.number(), blurb: optionalText, created_at: optionalText });
const Topic = z.object({ id: z.number(), title: z.string(), slug: optionalText });
const Reply = z.union([
  z.object({ posts: resultsOf(Post), topics: resultsOf(Topic).optional() }),
  z.object({ grouped_search_result: z.object({}) }).transform(() => ({ posts: [], topics: [] })),
]);
// A throttled search is a 200 with no posts.
const Throttled = z.object({ grouped_search_result: z.object({ error: z.string().min(1) }) });

/** One forum, named as `discourse:forum.example.org`. */
export const discourse = defineProvider({
  name: "discourse",
  label: "The Discourse forum",
  takesScope: true,
  address({ env }, scope) {
    const address = scope ?? serviceUrl(env, "discourse", env.DISCOURSE_URL ?? "");
    if (address) return address.includes("://") ? address : `https://${address}`;
    throw new SourceboundError(
      "usage",
      "Discourse needs a forum. Name it as in --search discourse:meta.discourse.org.",
    );
  },
  pace: ({ hostDelay }) => ({ intervalMs: hostDelay }),
  maxWords: 6,
  needsEveryWord: true,
  request: ({ text, since }, { base }) => ({
    url: `${base}/search.json`,
    query: { q: since ? `${text} after:${since}` : text },
  }),
  diagnose: ({ json }) => (Throttled.safeParse(json).success ? { code: "rate-limit" } : undefined),
  parse({ json }, { base }) {
    const { posts, topics = [] } = Reply.parse(json);
    return posts.map(({ topic_id: id, blurb, created_at }) => {
      const topic = topics.find((candidate) => candidate.id === id);
      return {
        url: `${base}/t/${topic?.slug || "topic"}/${id}`,
        title: topic?.title,
        snippet: blurb,
        date: created_at,
      };
    });
  },
});
