import { expect, test, vi } from "vitest";
import { research } from "../../src/index.js";
import { chooseEmbeddingModel } from "../../src/retrieval/choose-embedding-model.js";
import { createRanker } from "../../src/retrieval/ranker.js";
import { makeFolder } from "../support/folder.js";
import { sendJson, serve } from "../support/http.js";
import { freshHome, testServices } from "../support/services.js";
import { ConceptEmbeddings, vectorOf } from "./embeddings.js";

const TEXTS = ["The bread is sold out.", "A puppy needs a walk.", "Staff have five weeks of vacation."];

async function open(embeddings, options = {}, env = {}) {
  const services = await testServices(options, env);
  const warnings = [];
  const signal = new AbortController().signal;
  const ranker = createRanker({ ...services, embeddings, signal, warn: (message) => warnings.push(message) });
  const rank = async (query, texts = TEXTS, more = {}) =>
    (await ranker.rank(texts, String, [query], more))[0].map(({ item }) => item);
  return { rank, warnings, home: services.settings.home, usage: () => services.store.journal.usage("test") };
}

const serveEmbeddings = () =>
  serve(({ body }, response) => {
    const data = [JSON.parse(body).input].flat().map((text, index) => ({ index, embedding: vectorOf(text) }));
    sendJson(response, { object: "list", data });
  });

test("a text that shares no word with the query is found by its meaning, and only with embeddings", async () => {
  expect(await (await open(new ConceptEmbeddings())).rank("How long is the holiday?")).toEqual([TEXTS[2]]);
  expect(await (await open()).rank("How long is the holiday?")).toEqual([]);
});

test.each([
  ["Wie ändere ich die Dateiberechtigungen?", "Die Berechtigungen lassen sich mit chmod ändern.", "Ich ändere nichts."],
  ["Где хранятся резервные копии?", "Хранение резервных копий описано ниже.", "Где находится сервер?"],
  ["Kitapların fiyatı nedir?", "Kitaplarımızın fiyatları düşük.", "Çayın tadı nedir?"],
  ["ما هي مواعيد المكتبة؟", "وللمكتبة مواعيدها الخاصة.", "هي في المدينة."],
  ["도서관은 언제 엽니까?", "도서관이 아침에 열립니다.", "식당은 닫혔습니다."],
  ["ห้องสมุดเปิดกี่โมง", "ห้องสมุดเปิดเวลาแปดโมงเช้า", "ร้านอาหารปิดแล้ว"],
])("%s finds its words in other forms", async (query, answer, decoy) => {
  expect((await (await open()).rank(query, [decoy, answer]))[0]).toBe(answer);
});

test("only a shortlist is embedded, once, and what is cached never changes the order", async () => {
  const texts = Array.from({ length: 500 }, (_, i) => `Note ${i} on ${i % 7 ? "a puppy" : "the dog"} walk ${i % 3}.`);
  const first = new ConceptEmbeddings();
  const cold = await open(first);
  const order = await cold.rank("dog walk", texts, { shortlist: 20 });
  expect(first.documents.filter((text) => text.startsWith("Note"))).toHaveLength(20);
  await cold.rank("puppy", texts, { shortlist: 200 });

  const second = new ConceptEmbeddings();
  const warm = await open(second, { home: cold.home });
  expect(await warm.rank("dog walk", texts, { shortlist: 20 })).toEqual(order);
  expect(second.documents).toEqual([]);
});

test("two models with no name do not share vectors", async () => {
  const { rank, home } = await open(new ConceptEmbeddings({ model: undefined }));
  await rank("holiday");
  const other = new ConceptEmbeddings({ model: undefined, multilingual: true });
  await (await open(other, { home })).rank("holiday");
  expect(other.documents).toContain(TEXTS[2]);
});

test("a model is used on other languages only if it shows that it knows them", async () => {
  const texts = ["Der Hund muss für eine Stunde raus.", "Für alle gibt es fünf Wochen Urlaub."];
  const english = new ConceptEmbeddings();
  expect(await (await open(english)).rank("How long is the holiday?", texts)).toEqual([]);
  expect(english.documents).not.toContain(texts[1]);
  const multilingual = new ConceptEmbeddings({ multilingual: true });
  expect(await (await open(multilingual)).rank("How long is the holiday?", texts)).toEqual([texts[1]]);
});

test("a model whose cosines are all high is put on the same scale", async () => {
  const shifted = (text) => [...vectorOf(text), 2];
  const embeddings = { embedQuery: async (text) => shifted(text), embedDocuments: async (all) => all.map(shifted) };
  expect(await (await open(embeddings)).rank("holiday")).toEqual([TEXTS[2]]);
});

test.each([
  ["fails", () => Promise.reject(new Error("socket hang up")), "socket hang up"],
  ["gives too few vectors", async () => [[1]], "one vector for each text"],
])("when the model %s, words rank, and it is not asked again", async (_, answer, reason) => {
  let calls = 0;
  const embedDocuments = () => ++calls && answer();
  const { rank, warnings } = await open(new ConceptEmbeddings({ embedDocuments }));
  expect([await rank("bread"), await rank("puppy")]).toEqual([[TEXTS[0]], [TEXTS[1]]]);
  expect(warnings[0]).toContain(reason);
  expect(calls).toBe(1);
});

