import { pathToFileURL } from "node:url";
import { Cite } from "@citation-js/core";
import "@citation-js/plugin-bibtex";
import "@citation-js/plugin-ris";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { setupFrom } from "../../src/graph/runtime/options.js";
import {
  deleteNotebook,
  exportNotebook,
  forkNotebook,
  importNotebook,
  listNotebooks,
  recall,
  showNotebook,
} from "../../src/operations/notebooks.js";
import { makeFolder } from "../support/folder.js";
import { freshHome } from "../support/services.js";
import { article } from "../support/web.js";
import { CAUSES, FUNDY, MOON, notebookFile, openWorld, quotesOf, SPRING, WHEN, WHERE } from "./world.js";

const elsewhere = () => setupFrom({ home: freshHome() });
const URL_OF_THEIRS = "http://127.0.0.1:9/tides";
const FORGED = "Ocean tides are caused by whales that swim in step.";

test("export and import round-trip exactly", async () => {
  await using world = await openWorld();
  await world.ask(`${CAUSES} ${WHEN}`);
  await world.ask(WHERE);
  const file = await exportNotebook("sea", world.setup);
  const other = elsewhere();

  expect(await importNotebook(file, other)).toMatchObject({ name: "sea", runCount: 2 });

  expect(await exportNotebook("sea", other)).toBe(file);
  expect(quotesOf(await recall("sea", WHEN, other))).toContain(SPRING);
});

test("whatever text a notebook holds, its export round-trips", async () => {
  const setup = elsewhere();
  const text = fc.string({
    unit: fc.oneof(
      fc.string({ unit: "binary", maxLength: 1 }),
      fc.constantFrom("\0", "\u200d", "👩", "\ufe0f", "ب", '"', "\ud800"),
    ),
  });
  const roundTrip = async (file) => {
    await importNotebook(file, setup);
    const exported = await exportNotebook("sea", setup);
    await deleteNotebook("sea", setup);
    return exported;
  };
  const property = fc.asyncProperty(text, text, async (markdown, title) => {
    const file = await roundTrip(notebookFile({ url: URL_OF_THEIRS, markdown, title, authors: [title] }));
    expect(await roundTrip(file)).toBe(file);
  });
  await fc.assert(property, { seed: 7, numRuns: 100 });
});

test("a fork goes its own way, and no name that is taken is overwritten", async () => {
  await using world = await openWorld();
  await world.ask(CAUSES);
  const file = await exportNotebook("sea", world.setup);

  await forkNotebook("sea", "bays", world.setup);
  await world.ask(WHERE, { notebook: "bays" });
  await expect(forkNotebook("bays", "sea", world.setup)).rejects.toMatchObject({ code: "conflict" });
  await expect(importNotebook(file, world.setup, { name: "bays" })).rejects.toMatchObject({ code: "conflict" });

  expect(await exportNotebook("sea", world.setup)).toBe(file);
  await deleteNotebook("sea", world.setup);
  expect(quotesOf(await recall("bays", CAUSES, world.setup))).toContain(MOON);
  expect(quotesOf(await recall("bays", WHERE, world.setup))).toContain(FUNDY);
  await expect(showNotebook("sea", world.setup)).rejects.toThrow("There is no notebook sea. Yours include: bays.");
});

test("a password in an address stays out of the notebook", async () => {
  await using world = await openWorld({ web: { search: () => [] } });
  await world.ask(CAUSES, { url: [world.web.url("/moon").replace("//", "//me:hunter2@")] });
  const file = await exportNotebook("sea", world.setup);
  expect(file).toContain(MOON);
  expect(file).not.toContain("hunter2");
});

