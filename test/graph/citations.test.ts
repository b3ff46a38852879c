import { describe, expect, test } from "vitest";
import { research } from "../../src/index.js";
import { serveModel } from "../support/model.js";
import { planOf } from "../support/scripted-model.js";
import { against, serveWeb, TIDES } from "../support/web.js";

const QUESTION = "What causes tides?";

describe("citations", () => {
  test("when every search is empty there is no report and no writing call", async () => {
    await using web = await serveWeb({});
    await using model = await serveModel();

    const result = await research(QUESTION, against(web, model));

    expect(result).toMatchObject({ report: "", stopReason: "no-evidence", sources: [], claims: [] });
    expect(result.warnings.join()).toMatch(/No readable page was found/);
    expect([...model.callsFor("section"), ...model.callsFor("frame")]).toEqual([]);
  });

  test("a number that the writer was not given is never cited", async () => {
    await using web = await serveWeb(TIDES, { search: (query) => (query.includes("Fundy") ? ["/fundy"] : ["/moon"]) });
    const section = ({ user }, usual) => (user.includes('"Fundy range"') ? usual.replace(/\[\d\]/g, "[1][9]") : usual);
    await using model = await serveModel({ plan: planOf("gravity oceans", "Fundy range"), section });

    const { claims, sources, manuscript } = await research(QUESTION, against(web, model));

    const fundy = sources.find(({ url }) => url.endsWith("/fundy"));
    expect(fundy.id).toBe(2);
    expect(manuscript.body).not.toContain("[9]");
    expect(claims.find(({ text }) => text.includes("16 metres")).sourceIds).toEqual([fundy.id]);
  });

  test("the writer's links, images and reference list stay out of the report", async () => {
    await using web = await serveWeb(TIDES);
    const extras =
      " See [this](http://invented.test/a) and ![x](http://invented.test/x.png).\n\n## References\n\n1. Made Up, http://invented.test/b";
    await using model = await serveModel({ section: (_, usual) => usual + extras });

    const { report } = await research(QUESTION, against(web, model));

    expect(report).not.toMatch(/invented\.test|Made Up/);
    expect(report.match(/^#+ References/gm)).toHaveLength(1);
  });

  test("other spellings of citations are understood, and code is left alone", async () => {
    await using web = await serveWeb(TIDES);
    const section =
      "Lunar gravity drives the tides [1, 2]. The Sun adds to them 【2】. Bays amplify them [Source 3]. All coasts feel them [1-3].\n\n```js\na[1]\n```";
    await using model = await serveModel({ section, frame: { answer: "The Moon does [1].", conclusion: "" } });

    const { claims, report } = await research(QUESTION, against(web, model));

    expect(claims.slice(-4).map(({ sourceIds }) => sourceIds)).toEqual([[1, 2], [2], [3], [1, 2, 3]]);
    expect(report).toContain("```js\na[1]\n```");
  });
});
