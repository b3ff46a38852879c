import { describe, expect, test } from "vitest";
import { CATALOGUE } from "../../../src/tools/search/catalogue.js";
import { probeProviders } from "../../../src/tools/search/probe.js";
import { json, KEY, SERVICES, searchWith, serviceNamed } from "./services.js";

const BACKGROUND = Array.from(
  { length: 26 },
  (_, i) => `Our harbour log${i} from berth${i} lists soundings and drafts.`,
);
const LONG_QUESTION = `${BACKGROUND.join(" ")} Why is the tide highest in Fundy?`;

test("every provider is held to the contract", () => {
  // Google Scholar's address is fixed, so google-scholar.test.ts gives it the same cases.
  expect([...Object.keys(SERVICES), "google-scholar"]).toEqual(expect.arrayContaining(Object.keys(CATALOGUE)));
});

describe.each(Object.keys(SERVICES))("%s", (name) => {
  const service = serviceNamed(name);

  test("gives its results as plain text, at its price", async () => {
    await using web = await searchWith({ [name]: service.results });
    const { origin, requests } = web.servers[name];

    const { hits, warnings } = await web.search();

    const hit = { url: service.url(origin), title: service.title, snippet: service.snippet, provider: name };
    expect(hits).toMatchObject([hit]);
    expect(warnings).toEqual([]);
    expect(requests.map(({ path }) => path)).toEqual([service.path]);
    expect(requests[0].headers["user-agent"]).toMatch(/sourcebound/i);
    expect(web.sent(name)[0][service.queryField]).toContain("tides");
    expect(service.keyOf(requests[0])).toBe(service.keyVariable && KEY);
    expect(await web.usage()).toMatchObject({ searches: 1, usd: service.usd });
  });

  test("an empty reply is no failure", async () => {
    await using web = await searchWith({ [name]: service.empty });
    expect(await web.search()).toEqual({ hits: [], warnings: [] });
  });

  if (service.badKey) {
    test("a bad key is named, costs nothing and is not tried again", async () => {
      await using web = await searchWith({ [name]: service.badKey });
      const refusal = { code: "key", message: expect.stringContaining(service.keyVariable) };

      await expect(web.search()).rejects.toMatchObject(refusal);
      await expect(web.search("waves")).rejects.toMatchObject(refusal);

      expect(web.sent(name)).toHaveLength(1);
      expect(await web.usage()).toMatchObject({ searches: 0, usd: 0 });
      expect(await probeProviders(web.settings)).toEqual([{ name, ok: false, message: refusal.message }]);
    });

    test("a key that the service echoes is kept out of the warning", async () => {
      await using web = await searchWith({ [name]: json({ error: `Bad request with ${KEY}` }, 400) });
      expect((await web.search()).warnings).toEqual([expect.stringContaining("(400): Bad request with [key].")]);
    });
  }

  if (service.spent) {
    test("a spent quota is not taken for a rate limit", async () => {
      await using web = await searchWith({ [name]: service.spent });
      await expect(web.search()).rejects.toMatchObject({ code: "credit" });
      expect(web.sent(name)).toHaveLength(1);
    });
  }

  if (service.tooFast) {
    test("a rate limit is waited out, and the search is paid for once", async () => {
      await using web = await searchWith({ [name]: [service.tooFast, service.results] });
      expect(await web.search()).toMatchObject({ hits: [{ provider: name }], warnings: [] });
      expect(await web.usage()).toMatchObject({ searches: 1, usd: service.usd });
    });

    test("a rate limit that does not lift becomes a warning", async () => {
      await using web = await searchWith({ [name]: service.tooFast });
      expect(await web.search()).toEqual({ hits: [], warnings: [expect.stringContaining("limiting our requests")] });
      expect(web.sent(name)).toHaveLength(3);
    });
  }

  test.each(["<html>Welcome to nginx", '{"results": [{"url"', '{"surprise": 1}', "null", ""])(
    "the malformed reply %j costs one search and leaves a warning",
    async (body) => {
      await using web = await searchWith({ [name]: [json(body), service.results] });
      expect(await web.search()).toEqual({ hits: [], warnings: [expect.stringContaining("not a list of results")] });
      expect((await web.search()).hits).toHaveLength(1);
    },
  );

  test("a 1,500-character question is cut to fit, and keeps what it asks", async () => {
    await using web = await searchWith({ [name]: service.results });
    expect(LONG_QUESTION.length).toBeGreaterThan(1500);

    await web.search(LONG_QUESTION);

    const query = web.sent(name)[0][service.queryField];
    expect(query.length).toBeLessThanOrEqual(400);
    expect(JSON.stringify(web.sent(name))).toContain("Fundy");
  });
});
