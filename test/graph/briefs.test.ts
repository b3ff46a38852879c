import { describe, expect, test } from "vitest";
import { research } from "../../src/index.js";
import { countWords } from "../../src/text/count-words.js";
import { serveModel } from "../support/model.js";
import { briefIn, outlineOf, planOf } from "../support/scripted-model.js";
import { against, article, harbours, serveWeb, TIDES } from "../support/web.js";

const QUESTION = "What causes tides?";
const planWith = (more) => ({ ...planOf("tides Moon"), ...more });
const headingsOf = ({ manuscript }) => manuscript.body.match(/(?<=^## ).*/gm);
const LONG_BRIEF = `Explain tides. ${"We teach at a school by the sea, and the pupils ask about it often. ".repeat(24)}Write for schoolchildren.`;

describe("the brief", () => {
  test("reaches every step whole, with the date, and before anything that differs between calls", async () => {
    await using web = await serveWeb(TIDES);
    await using model = await serveModel({ plan: planWith({ demands: ["For schoolchildren"] }) });

    await research(LONG_BRIEF, against(web, model));

    const tasks = new Set(model.calls.map(({ task }) => task));
    expect([...tasks]).toEqual(["plan", "notes", "gaps", "outline", "section", "frame", "form", "judge"]);
    for (const { user } of model.calls.slice(1)) expect(user).toMatch(/^Today is \d{4}-\d\d-\d\d\.\n\n<brief>/);
    for (const { user } of model.calls) expect(briefIn(user)).toBe(LONG_BRIEF);
  });

  test("is digested, with its demands, for a window that cannot hold it", async () => {
    await using web = await serveWeb(TIDES);
    await using model = await serveModel({ plan: planWith({ summary: "Explain tides.", demands: ["No formulas"] }) });

    const { manuscript } = await research(LONG_BRIEF.repeat(4), against(web, model, { context: 4000 }));

    expect(briefIn(model.callsFor("plan")[0].user)).toMatch(/^Explain tides.*schoolchildren\.$/s);
    expect(briefIn(model.callsFor("section")[0].user)).toBe("Explain tides.\n- No formulas");
    expect(manuscript.shortfalls).toEqual({});
  });

  test("keeps all its headings, in order, although the outline drops and reorders them", async () => {
    const headings = ["Moon", "Sun", "Fundy", "Storms", "Power", "Fish", "History", "Outlook"];
    await using web = await serveWeb(TIDES);
    await using model = await serveModel({
      plan: planWith({ headings }),
      outline: outlineOf({ Fundy: /Fundy/, Moon: /Moon/ }),
    });

    const result = await research(`Write on tides under: ${headings.join(", ")}.`, against(web, model));

    expect(headingsOf(result)).toEqual(headings);
    expect(result.manuscript.body).toMatch(/## Fundy\n\n.*16 metres/);
    expect(result.manuscript.body).toContain("## Fish\n\nThe sources do not cover this.");
  });

  test("has its length shared among the sections, and a draft that runs over is cut to it", async () => {
    await using web = await serveWeb(TIDES);
    const short = "Tides are caused mainly by the gravity of the Moon pulling on the oceans [101].";
    const form = { rewrites: [{ part: 1, reason: "Too long.", markdown: `${short} They come twice a day [101].` }] };
    await using model = await serveModel({ form, plan: planWith({ words: 500 }) });

    const { manuscript, revisions } = await research(QUESTION, against(web, model, { words: 20 }));

    expect(model.callsFor("section")[0].user).toContain("Write about 20 words");
    expect(model.callsFor("form")[0].user).toContain("must have 20.");
    expect(countWords(manuscript.body)).toBe(20);
    expect(revisions[0]).toMatchObject({ change: "rewritten", reason: "Too long." });
  });

  test("has what was not met said at the top", async () => {
    await using web = await serveWeb(TIDES);
    const form = { rewrites: [], unmet: ["a table of prices"] };
    await using model = await serveModel({ plan: planWith({ demands: ["A table of prices"], words: 900 }), form });

    const { report } = await research(QUESTION, against(web, model));

    expect(report).toMatch(/^# .*\n\n> ⚠ .*not met: a table of prices.*\n\n> ⚠ .*where 900 were asked/);
  });

  test("has a page that it names read, and one that it forbids left alone", async () => {
    await using web = await serveWeb({ ...TIDES, "/sun": { html: TIDES["/sun"], unlisted: true } });
    await using model = await serveModel({ plan: planWith({ avoid: [web.url("/moon")] }) });

    await research(`What does ${web.url("/sun")} say on tides? Do not use (${web.url("/moon")}).`, against(web, model));

    expect(web.pagesRead().sort()).toEqual(["/fundy", "/sun"]);
  });

  test("cannot send a run to a blocked domain", async () => {
    await using web = await serveWeb(TIDES);

    const { skipped } = await research(
      "What causes tides, says http://blocked.test/a?",
      against(web, null, { blockDomain: ["blocked.test"] }),
    );

    expect(skipped).toContainEqual({
      url: "http://blocked.test/a",
      reason: expect.stringContaining("may not go there"),
    });
  });

  test.each([
    ["its own language, though the planner says English", {}, "zh"],
    ["the language that it asks for", { asksForLanguage: true }, "en"],
  ])("is answered in %s", async (_, said, language) => {
    await using web = await serveWeb(TIDES);
    await using model = await serveModel({ plan: planWith(said) });

    expect((await research("潮汐是由什么引起的？", against(web, model))).manuscript.language).toBe(language);
  });
});

test("a simple question gets one short answer from few pages, with no outline", async () => {
  await using web = await serveWeb(harbours(20));
  await using model = await serveModel({ plan: { ...planOf("tides height"), simple: true } });

  const result = await research("How high are the tides?", against(web, model, { raiseDomain: ["127.0.0.1"] }));

  expect(new Set(model.calls.map(({ task }) => task))).toEqual(new Set(["plan", "notes", "gaps", "section", "judge"]));
  expect(result.sources).toHaveLength(5);
  expect(headingsOf(result)).toBeNull();
});

test.each([
  [{ effort: "quick" }, 12],
  [{ effort: "quick", maxSources: 3 }, 3],
  [{ effort: "deep", ceiling: { maxSources: 14 } }, 14],
])("with %j a run reads %i sources", async (options, count) => {
  await using web = await serveWeb(harbours(20));
  await using model = await serveModel();

  const { sources } = await research("How high are the tides?", against(web, model, { depth: 1, ...options }));

  expect(sources).toHaveLength(count);
});

test("a thing that turns up gets a sub-question of its own, and a dead end is searched no more", async () => {
  await using web = await serveWeb(TIDES, { search: (query) => [query.includes("Fundy") ? "/fundy" : "/moon"] });
  const found = { subQuestion: 1, question: "How high is Fundy?", missing: "Fundy", queries: ["Fundy range"] };
  const deadEnd = { subQuestion: 1, missing: "prices", queries: ["prices"], deadEnd: true };
  await using model = await serveModel({ gaps: ({ user }) => ({ gaps: [user.includes("2. How") ? deadEnd : found] }) });

  const result = await research(QUESTION, against(web, model));

  expect(model.callsFor("notes").at(-1).user).toContain("2. How high is Fundy?");
  expect(web.queries()).toEqual(["What causes tides", "Fundy range"]);
  expect(result).toMatchObject({ stopReason: "no-progress", openQuestions: expect.arrayContaining(["prices"]) });
});

test("a section that draws on the others is written with all of them in view, and stands in its place", async () => {
  await using web = await serveWeb(TIDES);
  const outline = outlineOf({ Advice: "synthesis", Sun: /line up/, Fundy: /Fundy/ }, { openingWords: 0 });
  const frame = {
    answer: "",
    sections: [{ heading: "Advice", markdown: "- [ ] Go to Fundy at full moon ∴[102][103]." }],
  };
  await using model = await serveModel({ outline, frame });

  const result = await research(QUESTION, against(web, model));

  expect(model.callsFor("frame")[0].user).toMatch(/46 percent[\s\S]*16 metres/);
  expect(headingsOf(result)).toEqual(["Advice", "Sun", "Fundy"]);
  expect(result.report).toContain("- [ ] Go to Fundy at full moon");
});

test("a source's date and status stand above its passages for the writer and the judge", async () => {
  const page = article("Tide rules", "Superseded by the 2020 rules.", "Tides are measured in feet.").replace(
    "<title>",
    '<meta property="article:published_time" content="1999-05-01"><title>',
  );
  await using web = await serveWeb({ "/old": page });
  await using model = await serveModel({ notes: (_, usual) => ({ ...usual, status: "superseded in 2020" }) });

  await research("How are tides measured?", against(web, model));

  for (const task of ["outline", "section", "judge"]) {
    expect(model.callsFor(task)[0].user).toMatch(/Tide rules \(.*1999-05-01, status: .*[sS]uperseded/);
  }
});
