import { expect, test } from "vitest";
import { serveModel } from "../support/model.js";
import { serveApi } from "../support/server.js";
import { against, serveWeb, TIDES } from "../support/web.js";

test("the owner sees the cost, and whoever has the link does not", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel();
  await using api = await serveApi(against(web, model));
  const { runId } = await api.finish("What causes tides?");
  const { url } = (await api.call("POST", `/v1/runs/${runId}/share`)).body;

  expect((await api.get(`/v1/runs/${runId}/report?format=html`)).text).toContain("<dt>Cost</dt>");
  const shared = await (await fetch(url)).text();
  expect(shared).toContain("About this report");
  expect(shared).not.toMatch(/Cost|\$\d|tokens/);
});

test("a download is named after its title, with a plain name beside one that is not ASCII", async () => {
  await using web = await serveWeb(TIDES);
  await using api = await serveApi(against(web));
  const { runId } = await api.finish("What causes tides (marées)?");

  const { headers, text } = await api.get(`/v1/runs/${runId}/report?format=pdf`);
  expect([headers.get("content-type"), text.slice(0, 5)]).toEqual(["application/pdf", "%PDF-"]);
  expect(headers.get("content-disposition")).toBe(
    `attachment; filename="what-causes-tides-marees.pdf"; filename*=UTF-8''what-causes-tides-mar%C3%A9es.pdf`,
  );
});
