import { unescape as percentDecode } from "node:querystring";
import { z } from "zod";
import { SourceboundError } from "../../common/errors.js";
import { readInBackground } from "../../documents/read-in-background.js";
import { githubPathOf } from "../../text/url-variants.js";
import { keyOf } from "../search/define-provider.js";
import { GITHUB, githubHeaders } from "../services/github.js";
import { callApi, getJson, optional, type SiteApi } from "./api.js";
import { readCitationFile } from "./citation-file.js";
import { codeBlock, compose, described, details, paragraph, post } from "./compose.js";
import type { SiteAccess, SiteDocument, SiteReader } from "./site-reader.js";

const Repository = z.object({
  full_name: z.string(),
  private: z.boolean().optional(),
  description: z.string().nullish(),
  default_branch: z.string().default("HEAD"),
  stargazers_count: z.number().optional(),
  pushed_at: z.string().nullish(),
  archived: z.boolean().optional(),
  license: z.object({ spdx_id: z.string().nullish() }).nullish(),
});
const Comment = z.object({
  user: z.object({ login: z.string() }).catch({ login: "ghost" }),
  created_at: z.string(),
  body: z.string().catch(""),
});
const Issue = Comment.extend({
  title: z.string(),
  state: z.string(),
  comments: z.number().default(0),
  pull_request: z.object({ merged_at: z.string().nullish() }).optional(),
});

const RAW = { accept: "application/vnd.github.raw+json" };
const MAX_COMMENTS = 100;
const NOT_OWNERS =
  /^(orgs|topics|features|marketplace|sponsors|advisories|collections|apps|settings|user-attachments)\//;
const DOCUMENT_ENDING = /^(mdx?|markdown|te?xt|rst|adoc|pdf|docx|xlsx|pptx|[ct]sv|html?|)$/;

interface RepositoryPath {
  api: SiteApi;
  /** owner/name */
  repository: string;
  access: SiteAccess;
}

export const github: SiteReader = async (address, access) => {
  const { repository, steps = [] } = githubPathOf(address) ?? {};
  if (!repository || NOT_OWNERS.test(repository)) return undefined;
  const [view, first = "", ...path] = steps;
  const isIssue = (view === "issues" || view === "pull") && /^\d+$/.test(first) && path.length === 0;
  const isFile = view === "blob" && path.length > 0;
  if (view && !isIssue && !isFile) return undefined;

  const token = keyOf(GITHUB, access.settings);
  // GitHub counts searches apart, and allows far fewer of them.
  const api = { ...GITHUB, paceKey: "github-core", intervalMs: 100, headers: githubHeaders(token) };
  const place = { api, repository, access };
  if (!view) return readReadme(place);
  if (token) await publicRepository(place);
  return isIssue ? readIssue(first, place) : readFile(first, path.join("/"), place);
};

/** A token given for a higher quota must not show the operator's private code to whoever names its address. */
async function publicRepository({ api, repository, access }: RepositoryPath): Promise<z.infer<typeof Repository>> {
  const found = await getJson(api, { path: `/repos/${repository}`, schema: Repository }, access);
  if (found.private && !access.settings.allowPrivate) throw new SourceboundError("refused", "It is not public.");
  return found;
}

async function readReadme(place: RepositoryPath): Promise<SiteDocument> {
  const { api, access } = place;
  const repository = await publicRepository(place);
  const raw = async (path: string): Promise<string> =>
    (await callApi(api, { path: `/repos/${place.repository}/${path}`, headers: RAW }, access)).text;
  const [readme, citation] = await Promise.all([
    raw("readme"),
    optional(raw("contents/CITATION.cff").then(readCitationFile), access),
  ]);
  const url = `https://github.com/${repository.full_name}`;
  const lastPush = repository.pushed_at?.slice(0, 10);
  const { title = repository.full_name, ...cited } = citation ?? {};
  const facts = details({
    Licence: repository.license?.spdx_id?.replace("NOASSERTION", ""),
    Stars: repository.stargazers_count,
    "Last push": lastPush,
    Archived: repository.archived && "yes",
  });
  const { document } = await compose(
    {
      url,
      base: `${url}/blob/${repository.default_branch}/`,
      title,
      parts: [paragraph(repository.description), facts, readme],
      metadata: {
        kind: "software",
        container: "GitHub",
        authors: repository.full_name.split("/", 1),
        published: lastPush,
      },
    },
    access,
  );
  return { url, document: described(document, title, cited) };
}

async function readFile(ref: string, path: string, { api, repository, access }: RepositoryPath): Promise<SiteDocument> {
  const call = { path: `/repos/${repository}/contents/${path}`, query: { ref: percentDecode(ref) }, headers: RAW };
  const { bytes, text, headers } = await callApi(api, call, access);
  if (headers.get("content-type")?.startsWith("application/json") && /^\[\s*\{\s*"name"/.test(text)) {
    throw new SourceboundError("unreadable", "It is a folder.");
  }
  const url = `https://github.com/${repository}/blob/${ref}/${path}`;
  const title = `${percentDecode(path)} in ${repository}`;
  const metadata = { kind: "software", container: "GitHub" } as const;
  const ending = /\.(\w+)$/.exec(path)?.[1]?.toLowerCase() ?? "";
  if (!DOCUMENT_ENDING.test(ending) && !bytes.includes(0)) {
    return compose({ url, title, parts: [codeBlock(text.trimEnd(), ending)], metadata }, access);
  }
  const document = await readInBackground(bytes, { url, signal: access.signal });
  return { url, document: described(document, title, metadata) };
}

async function readIssue(number: string, { api, repository, access }: RepositoryPath): Promise<SiteDocument> {
  const path = `/repos/${repository}/issues/${number}`;
  const issue = await getJson(api, { path, schema: Issue }, access);
  const call = { path: `${path}/comments`, query: { per_page: MAX_COMMENTS }, schema: z.array(Comment) };
  const comments = issue.comments > 0 ? ((await optional(getJson(api, call, access), access)) ?? []) : [];
  const posts = [issue, ...comments].map(({ user, created_at, body }) => post(user.login, created_at, body));
  const state = issue.pull_request?.merged_at ? "merged" : issue.state;
  const { user, created_at } = issue;
  return compose(
    {
      url: `https://github.com/${repository}/${issue.pull_request ? "pull" : "issues"}/${number}`,
      title: `${issue.title} (${repository}#${number})`,
      parts: [details({ State: state }), ...posts],
      metadata: { kind: "webpage", container: "GitHub", authors: [user.login], published: created_at.slice(0, 10) },
      warnings: comments.length < issue.comments ? [`${comments.length} of ${issue.comments} comments were read.`] : [],
    },
    access,
  );
}
