import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { loadSettings } from "../../src/config/load-settings.js";
import { expireLeftovers } from "../../src/server/housekeeping.js";
import { serveModel } from "../support/model.js";
import { serveApi } from "../support/server.js";
import { against, serveWeb, TIDES } from "../support/web.js";

const NOTES = "# Survey\n\nThe tides at Quorrow harbour reach 7 metres in March.\n\nThe pier was rebuilt in 1987.";
const QUESTION = "How high are the tides at Quorrow harbour?";

test("a run on attachments keeps off the web unless it is told otherwise, and so does its follow-up", async () => {
  await using web = await serveWeb(TIDES);
  await using api = await serveApi(against(web));
  const { id, url } = (await api.attach("C:\\My files\\survey #1.md", NOTES)).body;

  const first = await api.finish(QUESTION, { attachments: [id] });
  const second = await api.finish("When was the pier rebuilt, and what causes tides?", { follow: first.runId });

  expect(first.result.report).toContain("7 metres");
  expect(first.result.sources).toMatchObject([{ url }]);
  expect(second.result.report).toContain("1987");
  expect(second).toMatchObject({ filesOnly: true, attachments: [{ id, name: "survey #1.md" }] });
  expect(web.requests).toEqual([]);
  expect((await api.get(`/v1/runs/${second.runId}/sources/1`)).body.blocks[1].text).toContain("7 metres");

  const both = await api.finish(`${QUESTION} Where are the highest tides in the world?`, {
    attachments: [id],
    filesOnly: false,
  });
  expect(both.result.sources.map((source) => source.url)).toEqual(expect.arrayContaining([url, web.url("/fundy")]));
});

test("no key reaches another's attachment, by its id, its address or its run", async () => {
  await using web = await serveWeb(TIDES);
  await using api = await serveApi(against(web));
  const [ann, ben] = [await api.withKey(), await api.withKey({ scopes: ["read", "research", "admin"] })];
  const { id, url } = (await ann.attach("survey.md", NOTES)).body;
  const { runId } = await ann.finish(QUESTION, { attachments: [id] });
  const own = (await ben.attach("links.md", `The tides at the harbour are in [the survey](${url}).`)).body.id;
  const callTool = (name, args) =>
    ben.post(
      "/mcp",
      { jsonrpc: "2.0", id: 1, method: "tools/call", params: { name, arguments: args } },
      { accept: "application/json, text/event-stream" },
    );

  const refused = [
    await ben.post("/v1/runs", { question: QUESTION, options: { attachments: [own, id] } }),
    await ben.post("/v1/runs", { question: QUESTION, options: { follow: runId } }),
    await ben.get(`/v1/runs/${runId}/sources/1`),
    await ben.delete(`/v1/attachments/${id}`),
  ];
  expect(refused.map(({ status }) => status)).toEqual([404, 404, 404, 404]);
  expect((await ben.get("/v1/runs")).body.runs).toEqual([]);

  const others = [
    await ben.get("/v1/attachments"),
    await ben.get("/v1/runs?search=Quorrow"),
    await ben.post("/v1/read", { url }),
    await ben.post("/v1/check", { claims: [{ text: "The tides are high in March.", urls: [url] }] }),
    await callTool("read", { url }),
    await callTool("research", { question: "How high?", follow: runId }),
    await ben.finish(`How high are the tides at the harbour, by ${url}?`, { attachments: [own] }),
  ];
  expect(JSON.stringify(others)).not.toMatch(/7 metres|Quorrow/);
  expect((await ann.get("/v1/attachments")).body.attachments).toMatchObject([{ id }]);
});

test("an attachment goes with the last run that uses it, and leaves no word of it or the question on the disk", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel();
  const options = against(web, model);
  await using api = await serveApi(options);
  const { id } = (await api.attach("survey.md", NOTES)).body;
  const first = await api.finish(QUESTION, { attachments: [id], filesOnly: false });
  const second = await api.finish("When was the pier rebuilt?", { follow: first.runId });
  await api.get("/v1/runs?search=pier");
  const filesThatTell = () =>
    readdirSync(options.home).filter((name) => /quorrow/i.test(readFileSync(join(options.home, name))));

  expect((await api.delete(`/v1/attachments/${id}`)).status).toBe(409);
  await api.delete(`/v1/runs/${first.runId}`);
  expect((await api.get("/v1/attachments")).body.attachments).toHaveLength(1);
  expect(filesThatTell()).not.toEqual([]);
  await api.delete(`/v1/runs/${second.runId}`);

  expect((await api.get("/v1/attachments")).body.attachments).toEqual([]);
  expect(filesThatTell()).toEqual([]);
});

test("a run that is refused keeps its attachments for the next try, until they expire", async () => {
  await using web = await serveWeb(TIDES);
  const options = against(web);
  await using api = await serveApi(options);
  const poor = await api.withKey({ monthlyBudget: 0.5 });
  const [used, unused] = [(await poor.attach("a.md", NOTES)).body.id, (await poor.attach("b.md", NOTES)).body.id];

  expect((await poor.post("/v1/runs", { question: QUESTION, options: { attachments: [used, unused] } })).status).toBe(
    402,
  );
  await poor.finish(QUESTION, { attachments: [used], budget: 0.1 });
  await expireLeftovers(api.store, loadSettings(options));
  expect((await poor.get("/v1/attachments")).body.attachments).toHaveLength(2);
  using _clock = vi.spyOn(Date, "now").mockReturnValue(Date.now() + 25 * 3_600_000);
  await expireLeftovers(api.store, loadSettings(options));

  expect(await api.store.attachments.list(poor.id)).toMatchObject([{ id: used }]);
});

test("what cannot be attached is refused with its name and the reason", async () => {
  await using web = await serveWeb();
  await using api = await serveApi(against(web));
  const png = Buffer.from("89504e470d0a1a0a0000000d49484452", "hex");
  const tooMany = { question: QUESTION, options: { attachments: Array.from({ length: 21 }, (_, i) => `a${i}`) } };

  const replies = [
    await api.attach("empty.txt", " \n"),
    await api.attach("photo.png", png),
    await api.attach("huge.txt", new Uint8Array(20_000_001)),
    await api.post("/v1/attachments", { file: "text" }),
    await api.post("/v1/attachments", "no form", { "content-type": "multipart/form-data; boundary=x" }),
    await api.post("/v1/runs", tooMany),
  ];

  expect(replies.map(({ status, body }) => `${status} ${body.error.message}`)).toEqual(
    [
      /^422 empty.txt: .*(no text|empty)/,
      /^422 photo.png: This is an image/,
      /^413 huge.txt: It is over 20 MB/,
      /^400 .*curl -F/,
      /^400 .*curl -F/,
      /^400 .*at most 20 files/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect((await api.get("/v1/attachments")).body.attachments).toEqual([]);
});
