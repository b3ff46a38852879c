import { expect, test } from "vitest";
import { serveApi } from "../support/server.js";
import { against, serveWeb } from "../support/web.js";
import { CAUSES, MOON, notebookFile, numberOf, PAGES, quotesOf } from "./world.js";

const RECALL = `recall?question=${encodeURIComponent(CAUSES)}`;

test("a caller fills, recalls, exports, imports, forks and deletes a notebook, and gives feedback", async () => {
  await using web = await serveWeb(PAGES);
  await using api = await serveApi(against(web));
  const { runId, result } = await api.finish(CAUSES, { notebook: "mér" });

  expect((await api.get("/v1/notebooks/mér")).body).toMatchObject({ runCount: 1, runs: [{ runId }] });
  expect(quotesOf((await api.get(`/v1/notebooks/mér/${RECALL}`)).body)).toContain(MOON);
  const bibliography = await api.get("/v1/notebooks/mér/export?format=bib");
  expect(bibliography.text).toContain("@misc{");
  expect(bibliography.headers.get("content-disposition")).toBe('attachment; filename="m_r.bib"');

  const file = (await api.get("/v1/notebooks/mér/export")).text;
  expect((await api.call("PUT", "/v1/notebooks/mér", file)).status).toBe(409);
  expect((await api.call("PUT", "/v1/notebooks/again", file)).status).toBe(201);
  expect((await api.post("/v1/notebooks/again/fork", { name: "copy" })).status).toBe(201);
  expect((await api.delete("/v1/notebooks/again")).status).toBe(204);
  expect((await api.get("/v1/notebooks")).body.notebooks.map(({ name }) => name)).toEqual(["copy", "mér"]);

  const said = await api.post(`/v1/runs/${runId}/feedback`, { rating: "bad", wrong: [numberOf(result, MOON)] });
  expect((await api.get(`/v1/runs/${runId}/feedback`)).body).toEqual(said.body);
  expect((await api.get(`/v1/notebooks/copy/${RECALL}`)).text).not.toContain("gravity");
  const [record] = (await api.get("/v1/domains")).body.domains;
  expect(record).toMatchObject({ ratedBad: 1, markedWrong: 1 });
  expect((await api.delete(`/v1/domains/${record.domain}`)).body).toEqual({ reset: 1 });
});

test("no route gives one key another's notebooks, feedback or records, or lets it change them", async () => {
  await using web = await serveWeb(PAGES);
  await using api = await serveApi(against(web));
  const [ann, bob] = [await api.withKey(), await api.withKey()];
  const { runId, result } = await ann.finish(CAUSES, { notebook: "sea" });
  await ann.post(`/v1/runs/${runId}/feedback`, { rating: "good" });
  const paths = [
    "/v1/notebooks/sea/export",
    `/v1/notebooks/sea/${RECALL}`,
    `/v1/runs/${runId}/feedback`,
    "/v1/domains",
  ];
  const anns = () => Promise.all(paths.map(async (path) => (await ann.get(path)).text));
  const before = await anns();

  const refusals = [
    await bob.get("/v1/notebooks/sea"),
    await bob.get(`/v1/notebooks/sea/${RECALL}`),
    await bob.get("/v1/notebooks/sea/export"),
    await bob.get("/v1/notebooks/sea/export?format=ris"),
    await bob.post("/v1/notebooks/sea/fork", { name: "mine" }),
    await bob.delete("/v1/notebooks/sea"),
    await bob.get(`/v1/runs/${runId}/feedback`),
    await bob.post(`/v1/runs/${runId}/feedback`, { rating: "bad" }),
  ];
  expect(refusals.map(({ status }) => status)).toEqual(refusals.map(() => 404));
  expect((await bob.get("/v1/notebooks")).body).toEqual({ notebooks: [] });
  expect((await bob.get("/v1/domains")).body).toEqual({ domains: [] });
  expect((await bob.delete("/v1/domains")).body).toEqual({ reset: 0 });
  expect((await bob.delete(`/v1/domains/${new URL(web.origin).host}`)).body).toEqual({ reset: 0 });

  // The same name is another notebook, and Ann's rating does not colour Bob's sources.
  const bobs = await bob.finish(CAUSES, { notebook: "sea" });
  expect(bobs.result.sources.map(({ recalledFrom, quality }) => [recalledFrom, quality])).toEqual(
    result.sources.map(({ quality }) => [undefined, quality]),
  );
  // Given Ann's file, Bob can judge only his own copy of her run.
  await bob.call("PUT", "/v1/notebooks/anns", before[0]);
  const judged = await bob.post(`/v1/runs/${runId}/feedback`, { wrong: [numberOf(result, MOON)] });
  expect(judged.body.rating).toBeNull();
  expect(await anns()).toEqual(before);
});

test("a key that may only read changes nothing, and faulty requests are refused", async () => {
  await using web = await serveWeb();
  await using api = await serveApi(against(web));
  const [reader, writer] = [await api.withKey({ scopes: ["read"] }), await api.withKey()];
  const file = notebookFile({ url: web.url("/moon"), markdown: MOON });
  await writer.call("PUT", "/v1/notebooks/sea", file);

  const replies = [
    [401, await api.get("/v1/notebooks")],
    [403, await reader.call("PUT", "/v1/notebooks/sea", file)],
    [403, await reader.post("/v1/notebooks/sea/fork", { name: "b" })],
    [403, await reader.delete("/v1/notebooks/sea")],
    [403, await reader.post("/v1/runs/theirs/feedback", { rating: "bad" })],
    [403, await reader.delete("/v1/domains")],
    [403, await reader.delete("/v1/domains/example.org")],
    [400, await writer.call("PUT", "/v1/notebooks/b", { format: "other" })],
    [400, await writer.get("/v1/notebooks/sea/recall?question=")],
    [400, await writer.get("/v1/notebooks/sea/export?format=docx")],
    [400, await writer.post("/v1/runs/theirs/feedback", { rating: 5 })],
    [400, await writer.post("/v1/runs/theirs/feedback", { wrong: [0] })],
  ];
  expect(replies.map(([, { status }]) => status)).toEqual(replies.map(([status]) => status));
  expect((await writer.get("/openapi.json")).body.paths).toHaveProperty(["/v1/notebooks/{name}/recall"]);
});
