import { MemoryVectorStore } from "@langchain/classic/vectorstores/memory";
import { Document } from "@langchain/core/documents";
import { Embeddings } from "@langchain/core/embeddings";
import { RecursiveCharacterTextSplitter } from "@langchain/textsplitters";
import fc from "fast-check";
import { expect, test } from "vitest";
import { research } from "../../../src/index.js";
import { terms } from "../../../src/text/terms.js";
import { joinChunks } from "../../../src/tools/search/chunks.js";
import { readOutput } from "../../../src/tools/search/langchain-output.js";
import { serveModel } from "../../support/model.js";
import { planOf } from "../../support/scripted-model.js";
import { freshHome } from "../../support/services.js";
import { serveWeb } from "../../support/web.js";

const LEAVE = "Employees get 30 days of paid leave each year.";
const PAGES = {
  3: `Offices open at eight and close at six on working days. ${LEAVE} Unused leave expires at the end of March. Managers approve leave within one week of a request.`,
  7: "Travel is booked through the portal. Hotel costs are refunded up to 140 euros a night. Receipts are due within ten days.",
};

/** One dimension for each word of the corpus. */
class WordEmbeddings extends Embeddings {
  words = [];
  async embedDocuments(texts) {
    this.words = [...new Set(texts.flatMap((text) => terms(text)))];
    return Promise.all(texts.map((text) => this.embedQuery(text)));
  }
  async embedQuery(text) {
    return [...this.words.map((word) => Number(terms(text).includes(word))), 0.01];
  }
}

async function handbookStore(source = "/srv/handbook.pdf") {
  const pages = Object.entries(PAGES).map(
    ([page, pageContent]) =>
      new Document({ pageContent, metadata: { source, team: "people", loc: { pageNumber: +page } } }),
  );
  const chunks = await new RecursiveCharacterTextSplitter({ chunkSize: 120, chunkOverlap: 70 }).splitDocuments(pages);
  for (const [i, chunk] of chunks.entries()) chunk.id = `chunk-${i}`;
  return { chunks, store: await MemoryVectorStore.fromDocuments(chunks, new WordEmbeddings({})) };
}

const through = (search, more = { model: "none" }) => ({ search, home: freshHome(), allowPrivate: true, ...more });
const evidenceFor = ({ claims }, words) =>
  claims.flatMap(({ evidence }) => evidence).find(({ quote }) => quote.includes(words));

test("overlapping chunks are one source, and a citation leads back to its chunk", async () => {
  const { chunks, store } = await handbookStore();
  expect(chunks.filter(({ pageContent }) => pageContent.includes(LEAVE)).length).toBeGreaterThan(1);

  const result = await research(
    "How many days of paid leave do employees get?",
    through([store.asRetriever(6), store.asRetriever(2)]),
  );

  expect(result.sources).toMatchObject([{ title: "handbook.pdf", qualityReasons: ["your own file"] }]);
  expect(result.sources[0].chunks.map(({ id }) => id)).toEqual(expect.arrayContaining(["chunk-0", "chunk-1"]));
  expect(Math.max(...result.claims.map(({ consensus }) => consensus))).toBe(1);
  const { page, chunk } = evidenceFor(result, "30 days");
  const stored = chunks.find(({ id }) => id === chunk.id);
  expect(stored.pageContent).toContain(LEAVE);
  expect({ page, chunk }).toEqual({ page: 3, chunk: { id: stored.id, page: 3, metadata: stored.metadata } });
  expect(result.report).toContain("p. 3");
});

test("a document whose address needs a login is read from its text, and cited by that address", async () => {
  await using web = await serveWeb({}, { intercept: (_, response) => response.writeHead(401).end() });
  const { store } = await handbookStore(web.url("/wiki/handbook"));

  const result = await research("How many days of paid leave do employees get?", through([store.asRetriever()]));

  expect(result.report).toContain("30 days");
  expect(result.sources.map(({ url }) => url)).toEqual([web.url("/wiki/handbook")]);
  expect(web.requests).toEqual([]);
});

test("chunks that a later round finds join the source that was read, which keeps its number", async () => {
  const { store } = await handbookStore();
  const plan = planOf("paid leave days", "hotel costs refunded");
  plan.subQuestions[1].queries = ["paid leave year"];
  const gaps = { gaps: [{ subQuestion: 2, missing: "Hotel costs", queries: ["hotel costs refunded"] }] };
  await using model = await serveModel({ plan, gaps });

  const result = await research(
    "What paid leave and hotel costs do employees get?",
    through([store.asRetriever(1)], model.options),
  );

  expect(result.sources).toHaveLength(1);
  expect(new Set(result.sources[0].chunks.map(({ page }) => page))).toEqual(new Set([3, 7]));
  expect(evidenceFor(result, "30 days")).toMatchObject({ sourceId: 1, chunk: { page: 3 } });
  expect(evidenceFor(result, "140 euros")).toMatchObject({ sourceId: 1, chunk: { page: 7 } });
});

const read = (...metadatas) =>
  readOutput(
    metadatas.map((metadata, i) => ({ pageContent: `Text ${i}`, metadata })),
    "store",
  );

test.each([
  [{ source: "a.pdf", title: "Leave" }, { source: "a.pdf", title: "Travel" }, 1],
  [{ doc_id: 7, id: "x" }, { doc_id: 7, id: "y" }, 1],
  [{ title: "Handbook" }, { title: "Handbook" }, 1],
  [{ source: "hr/a.pdf" }, { source: "it/a.pdf" }, 2],
  [{ source: "notion", title: "Leave" }, { source: "notion", title: "Travel" }, 2],
  [{}, {}, 2],
])("chunks with %j and %j are %i source(s)", (one, other, count) => {
  expect(new Set(read(one, other).map(({ url }) => url)).size).toBe(count);
});

test.each([
  [{ page: 12 }, 12],
  [{ page_number: "4" }, 4],
  [{ page: 0, total_pages: 9 }, 1],
  [{ page: "cover" }, undefined],
])("the page in %j is %s", (metadata, page) => {
  expect(read(metadata)[0].chunks[0].page).toBe(page);
});

test("metadata that cannot be stored costs only itself", () => {
  const metadata = { team: "people", size: 5n, embedding: Array(1536).fill(0.123456), source: "\ud800.pdf" };
  metadata.self = metadata;
  expect(read(metadata)[0].chunks[0].metadata).toEqual({ team: "people", size: "5", source: "\ud800.pdf" });
});

test("overlapping chunks in any order give back the text that was split", async () => {
  const splitter = new RecursiveCharacterTextSplitter({ chunkSize: 60, chunkOverlap: 30 });
  const chunks = (await splitter.splitText(PAGES[3])).map((text) => ({ text, metadata: {} }));
  const shuffled = fc.shuffledSubarray(chunks, { minLength: chunks.length });
  fc.assert(
    fc.property(shuffled, (order) => joinChunks(order) === PAGES[3]),
    { seed: 1 },
  );
});
