import type { Publication } from "../state/document.js";
import { isOwnDocument, isWithin } from "../text/url.js";

export interface Signal {
  points: number;
  reason: string;
}

interface Kind extends Signal {
  publication?: Publication["kind"];
  domains?: string;
  host?: RegExp;
  path?: RegExp;
}

// The first match decides. What a host shows comes before what a page says of itself, which anyone can forge.
const KINDS: Kind[] = [
  {
    points: 0.25,
    reason: "social media",
    domains: "facebook.com instagram.com tiktok.com x.com twitter.com pinterest.com linkedin.com youtube.com",
  },
  {
    points: 0.3,
    reason: "recycles other people's text",
    domains: "coursehero.com scribd.com slideshare.net studocu.com brainly.com answers.com wikiwand.com ehow.com",
  },
  { points: 0.35, reason: "a press release", domains: "prnewswire.com businesswire.com globenewswire.com prweb.com" },
  {
    points: 0.55,
    reason: "a moderated question-and-answer site",
    domains: "stackoverflow.com stackexchange.com serverfault.com superuser.com mathoverflow.net",
  },
  {
    points: 0.4,
    reason: "a forum or self-published blog",
    domains:
      "reddit.com quora.com medium.com substack.com blogspot.com wordpress.com tumblr.com dev.to ycombinator.com",
    host: /^(?:forums?|community|discuss)\./,
  },
  {
    points: 0.9,
    reason: "a standard",
    domains: "rfc-editor.org ietf.org w3.org whatwg.org iso.org unicode.org ecma-international.org iana.org itu.int",
  },
  { points: 0.7, reason: "a preprint", domains: "arxiv.org biorxiv.org medrxiv.org ssrn.com openreview.net" },
  {
    points: 0.85,
    reason: "a scholarly publication",
    domains: `doi.org ncbi.nlm.nih.gov europepmc.org nature.com science.org sciencedirect.com springer.com wiley.com
      ieee.org acm.org plos.org bmj.com nejm.org thelancet.com jamanetwork.com pnas.org aclanthology.org jstor.org`,
  },
  {
    points: 0.85,
    reason: "an official body",
    domains: "europa.eu un.org oecd.org worldbank.org imf.org iea.org ipcc.ch bund.de admin.ch gc.ca canada.ca nhs.uk",
    host: /\.(?:gov|mil|int|(?:gov|gouv|gob)\.[a-z]{2}|go\.(?:jp|kr|id|th)|govt\.nz|gv\.at)$/,
  },
  { points: 0.7, reason: "a university", host: /\.(?:edu|(?:edu|ac)\.[a-z]{2})$/ },
  { points: 0.65, reason: "an encyclopedia", domains: "wikipedia.org britannica.com" },
  {
    points: 0.65,
    reason: "an established news organisation",
    domains: `reuters.com apnews.com afp.com bbc.com bbc.co.uk ft.com economist.com nytimes.com wsj.com theguardian.com
      bloomberg.com npr.org dw.com lemonde.fr nhk.or.jp`,
  },
  { points: 0.8, reason: "a standard", publication: "standard" },
  { points: 0.7, reason: "a preprint", publication: "preprint" },
  {
    points: 0.75,
    reason: "documentation",
    domains: "readthedocs.io docs.rs pkg.go.dev man7.org",
    host: /^(?:docs?|developers?|manuals?)\./,
    path: /\/(?:docs?|documentation|manual|reference|man)\//i,
  },
  {
    points: 0.65,
    reason: "a project's own repository or package",
    publication: "software",
    domains: "github.com gitlab.com codeberg.org npmjs.com pypi.org crates.io",
  },
];

const OWN_FILE: Signal = { points: 0.8, reason: "your own file" };
const PAPER: Signal = { points: 0.8, reason: "a paper with a DOI" };
const ORDINARY: Signal = { points: 0.5, reason: "an ordinary web page" };

/** What kind of source this is, and so the score from which it starts. */
export function kindOf({ url, publication }: { url: string; publication?: Publication }): Signal {
  if (isOwnDocument(url)) return OWN_FILE;
  const { hostname = "", pathname = "" } = URL.parse(url) ?? {};
  const kind = KINDS.find(
    (kind) =>
      (kind.publication && kind.publication === publication?.kind) ||
      (kind.domains && isWithin(url, kind.domains.split(/\s+/))) ||
      kind.host?.test(hostname) ||
      kind.path?.test(pathname),
  );
  const known = kind ?? ORDINARY;
  const isPaper = publication?.doi && known.points >= ORDINARY.points && known.points < PAPER.points;
  return isPaper && publication.kind !== "preprint" && known.reason !== "a preprint" ? PAPER : known;
}
