import { describe, expect, test } from "vitest";
import { research } from "../../src/index.js";
import { refuse, serveModel } from "../support/model.js";
import { gap, outlineOf, planOf } from "../support/scripted-model.js";
import { against, article, harbours, serveWeb, TIDES } from "../support/web.js";

const QUESTION = "What causes tides?";

describe("the loop", () => {
  test("when the planner gives no queries, the question itself is searched", async () => {
    await using web = await serveWeb(TIDES);
    await using model = await serveModel({ plan: { subQuestions: [] } });

    const result = await research(QUESTION, against(web, model));

    expect(web.queries()).toContain(QUESTION);
    expect(result.sources.length).toBeGreaterThan(0);
  });

  test("ten rounds need no higher recursion limit", async () => {
    await using web = await serveWeb(harbours(12), { search: (query) => [`/harbour-${/\d+/.exec(query)?.[0] ?? 1}`] });
    let round = 1;
    await using model = await serveModel({ gaps: () => gap("more harbours", `harbour ${++round}`) });

    const result = await research(QUESTION, against(web, model, { depth: 10 }));

    expect(result.stopReason).toBe("depth");
    expect(result.sources).toHaveLength(10);
  });

  test("a gap that is only reworded ends the search once a round adds nothing", async () => {
    await using web = await serveWeb(TIDES);
    let wording = 0;
    await using model = await serveModel({ gaps: () => gap("tides on Mars", `tides Mars attempt${++wording}`) });

    const result = await research(QUESTION, against(web, model, { depth: 20 }));

    expect(result.stopReason).toBe("no-progress");
    expect(web.queries()).toHaveLength(2);
    expect(result.openQuestions).toEqual(["tides on Mars"]);
    expect(result.report).toContain("tides on Mars");
  });

  test("when one of three searches fails, two are kept and the report names the hole", async () => {
    const intercept = ({ url }, response) =>
      url.searchParams.get("q") === "tsunami warnings" && response.writeHead(400).end();
    await using web = await serveWeb(TIDES, { intercept });
    await using model = await serveModel({ plan: planOf("gravity oceans", "tsunami warnings", "Fundy range") });

    const result = await research(QUESTION, against(web, model));

    expect(result.report).toMatch(/gravity of the Moon[\s\S]*16 metres[\s\S]*tsunami warnings/);
    expect(result.openQuestions).toEqual(["tsunami warnings?"]);
  });

  test("when one of three writing calls fails, that section quotes its sources and the report says so", async () => {
    await using web = await serveWeb(TIDES);
    const intercept = ({ task, user }) =>
      task === "section" && user.includes('Your section: "Fundy range"') && refuse(400, { message: "No." });
    await using model = await serveModel(
      {
        plan: planOf("gravity oceans", "spring line", "Fundy range"),
        outline: outlineOf({ Moon: /gravity/, Sun: /line up/, "Fundy range": /Fundy/ }),
      },
      { intercept },
    );

    const { report } = await research(QUESTION, against(web, model));

    expect(report).toMatch(/gravity of the Moon[\s\S]*line up[\s\S]*16 metres/);
    expect(report).toMatch(/^# .*\n\n> ⚠ \*\*1 of \d+ steps were done without the model/);
    expect(report).toMatch(/The section .+Fundy range.+ quotes its sources/);
  });

  test("only links that occur in a source are followed, two from each", async () => {
    const links = ["a", "b", "c"].map((name) => `<a href="/${name}">Tide table ${name}</a>`).join(", ");
    const linked = (name) => ({ html: article(name, `Tides in bay ${name} are caused by the Moon.`), unlisted: true });
    const start = article(
      "Tides",
      `Tides are caused by the Moon, as the tables show in detail for each bay: ${links}.`,
    );
    await using web = await serveWeb({ "/start": start, "/a": linked("a"), "/b": linked("b"), "/c": linked("c") });
    const leads = [web.url("/invented"), "Tide table a", web.url("/b"), "Tide table c"];
    await using model = await serveModel({ notes: (_, usual) => ({ ...usual, leads }), gaps: gap("tables", "zzz") });

    await research(QUESTION, against(web, model));

    expect(web.pagesRead().sort()).toEqual(["/a", "/b", "/start"]);
  });

  test("the first round leaves room under the source cap, and irrelevant pages do not count", async () => {
    const noise = { "/noise": article("Recipes", "Bread needs flour, water and yeast, and an hour in the oven.") };
    await using web = await serveWeb({ ...noise, ...harbours(20) }, { search: (_, found) => ["/noise", ...found] });
    let round = 0;
    await using model = await serveModel({ gaps: () => gap("more", `tides height round${++round}`) });

    const result = await research(QUESTION, against(web, model, { maxSources: 8 }));

    expect(model.callsFor("gaps")[0].user.match(/^│ \[\d+\]/gm)).toHaveLength(3);
    expect(result.sources).toHaveLength(8);
    expect(result.stopReason).toBe("sources");
    expect(result.skipped).toContainEqual({ url: web.url("/noise"), reason: "Nothing in it bears on the question." });
  });

  test("thin evidence earns another round in other words, though the model is content", async () => {
    await using web = await serveWeb({ "/moon": TIDES["/moon"] });
    await using model = await serveModel();

    await research("What causes the ocean tides on most coasts?", against(web, model, { lowerDomain: ["127.0.0.1"] }));

    expect(new Set(web.queries()).size).toBeGreaterThan(1);
  });
});
