import { findItem } from "./json-ld.js";
import type { Description } from "./metadata.js";

export type PageKind = "article" | "thread" | "product" | "other";

const THREAD_ADDRESS =
  /[/.](?:forums?|threads?|boards?|discussions?|community|comments|showthread|viewtopic)[/.]|\/(?:topic|questions|issues)\/\d/;

/** What a page says it is. That decides whether comments, reviews and teasers are content or surround it. */
export function kindOf({ items, metadata }: Description, url = ""): PageKind {
  const openGraphType = metadata.openGraph?.type ?? "";
  if (findItem(items, /DiscussionForumPosting|QAPage/)) return "thread";
  if (findItem(items, /Article|BlogPosting/)) return "article";
  if (THREAD_ADDRESS.test(url)) return "thread";
  if (findItem(items, /Product/) || openGraphType.includes("product")) return "product";
  return openGraphType === "article" ? "article" : "other";
}
