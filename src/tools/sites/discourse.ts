import { z } from "zod";
import { readInBackground } from "../../documents/read-in-background.js";
import { optional, parseReply } from "./api.js";
import { compose, post } from "./compose.js";
import type { SiteReader } from "./site-reader.js";

const Post = z.object({
  id: z.number(),
  username: z.string(),
  created_at: z.string(),
  cooked: z.string(),
  raw: z.string().optional(),
  accepted_answer: z.boolean().optional(),
});
type Post = z.infer<typeof Post>;
const Posts = z.object({ post_stream: z.object({ posts: z.array(Post), stream: z.array(z.number()).default([]) }) });
const Topic = Posts.extend({ title: z.string(), slug: z.string(), posts_count: z.number(), created_at: z.string() });

const MAX_POSTS = 100;

/** Any site may be a forum, so these requests are not trusted as an API's are: they obey the rules of pages. */
export const discourse: SiteReader = async (address, access) => {
  // `/t/slug/12`, `/t/12`, and either with the number of a post after it.
  const [, folder, id] = /^((?:\/[\w-]+)?)\/t\/(?:(?!\d+\/)[^/]+\/)?(\d+)(?:\/\d+)?\/?$/.exec(address.pathname) ?? [];
  if (!id) return undefined;
  async function get<T>(path: string, schema: z.ZodType<T>): Promise<T> {
    return parseReply(String((await access.download(new URL(`${folder}/t/${id}${path}`, address))).bytes), schema);
  }
  const topic = await optional(get(".json?include_raw=true", Topic), access);
  if (!topic) return undefined;

  const { posts: first, stream } = topic.post_stream;
  const missing = stream.slice(0, MAX_POSTS).filter((wanted) => !first.some((known) => known.id === wanted));
  const more = `/posts.json?include_raw=true${missing.map((wanted) => `&post_ids[]=${wanted}`).join("")}`;
  const later = missing.length > 0 ? await optional(get(more, Posts), access) : undefined;
  const posts = [...first, ...(later?.post_stream.posts ?? [])].slice(0, MAX_POSTS);

  const url = `${address.origin}${folder}/t/${encodeURIComponent(topic.slug)}/${id}`;
  async function toMarkdown({ username, created_at, cooked, raw, accepted_answer }: Post): Promise<string> {
    const html = Buffer.from(`<html><body><article>${cooked}</article></body></html>`);
    const body = raw ?? (await readInBackground(html, { url, contentType: "text/html; charset=utf-8" })).markdown;
    return post(accepted_answer ? `${username} (accepted answer)` : username, created_at, body);
  }
  return compose(
    {
      url,
      title: topic.title,
      parts: await Promise.all(posts.map(toMarkdown)),
      metadata: {
        kind: "webpage",
        container: address.hostname,
        authors: posts.slice(0, 1).map(({ username }) => username),
        published: topic.created_at.slice(0, 10),
      },
      warnings: posts.length < topic.posts_count ? [`${posts.length} of ${topic.posts_count} posts were read.`] : [],
    },
    access,
  );
};
