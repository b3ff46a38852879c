import { expect, test } from "vitest";
import { research } from "../../src/index.js";
import { serveModel } from "../support/model.js";
import { gap, planOf } from "../support/scripted-model.js";
import { against, article, harbours, serveWeb, TIDES } from "../support/web.js";

const QUESTION = "What causes tides?";
const entries = (count, topic) =>
  Array.from(
    { length: count },
    (_, i) => `Entry E${i}x of the ledger records ${topic}, as clerk ${i * 3} wrote it down on a ${i % 9} day.`,
  );
const shownTo = (model) =>
  model
    .callsFor("notes")
    .map(({ user }) => user)
    .join("\n");

test("a central source of 85,000 characters is read whole, even where it shares no word with the question", async () => {
  const paragraphs = [...entries(450, "what causes the tides"), ...entries(550, "barley and its price")].map(
    (text, i) => `${text} P${i}x`,
  );
  const marginal = Object.fromEntries(
    [1, 2].map((n) => [`/other-${n}`, article(`Other ${n}`, "Tides rise.", ...entries(900, `wool of kind ${n}`))]),
  );
  await using web = await serveWeb({ "/key": article("Ledger", ...paragraphs), ...marginal });
  await using model = await serveModel();

  await research(QUESTION, against(web, model, { context: 100_000 }));

  const shown = shownTo(model);
  expect(paragraphs.join("").length).toBeGreaterThan(85_000);
  expect(new Set(shown.match(/P\d+x/g)).size).toBe(1000);
  expect(shown.match(/wool/g).length).toBeLessThan(1800);
});

test("a gap that an unread part of a source covers is filled from there, with no search and no new page", async () => {
  const long = article(
    "Almanac",
    "Tides are caused by the Moon.",
    ...entries(700, "barley"),
    "Tidal bores run up the Severn estuary.",
  );
  await using web = await serveWeb(
    { "/almanac": long, ...harbours(8) },
    { search: (_, found) => ["/almanac", ...found] },
  );
  const gaps = ({ user }) => (user.includes("run up") ? { gaps: [] } : gap("bores", "bores Severn estuary"));
  const notes = ({ user }, usual) => {
    const passage = [...user.slice(0, user.indexOf("Tidal bores")).matchAll(/│ \[(\d+)\]/g)].at(-1)?.[1];
    return user.includes("Tidal bores")
      ? { notes: [{ passage, subQuestion: 1, point: "Bores run up the Severn." }] }
      : usual;
  };
  await using model = await serveModel({ plan: { ...planOf("tides caused Moon"), simple: true }, gaps, notes });

  const result = await research(QUESTION, against(web, model, { raiseDomain: ["127.0.0.1"] }));

  expect(model.callsFor("gaps")).toHaveLength(2);
  expect(result.report).toContain("Tidal bores run up the Severn");
  expect(result.openQuestions).toEqual([]);
  expect(web.queries()).toHaveLength(1);
  expect(web.pagesRead()).toHaveLength(5);
});

test("a smaller budget reads less, and still has every step done by the model", async () => {
  await using web = await serveWeb({ "/key": article("Ledger", ...entries(1500, "what causes the tides")) });
  const read = [];
  for (const budget of [0.08, 1]) {
    await using model = await serveModel();
    const { warnings } = await research(QUESTION, against(web, model, { budget, context: 100_000, depth: 1 }));
    expect(warnings.join()).not.toMatch(/no room|instead/);
    read.push(shownTo(model).length);
  }

  expect(read[0]).toBeLessThan(read[1] * 0.7);
});

test("a page found irrelevant under one plan is read again under another", async () => {
  await using web = await serveWeb(TIDES, { search: () => ["/moon", "/fundy"] });
  const plans = [planOf("gravity oceans"), planOf("funnel resonance")];
  await using model = await serveModel({ plan: () => plans.shift() });
  const options = against(web, model, { depth: 1 });

  const titles = async () => (await research(QUESTION, options)).sources.map(({ title }) => title);

  expect(await titles()).toEqual(["The Moon and the tides"]);
  expect(await titles()).toEqual(["The Bay of Fundy"]);
});

test("a page that trips the provider's filter is set aside, and spoils no later step", async () => {
  await using web = await serveWeb(TIDES);
  const reshape = (completion, { user }) =>
    user.includes("funnel")
      ? { ...completion, choices: [{ message: { content: "" }, finish_reason: "content_filter" }] }
      : completion;
  await using model = await serveModel({}, { reshape });

  const { skipped, manuscript } = await research(QUESTION, against(web, model));

  expect(skipped).toEqual([{ url: web.url("/fundy"), reason: expect.stringContaining("set aside") }]);
  expect(manuscript).toMatchObject({ writtenBy: "scripted", shortfalls: {} });
  expect(manuscript.shortfalls.withoutModel).toBeUndefined();
});

test.each([
  ["points at passages that are not there", { notes: [{ passage: 77, subQuestion: 1, point: "Whales." }] }],
  ["finds nothing in it", { notes: [] }],
])("the page with the answer is kept although the model %s", async (_, notes) => {
  await using web = await serveWeb({ "/moon": TIDES["/moon"] });
  await using model = await serveModel({ notes });

  expect((await research(QUESTION, against(web, model))).report).toContain("gravity of the Moon");
});

test("of a long source's many unread parts, the model is offered those nearest the question", async () => {
  const part = (heading, topic, i) => `<h2>${heading}</h2><p>${entries(12, `${topic} in year Y${i}x`).join(" ")}</p>`;
  const parts = Array.from({ length: 120 }, (_, i) =>
    i < 60 ? part(`Grain ${i}`, "the price of grain", i) : part(`Tides ${i}`, "what causes the tides", i),
  );
  await using web = await serveWeb({ "/key": `<title>Ledger</title><main>${parts.join("")}</main>` });
  await using model = await serveModel({ plan: { ...planOf("what causes tides"), simple: true } });

  await research(QUESTION, against(web, model, { depth: 1 }));

  const [offered] = /Unread parts: .*/.exec(shownTo(model));
  expect(offered).toMatch(/^Unread parts: 1\. .*Tides \d/);
  expect(offered).not.toContain("Grain");
});
