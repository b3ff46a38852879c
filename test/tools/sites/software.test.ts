import { describe, expect, test } from "vitest";
import { article, json, plain } from "../fetch/web.js";
import { withApis } from "./apis.js";

describe("GitHub", () => {
  const repository = {
    full_name: "ada/tides",
    description: "Predicts *tides*",
    default_branch: "main",
    archived: true,
    license: { spdx_id: "MIT" },
  };
  const api = { "/repos/ada/tides": json(repository), "/repos/ada/tides/readme": plain("See [the guide](docs/a.md).") };

  test("a repository gives its details and README, with links that work", async () => {
    await using run = await withApis({ api });
    const { document } = await run.read("http://github.com/ada/tides.git");
    expect(document.markdown).toContain("Predicts \\*tides\\*\n\n- Licence: MIT\n- Archived: yes");
    expect(document.links).toEqual([{ url: "https://github.com/ada/tides/blob/main/docs/a.md", text: "the guide" }]);
    expect(document.metadata).toMatchObject({ kind: "software", authors: ["ada"] });
  });

  const own = "title: Tidekit\ndate-released: 2023-04-05\nauthors:\n  - {given-names: Ada, family-names: Byron}\n";
  const preferred = "preferred-citation: {title: On tides, year: 2022, doi: 10.1000/T, authors: [{name: Tide Group}]}";

  test.each([
    [own, "Tidekit", { authors: ["Ada Byron"], published: "2023-04-05" }],
    [own + preferred, "On tides", { authors: ["Tide Group"], published: "2022", doi: "10.1000/t" }],
    ["title: [broken", "ada/tides", { authors: ["ada"] }],
  ])("its CITATION.cff says how it is cited: %#", async (file, title, metadata) => {
    await using run = await withApis({ api: { ...api, "/repos/ada/tides/contents/CITATION.cff": plain(file) } });
    expect((await run.read("http://github.com/ada/tides")).document).toMatchObject({ title, metadata });
  });

  test("a source file is one block of code, whatever it holds", async () => {
    await using run = await withApis({ api: { "/repos/ada/tides/contents/src/a.py": plain("# Tide\ns = '```'\n") } });
    const { url, document } = await run.read("http://raw.githubusercontent.com/ada/tides/v1/src/a.py");
    expect(url).toBe("https://github.com/ada/tides/blob/v1/src/a.py");
    expect(document.markdown).toContain("````py\n# Tide\ns = '```'\n````");
    expect(run.api.requests[0].url.search).toBe("?ref=v1");
  });

  test("an issue comes with its comments, and without what a browser would hide", async () => {
    const said = (login, body) => ({ user: login && { login }, created_at: "2024-02-03T00:00:00Z", body });
    const issue = {
      ...said("bo", "<!-- hidden -->\r\nIt is la\u200Bte."),
      title: "Late",
      state: "closed",
      comments: 2,
    };
    const comments = [said("ada", "Fixed in 1.2."), said(null, null)];
    await using run = await withApis({
      api: { "/repos/ada/tides/issues/7": json(issue), "/repos/ada/tides/issues/7/comments": json(comments) },
    });
    const { document } = await run.read("http://github.com/ada/tides/issues/7");
    expect(document.markdown).toContain(
      "- State: closed\n\n## bo, 2024-02-03\n\nIt is late.\n\n## ada, 2024-02-03\n\nFixed in 1.2.",
    );
  });

  test("a token goes to the API alone", async () => {
    await using run = await withApis({ web: { "/ada/tides": article() }, env: { GITHUB_TOKEN: "t" } });
    await run.read("http://github.com/ada/tides");
    const sent = [...run.api.requests, ...run.web.pageRequests()].map(({ headers }) => headers.authorization);
    expect(sent).toEqual(["Bearer t", undefined]);
  });
});

test("an RFC says first what obsoletes it, and reads as headings and paragraphs", async () => {
  const about = {
    title: "Hypertext Transfer Protocol",
    authors: ["R. Fielding, Ed."],
    pub_date: "June 1999",
    doi: "10.17487/RFC2616",
    obsoletes: ["RFC0791"],
    obsoleted_by: ["RFC7230", "RFC7231"],
  };
  const text = `1.1 Purpose\n\n   HTTP is an application-\n   level protocol for\n\n\nFielding      Standards Track     [Page 7]
\f\nRFC 2616          HTTP/1.1         June 1999\n\n\n   hypermedia systems.\n\n     +----+\n     | UA |\n     +----+\n`;
  await using run = await withApis({ api: { "/rfc/rfc2616.json": json(about), "/rfc/rfc2616.txt": plain(text) } });
  const { document } = await run.read("http://datatracker.ietf.org/doc/html/rfc2616");
  expect(document.markdown.split("\n\n")).toEqual([
    "# RFC 2616: Hypertext Transfer Protocol",
    "RFC 2616 is obsoleted by RFC 7230, RFC 7231.",
    "- Published: June 1999\n- Obsoletes: RFC 791",
    "### 1.1 Purpose",
    "HTTP is an application-level protocol for hypermedia systems.",
    "```\n     +----+\n     | UA |\n     +----+\n```",
  ]);
  expect(document.metadata).toMatchObject({ kind: "standard", authors: ["R. Fielding"], published: "1999-06" });
});

test.each([
  ["http://www.npmjs.com/package/@sea/tides", "npm/packages/%40sea%2Ftides", "2.0.0"],
  ["http://pypi.org/project/tides/1.0.0/", "pypi/packages/tides", "1.0.0"],
  ["http://central.sonatype.com/artifact/org.sea/tides", "maven/packages/org.sea%3Atides", "2.0.0"],
  ["http://pkg.go.dev/sea.test/tides", "go/packages/sea.test%2Ftides", "2.0.0"],
])("the package at %s is described by deps.dev, above its own page", async (address, path, version) => {
  const versions = ["1.0.0", "2.0.0", "3.0.0-rc"].map((v) => ({
    versionKey: { version: v },
    isDefault: v === "2.0.0",
  }));
  const release = { versionKey: { version }, publishedAt: "2024-06-07T00:00:00Z", advisoryKeys: [{ id: "GHSA-1" }] };
  const nodes = ["SELF", "DIRECT"].map((relation) => ({ relation, versionKey: { name: relation.toLowerCase() } }));
  const api = {
    [`/v3/systems/${path}`]: json({ versions }),
    [`/v3/systems/${path}/versions/${version}`]: json(release),
    [`/v3/systems/${path}/versions/${version}:dependencies`]: json({ nodes }),
  };
  await using run = await withApis({ api, web: { [new URL(address).pathname]: article() } });
  const { title, markdown, metadata } = (await run.read(address)).document;
  expect(title).toContain(`tides ${version}`);
  expect(markdown).toMatch(/current version of \S+ is 2\.0\.0.*advisories: GHSA-1\n- Dependencies: direct\n.*Fundy/s);
  expect(metadata).toMatchObject({ kind: "software", published: "2024-06-07" });
});
