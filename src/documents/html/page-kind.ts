import { findItem } from "./json-ld.js";
import type { Description } from "./metadata.js";

export type PageKind = "article" | "thread" | "product" | "other";

const THREAD_ADDRESS =
  /[/.](?:forums?|threads?|boards?|discussions?|community|comments|showthread|viewtopic)[/.]|\/(?:topic|questions|issues|pull|pull-requests|merge_requests)\/\d|\/(?:item|show_bug\.cgi)\?id=/;
/** Less prose than this is a question or a link that opens a discussion, and no article. */
const MIN_ARTICLE = 600;
const MIN_DECLARED_ARTICLE = 200;

/** What a page says it is. That decides whether comments, reviews and teasers are content or surround it. */
export function kindOf(
  { items, metadata }: Description,
  url: string | undefined,
  prose: { comments: number; rest: number },
): PageKind {
  const openGraphType = metadata.openGraph?.type ?? "";
  if (findItem(items, /DiscussionForumPosting|QAPage/)) return "thread";
  const isArticle = openGraphType === "article" || findItem(items, /Article|BlogPosting/);
  const isProduct = openGraphType.includes("product") || findItem(items, /Product/);
  const isOnlyOpening = prose.rest < (isArticle ? MIN_DECLARED_ARTICLE : MIN_ARTICLE) && prose.comments > prose.rest;
  if (isOnlyOpening && !isProduct) return "thread";
  if (findItem(items, /Article|BlogPosting/)) return "article";
  if (THREAD_ADDRESS.test(url ?? "")) return "thread";
  if (isProduct) return "product";
  return isArticle ? "article" : "other";
}
