import { BM25Retriever } from "@langchain/community/retrievers/bm25";
import { SearxngSearch } from "@langchain/community/tools/searxng_search";
import { Document } from "@langchain/core/documents";
import { RunnableLambda } from "@langchain/core/runnables";
import { tool } from "@langchain/core/tools";
import { expect, test, vi } from "vitest";
import { z } from "zod";
import { urlKey } from "../../../src/text/url.js";
import { createSearcher } from "../../../src/tools/search/searcher.js";
import { sendJson, serve } from "../../support/http.js";
import { testServices } from "../../support/services.js";

const PAGE = "https://tides.example/moon";

async function searchThrough(search, options = {}, more = {}) {
  const { settings, store, budgetGuard } = await testServices(options);
  return createSearcher({ settings, store, custom: [search] }).search("moon", {
    question: "",
    budgetGuard,
    limit: 10,
    ...more,
  });
}
const returning = (output) => RunnableLambda.from(() => output);

test("the community SearXNG tool gives hits, within the domain lists", async () => {
  const results = [PAGE, "https://spam.example/"].map((url) => ({ url, title: "Tides", content: "The Moon" }));
  await using searxng = await serve((_, response) => sendJson(response, { results }));

  const { hits } = await searchThrough(new SearxngSearch({ apiBase: searxng.origin }), { blockDomain: "spam.example" });

  expect(searxng.requests[0].url.searchParams.get("q")).toBe("moon");
  expect(hits).toEqual([{ url: PAGE, title: "Tides", snippet: "The Moon", provider: "searxng-search" }]);
});

test.each([[[]], [["moon phases"]]])("its words for finding nothing are no source (%j)", async (suggestions) => {
  await using searxng = await serve((_, response) =>
    sendJson(response, { results: [], answers: [], infoboxes: [], suggestions }),
  );
  expect(await searchThrough(new SearxngSearch({ apiBase: searxng.origin }))).toEqual({ hits: [], warnings: [] });
});

test("a retriever's documents keep their text under stable addresses", async () => {
  const documents = [
    new Document({ pageContent: "The moon pulls the sea.", metadata: { source: "/notes/tides.md" } }),
    new Document({ pageContent: "# Phases\nA full moon brings a spring tide.", metadata: { loc: { lines: {} } } }),
    new Document({ pageContent: "Of the moon.", metadata: { source: PAGE, title: "Online" } }),
  ];
  const retrieve = (docs) => searchThrough(BM25Retriever.fromDocuments(docs, { k: 3 }));
  const byTitle = ({ hits }) => Object.fromEntries(hits.map((hit) => [hit.title, hit]));

  const hits = byTitle(await retrieve(documents));

  expect(hits["tides.md"]).toMatchObject({ chunks: [{ text: "The moon pulls the sea." }], provider: "BM25Retriever" });
  expect(urlKey(hits.Phases.url)).toMatch(/^retriever:/);
  expect(hits.Online).toMatchObject({ url: PAGE, chunks: [{ text: "Of the moon." }] });
  expect(byTitle(await retrieve(documents.toReversed()))).toEqual(hits);
});

test.each([
  JSON.stringify([{ title: "Tides", link: PAGE, snippet: "The Moon" }]),
  {
    answer: "So.",
    images: [{ url: "https://a.example/a.png" }],
    results: [{ title: "Tides", url: PAGE, content: "The Moon" }],
  },
  { web: { results: [{ name: "Tides", href: PAGE, description: "The Moon" }] } },
  `Results:\n1. [Tides](${PAGE}): The Moon`,
  `Title: Tides\nURL: ${PAGE}\nSnippet: The Moon`,
])("the output %j is understood", async (output) => {
  const { hits } = await searchThrough(returning(output));
  expect(hits).toMatchObject([{ url: PAGE, title: "Tides", snippet: "The Moon" }]);
});

test.each([
  "Page: Tide\nSummary: Tides are the rise and fall of the sea.",
  `Tides follow the Moon.\n\nSee ${PAGE} too.`,
])("the prose %j is a source in itself", async (content) => {
  expect((await searchThrough(returning(content))).hits).toMatchObject([{ content }]);
});

test("a structured tool gets the query under its own name, and its artifact is preferred", async () => {
  const lookUp = tool(({ topic }) => ["Found one.", [new Document({ pageContent: `All about the ${topic}.` })]], {
    name: "look_up",
    schema: z.object({ count: z.number().optional(), topic: z.string() }),
    responseFormat: "content_and_artifact",
  });
  const plain = tool((text) => `All about the ${text}.`, { name: "plain", schema: z.string() });
  for (const search of [lookUp, plain]) {
    expect((await searchThrough(search)).hits).toMatchObject([{ snippet: "All about the moon." }]);
  }
});

test("a tool that fails leaves a warning without its key", async () => {
  vi.stubEnv("OTHER_API_KEY", "secret-value");
  const failing = { name: "other", invoke: () => Promise.reject(new Error("Refused secret-value\n  at stack")) };
  expect(await searchThrough(failing)).toEqual({ hits: [], warnings: ["other failed: Refused [key]"] });
  expect((await searchThrough(returning({ error: "Quota" }))).warnings).toEqual(["RunnableLambda failed: Quota"]);
});

test("an abort does not wait for a tool that ignores it", async () => {
  const controller = new AbortController();
  const stuck = { invoke: () => new Promise(() => controller.abort()) };
  await expect(searchThrough(stuck, {}, { signal: controller.signal })).rejects.toMatchObject({ name: "AbortError" });
});

test("something that is no runnable is refused", async () => {
  await expect(searchThrough({})).rejects.toMatchObject({ code: "usage" });
});
