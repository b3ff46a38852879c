import { unescape as percentDecode } from "node:querystring";
import { z } from "zod";
import { SourceboundError } from "../../common/errors.js";
import { getJson, optional, type SiteApi } from "./api.js";
import { compose, details, paragraph } from "./compose.js";
import type { SiteReader } from "./site-reader.js";

const API: SiteApi = { name: "deps-dev", address: "https://api.deps.dev", intervalMs: 100 };

/** Each registry's page for a package, matched against host and path: the name, then perhaps a version. */
const REGISTRIES: [system: string, label: string, page: RegExp][] = [
  ["npm", "npm", /^npmjs\.com\/package\/((?:@[^/]+\/)?[^/]+)(?:\/v\/([^/]+))?$/],
  ["pypi", "PyPI", /^pypi\.org\/project\/([^/]+)(?:\/([^/]+))?$/],
  ["cargo", "crates.io", /^crates\.io\/crates\/([^/]+)(?:\/(\d[^/]*))?$/],
  ["rubygems", "RubyGems", /^rubygems\.org\/gems\/([^/]+)(?:\/versions\/([^/]+))?$/],
  ["nuget", "NuGet", /^nuget\.org\/packages\/([^/]+)(?:\/([^/]+))?$/],
  ["maven", "Maven", /^(?:central\.sonatype|mvnrepository)\.com\/artifact\/([^/]+\/[^/]+)(?:\/([^/]+))?$/],
  ["go", "Go", /^pkg\.go\.dev\/([^/@.]+\.[^@]+)(?:@(v[^/]+))?$/],
];

const Release = z.object({
  versionKey: z.object({ version: z.string() }),
  publishedAt: z.string().nullish(),
  isDefault: z.boolean().optional(),
  isDeprecated: z.boolean().optional(),
});
const Package = z.object({ versions: z.array(Release) });
const Version = Release.extend({
  licenses: z.array(z.string()).default([]),
  advisoryKeys: z.array(z.object({ id: z.string() })).default([]),
  links: z.array(z.object({ label: z.string(), url: z.string() })).default([]),
});
const Dependencies = z.object({
  nodes: z.array(z.object({ versionKey: z.object({ name: z.string() }), relation: z.string().optional() })),
});

function packageAt(address: URL): { system: string; label: string; name: string; version?: string } | undefined {
  const page = address.hostname.replace(/^www\./, "") + percentDecode(address.pathname).replace(/\/$/, "");
  for (const [system, label, pattern] of REGISTRIES) {
    const [, name, version] = pattern.exec(page) ?? [];
    if (name) return { system, label, name: system === "maven" ? name.replace("/", ":") : name, version };
  }
  return undefined;
}

export const packages: SiteReader = async (address, access) => {
  const wanted = packageAt(address);
  if (!wanted) return undefined;
  const { system, label, name } = wanted;
  const packagePath = `/v3/systems/${system}/packages/${encodeURIComponent(name)}`;
  const { versions } = await getJson(API, { path: packagePath, schema: Package }, access);
  const current = versions.find(({ isDefault }) => isDefault)?.versionKey.version;
  const version = wanted.version ?? current;
  if (!version) throw new SourceboundError("not-found", "deps.dev knows no current version.");

  const path = `${packagePath}/versions/${encodeURIComponent(version)}`;
  const [release, graph, page] = await Promise.all([
    getJson(API, { path, schema: Version }, access),
    optional(getJson(API, { path: `${path}:dependencies`, schema: Dependencies }, access), access),
    // deps.dev has no README, so that comes from the registry's page where it can be had.
    optional(access.page(address), access),
  ]);
  const published = release.publishedAt?.slice(0, 10);
  const direct = graph?.nodes.filter(({ relation }) => relation === "DIRECT");
  const summary = [
    `${name} ${version} was published on ${label}${published ? ` on ${published}` : ""}.`,
    current && `The current version of ${name} is ${current}.`,
    release.isDeprecated && `${name} ${version} is deprecated.`,
  ];
  const facts = details({
    Licence: release.licenses.join(", "),
    "Security advisories": release.advisoryKeys.map(({ id }) => id).join(", ") || "none known",
    Dependencies: direct?.map(({ versionKey }) => versionKey.name).join(", "),
    Source: release.links.find((link) => link.label === "SOURCE_REPO")?.url,
    "Data from": "deps.dev, under CC BY 4.0",
  });
  return compose(
    {
      url: address.origin + address.pathname,
      title: `${name} ${version} (${label})`,
      parts: [paragraph(summary.filter(Boolean).join(" ")), facts, page?.document.markdown],
      metadata: { kind: "software", container: label, published },
    },
    access,
  );
};