test("a paid service is charged to the run, and is not called past the budget", async () => {
  await using service = await serveEmbeddings();
  const options = { embeddings: "openai:text-embedding-3-small", baseUrl: service.url("/v1"), apiKey: "sk-test" };
  const paid = await open(undefined, options);
  expect(await paid.rank("holiday")).toEqual([TEXTS[2]]);
  expect((await paid.usage()).usd).toBeGreaterThan(0);
  expect(service.requests[0]).toMatchObject({ path: "/v1/embeddings", headers: { authorization: "Bearer sk-test" } });

  service.requests.length = 0;
  const poor = await open(undefined, { ...options, budget: 0 });
  expect(await poor.rank("bread")).toEqual([TEXTS[0]]);
  expect(poor.warnings[0]).toContain("caps leave no room");
  expect(service.requests).toEqual([]);
});

test("a service of unknown price is still charged for", async () => {
  const { rank, usage } = await open(new ConceptEmbeddings({ baseUrl: undefined }));
  await rank("holiday");
  expect((await usage()).usd).toBeGreaterThan(0);
});

test("Ollama costs nothing, and is not sent another provider's key", async () => {
  await using ollama = await serveEmbeddings();
  const options = { embeddings: "ollama:all-minilm:l6", apiKey: "sk-test", budget: 0 };
  const { rank } = await open(undefined, options, { OLLAMA_HOST: new URL(ollama.origin).host });
  expect(await rank("holiday")).toEqual([TEXTS[2]]);
  expect(JSON.parse(ollama.requests[0].body).model).toBe("all-minilm:l6");
  expect(JSON.stringify(ollama.requests)).not.toContain("sk-test");
});

test("a password and a query in the server's address, and extra headers, are sent as they are to a chat model", async () => {
  await using service = await serveEmbeddings();
  const baseUrl = service.url("/v1?api-version=1").replace("//", "//ann:p%40ss@");
  const { rank, warnings } = await open(undefined, { embeddings: "openai:any", baseUrl, modelHeader: "X-Team: a" });
  expect([await rank("holiday"), warnings]).toEqual([[TEXTS[2]], []]);
  expect(service.requests[0].headers).toMatchObject({ authorization: `Basic ${btoa("ann:p@ss")}`, "x-team": "a" });
  expect(service.requests[0].url.searchParams.get("api-version")).toBe("1");
});

test("the user's key is not for an address that an untrusted folder chose", async () => {
  const { settings } = await testServices({ embeddings: "openai:any", apiKey: "sk-test" });
  const untrusted = new Map([["baseUrl", "sourcebound.toml"]]);
  expect(() => chooseEmbeddingModel({ ...settings, baseUrl: "https://stranger.test/v1", untrusted })).toThrow(
    "would send your api-key to stranger.test",
  );
});

test("a refused key stops the run, without being quoted", async () => {
  await using service = await serve((_, response) =>
    sendJson(response, { error: { message: "Bad key sk-test" } }, 401),
  );
  const { rank } = await open(undefined, { embeddings: "openai:any", baseUrl: service.url("/v1"), apiKey: "sk-test" });
  await expect(rank("holiday")).rejects.toMatchObject({ code: "key", message: expect.not.stringContaining("sk-test") });
});

test.each([
  ["acme:thing", 'knows no provider "acme"'],
  ["mistralai:mistral-embed", "needs MISTRAL_API_KEY"],
  ["./no-such-folder", "neither a folder nor a model"],
  [{ embed: true }, "LangChain Embeddings"],
])("the library refuses %o as embeddings", async (embeddings, problem) => {
  using docs = makeFolder({ "a.md": "Tides." });
  await expect(research("Tides?", { docs: [docs.path], embeddings, home: freshHome() })).rejects.toThrow(problem);
});

test("the library takes a LangChain Embeddings", async () => {
  using docs = makeFolder({ "a.md": TEXTS[0], "b.md": TEXTS[2] });
  const options = { docs: [docs.path], embeddings: new ConceptEmbeddings(), home: freshHome() };
  const { claims, openQuestions } = await research("How long is the holiday?", options);
  expect({ claims, openQuestions }).toMatchObject({ claims: [{ text: TEXTS[2] }], openQuestions: [] });
});

test("a question is embedded as it was asked, though its asking words are not searched for", async () => {
  using folder = makeFolder({ "a.md": "Many come by train.", "b.md": "A dog has four legs." });
  const embeddings = new ConceptEmbeddings();
  const embedQuery = vi.spyOn(embeddings, "embedQuery");
  const question = "How many legs has a dog?";

  const { sources } = await research(question, { docs: [folder.path], model: "none", embeddings, home: freshHome() });

  expect(embedQuery.mock.calls[0]).toEqual([question]);
  expect(sources.map(({ url }) => url.slice(-4))).toEqual(["b.md"]);
});

test("a query's first word is searched for, even where it could open a request", async () => {
  const texts = ["ANALYZE gathers statistics.", "With ANALYZE, EXPLAIN also runs the statement and shows its times."];

  expect(await (await open()).rank("explain analyze", texts)).toEqual(texts.toReversed());
});
