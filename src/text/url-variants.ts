// Sites that serve one work at several addresses.
import { unescape as percentDecode } from "node:querystring";

const ARXIV_ID = String.raw`((?:\d{4}\.\d{4,5}|[a-z-]+(?:\.[a-z]{2})?/\d{7})(?:v\d+)?)`;
const ARXIV_PATH = new RegExp(`^/(?:abs|pdf|html|format)/${ARXIV_ID}(?:\\.pdf)?/?$`, "i");
const ARXIV_DOI = new RegExp(`^10\\.48550/arxiv\\.${ARXIV_ID}$`);

/** The bare, lower-case DOI that a doi.org address resolves. */
export function doiOf({ hostname, pathname }: URL): string | undefined {
  if (!/^(www\.|dx\.)?doi\.org$/.test(hostname)) return undefined;
  return /^\/(10\.\d{4,9}\/.+?)\/?$/.exec(percentDecode(pathname))?.[1]?.toLowerCase();
}

/** The paper that an arXiv address or DOI names, with its version where one is given. */
export function arxivIdOf(url: URL): string | undefined {
  if (/(^|\.)arxiv\.org$/.test(url.hostname)) return ARXIV_PATH.exec(url.pathname)?.[1];
  return ARXIV_DOI.exec(doiOf(url) ?? "")?.[1];
}

/** A GitHub address as `owner/name` and the steps of the path after that. A raw file is given as its `blob` page. */
export function githubPathOf({ hostname, pathname }: URL): { repository: string; steps: string[] } | undefined {
  const isRaw = hostname === "raw.githubusercontent.com";
  const [owner, name, ...rest] = pathname.split("/").filter(Boolean);
  if (!(isRaw || /^(www\.)?github\.com$/.test(hostname)) || !owner || !name) return undefined;
  const repository = `${owner}/${name.replace(/\.git$/, "")}`;
  if (!isRaw && rest[0] !== "raw" && rest[0] !== "blob") return { repository, steps: rest };
  const file = (isRaw ? rest : rest.slice(1)).join("/").replace(/^refs\/(heads|tags)\//, "");
  return { repository, steps: ["blob", ...file.split("/")] };
}

function videoOf({ hostname, pathname, searchParams }: URL): string | undefined {
  if (hostname === "youtu.be") return pathname.split("/")[1];
  if (!/(^|\.)youtube(-nocookie)?\.com$/.test(hostname)) return undefined;
  if (pathname === "/watch") return searchParams.get("v") ?? undefined;
  return /^\/(?:embed|shorts|live|v)\/([\w-]+)/.exec(pathname)?.[1];
}

/** The one address that stands for all of a work's variants, or `url` itself. */
export function mainVariant(url: URL): URL {
  const arxivId = arxivIdOf(url);
  if (arxivId) return new URL(`https://arxiv.org/abs/${arxivId.replace(/v\d+$/, "")}`);
  const doi = doiOf(url);
  if (doi) return new URL(`https://doi.org/${encodeDoi(doi)}`);
  const video = videoOf(url);
  if (video) return new URL(`https://youtube.com/watch?${new URLSearchParams({ v: video })}`);
  const github = githubPathOf(url);
  if (github) {
    // Issues and pull requests share their numbers, and each address redirects to the other.
    const path = github.steps.join("/").replace(/^pull\/(\d+)$/, "issues/$1");
    const query = /^$|^blob\/|^issues\/\d/.test(path) ? "" : url.search;
    return new URL(`https://github.com/${github.repository.toLowerCase()}/${path}${query}`);
  }
  return new URL(url.href.replace(/^(https?:\/\/[a-z-]+)\.m(\.wikipedia\.org\/)/, "$1$2"));
}

/** A DOI as part of a path. Old ones hold such characters as `#` and `<`. */
export function encodeDoi(doi: string): string {
  return encodeURIComponent(doi).replaceAll("%2F", "/");
}
