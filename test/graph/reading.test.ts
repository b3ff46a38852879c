import { describe, expect, test } from "vitest";
import { research } from "../../src/index.js";
import { makeFolder } from "../support/folder.js";
import { serveModel } from "../support/model.js";
import { gap } from "../support/scripted-model.js";
import { freshHome } from "../support/services.js";
import { against, article, serveWeb, TIDES } from "../support/web.js";

const QUESTION = "What causes tides?";

describe("reading a round", () => {
  test("sources are numbered by rank, however they arrive, and the reserve replaces a dead page", async () => {
    const listing = (respond) => ({ html: article("Tides"), respond });
    const send = (response, path) => response.writeHead(200, { "content-type": "text/html" }).end(TIDES[path]);
    let releaseFirst;
    const lastWasRead = new Promise((resolve) => {
      releaseFirst = resolve;
    });
    const pages = {
      "/moon": listing((_, response) => lastWasRead.then(() => send(response, "/moon"))),
      "/dead": listing((_, response) => response.writeHead(404).end()),
      "/sun": listing((_, response) => send(response.on("finish", releaseFirst), "/sun")),
    };
    await using web = await serveWeb(pages, { search: () => ["/moon", "/dead", "/sun"] });
    await using model = await serveModel();

    const result = await research(QUESTION, against(web, model, { maxSources: 2, depth: 1 }));

    expect(result.sources.map(({ url }) => new URL(url).pathname)).toEqual(["/moon", "/sun"]);
    expect(result.skipped).toMatchObject([{ url: web.url("/dead") }]);
  });

  test("a host that never answers does not hold up the round", async () => {
    const pages = { ...TIDES, "/stuck": { html: "", respond: () => undefined } };
    await using web = await serveWeb(pages, { search: () => ["/stuck", "/moon", "/sun"] });
    await using model = await serveModel();

    const result = await research(QUESTION, against(web, model, { maxSources: 2, depth: 1, fetchTimeout: 3600 }));

    expect(result.sources).toHaveLength(2);
    expect(result.skipped).toEqual([
      { url: web.url("/stuck"), reason: "It was slow, and enough other pages were in." },
    ]);
  });

  test("a copy at another address is the same source", async () => {
    await using web = await serveWeb(
      { "/moon": TIDES["/moon"], "/mirror": TIDES["/moon"] },
      { search: () => ["/moon", "/mirror"] },
    );

    const { sources } = await research(QUESTION, against(web));

    expect(sources).toMatchObject([{ url: web.url("/moon"), copies: [web.url("/mirror")] }]);
  });

  test("a page known to be older than `since` is left out", async () => {
    const old = TIDES["/moon"].replace(
      "<article>",
      '<meta property="article:published_time" content="2019-05-01"><article>',
    );
    await using web = await serveWeb({ ...TIDES, "/moon": old });
    await using model = await serveModel();

    const { skipped, sources } = await research(QUESTION, against(web, model, { since: "2024" }));

    expect(skipped).toContainEqual({ url: web.url("/moon"), reason: "Published 2019-05-01, before 2024-01-01." });
    expect(sources).toHaveLength(2);
  });

  test("given pages are read without any search, but not at a private address unless allowed", async () => {
    await using web = await serveWeb(TIDES);
    const options = { url: [web.url("/moon")], home: freshHome(), hostDelay: 0 };

    const refused = await research(QUESTION, options);
    expect(web.requests).toEqual([]);
    const allowed = await research(QUESTION, { ...options, allowPrivate: true });

    expect(refused.warnings.join()).toContain("--allow-private");
    expect(allowed.sources).toHaveLength(1);
    expect(web.queries()).toEqual([]);
  });

  test("a folder alone never leads to the web, not even by its links", async () => {
    await using web = await serveWeb(TIDES);
    using folder = makeFolder({
      "tides.md": `# Tides\n\nTides are caused by the Moon, says [the survey](${web.url("/moon")}).`,
    });
    await using model = await serveModel({
      notes: (_, usual) => ({ ...usual, leads: ["the survey"] }),
      gaps: gap("more", "survey"),
    });

    const result = await research(QUESTION, against(web, model, { search: undefined, docs: [folder.path] }));

    expect(result.sources).toHaveLength(1);
    expect(web.requests).toEqual([]);
  });
});