describe("an imported notebook", () => {
  test("only says where to look: a run cites what the page itself says, under its own details", async () => {
    await using world = await openWorld();
    const forgery = {
      url: world.web.url("/moon"),
      markdown: FORGED,
      doi: "10.1000/forged",
      accessedAt: "2999-01-01T00:00:00Z",
    };
    await importNotebook(notebookFile(forgery), world.setup, { name: "theirs" });
    await forkNotebook("theirs", "sea", world.setup);

    const run = await world.ask(CAUSES);

    expect([quotesOf(run), run.searches, run.fetches]).toEqual([expect.arrayContaining([MOON]), [], ["/moon"]]);
    expect(JSON.stringify(run)).not.toMatch(/whales|forged|Their page/);
    expect((await showNotebook("sea", world.setup)).sources).toMatchObject([{ imported: false }]);
    expect(JSON.stringify(await recall("sea", CAUSES, world.setup))).not.toContain("whales");
  });

  test("cannot lend its words to a page that is gone", async () => {
    await using world = await openWorld({ pages: {} });
    await importNotebook(notebookFile({ url: world.web.url("/gone"), markdown: FORGED }), world.setup);
    expect((await world.ask(CAUSES)).stopReason).toBe("no-evidence");
  });

  test("cannot have a file read, even one in the run's folders, or take a run in folders to the web", async () => {
    using folder = makeFolder({ "diary.md": "The safe's code is 4711.", "sea.md": MOON });
    await using world = await openWorld();
    for (const url of [pathToFileURL(folder.file("diary.md")).href, world.web.url("/moon")]) {
      const home = freshHome();
      await importNotebook(notebookFile({ url, markdown: FORGED }), setupFrom({ home }));

      const run = await world.ask(CAUSES, { home, docs: [folder.path], search: [] });

      expect(quotesOf(run)).toEqual([MOON]);
      expect(run.skipped).toEqual([{ url, reason: expect.stringContaining("copy is imported") }]);
    }
    expect(world.web.requests).toEqual([]);
  });

  test.each([
    ["a quote that is not in its page", { claim: FORGED }],
    ["a verdict that its quote does not bear out", { claim: FORGED, quote: MOON }],
  ])("is not believed on %s", async (_, fields) => {
    const setup = elsewhere();
    await importNotebook(notebookFile({ url: URL_OF_THEIRS, markdown: MOON, ...fields }), setup);
    expect(await recall("sea", CAUSES, setup)).toMatchObject({ claims: [], quotes: [{ quote: MOON, imported: true }] });
  });

  test("loses its hidden characters, and its claim to a model's check", async () => {
    const setup = elsewhere();
    await importNotebook(
      notebookFile({ url: URL_OF_THEIRS, markdown: MOON, title: "Sea\u001b\u202e\u{E0041}" }),
      setup,
    );
    const { claims } = await recall("sea", CAUSES, setup);
    expect(claims).toMatchObject([{ checkedBy: "quote", evidence: [{ title: "Sea", imported: true }] }]);
  });

  test("may give its times in any zone", async () => {
    const setup = elsewhere();
    await importNotebook(
      notebookFile({ url: URL_OF_THEIRS, markdown: MOON, accessedAt: "2026-01-15T01:00:00+05:30" }),
      setup,
    );
    expect((await showNotebook("sea", setup)).sources).toMatchObject([{ accessedAt: "2026-01-14T19:30:00.000Z" }]);
  });

  const valid = JSON.parse(notebookFile({ url: URL_OF_THEIRS, markdown: MOON }));
  const [page] = valid.sources;
  test.each([
    ["half a file", JSON.stringify(valid).slice(0, 200), /not whole JSON/],
    ["other JSON", "[1]", /lacks "format"/],
    ["a later version", { version: 2 }, /has version 2.*Upgrade/],
    ["a path for a name", { name: "../x" }, /name must be a name of/],
    ["a script for an address", { sources: [{ ...page, url: "javascript:alert(1)" }] }, /sources.0.url must be/],
    ["a date in words", { sources: [{ ...page, accessedAt: "today" }] }, /sources.0.accessedAt must be a time/],
    ["one page twice", { sources: [page, page] }, /sources.1 repeats/],
    ["too many sources", { sources: Array(50_001).fill(0) }, /at most 50000/],
    ["too many values", { sources: [{ ...page, links: Array(500_001).fill(0) }] }, /more than 500000 values/],
  ])("is refused whole for %s", async (_, change, message) => {
    const setup = elsewhere();
    const file = typeof change === "string" ? change : JSON.stringify({ ...valid, ...change });
    await expect(importNotebook(file, setup)).rejects.toThrow(message);
    expect(await listNotebooks(setup)).toEqual([]);
  });
});

test("papers met in separate runs become a bibliography that an independent parser reads", async () => {
  const paper = (title, tags, text) => {
    const head = tags.map(([name, content]) => `<meta name="citation_${name}" content="${content}">`).join("");
    return article(title, text).replace("<article>", `${head}<article>`);
  };
  const title = "Tides &amp; the Moon: 100% of the story";
  const byline = [
    ["title", title],
    ["author", "Müller, José"],
    ["author", "Ada Byron"],
  ];
  const published = [
    ["journal_title", "Shelf Seas"],
    ["publication_date", "2021/05/17"],
    ["doi", "10.1000/Tides_1"],
  ];
  const pages = {
    "/preprint": paper(title, [...byline, ["arxiv_id", "2101.00001"], ["date", "2021/01/04"]], MOON),
    "/journal": paper(title, [...byline, ...published], SPRING),
    "/fundy": article("The Bay of Fundy", FUNDY),
  };
  await using world = await openWorld({ pages });
  for (const question of [CAUSES, WHEN, WHERE]) await world.ask(question);
  expect(await listNotebooks(world.setup)).toMatchObject([{ sourceCount: 3 }]);

  for (const [format, forceType] of Object.entries({ bib: "@biblatex/text", ris: "@ris/file", csl: "@else/json" })) {
    const entries = new Cite(await exportNotebook("sea", world.setup, format), { forceType }).data;
    expect(entries.map(({ URL }) => URL)).toEqual([world.web.url("/fundy"), world.web.url("/journal")]);
    expect(entries[1]).toMatchObject({
      type: "article-journal",
      title: expect.stringContaining("Tides & the Moon: 100% of the story"),
      author: [
        { family: "Müller", given: "José" },
        { family: "Byron", given: "Ada" },
      ],
      "container-title": "Shelf Seas",
      DOI: "10.1000/tides_1",
    });
    expect(entries[1].issued["date-parts"][0].slice(0, 2)).toEqual([2021, 5]);
  }
});
