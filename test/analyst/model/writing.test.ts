import { expect, test } from "vitest";
import { research } from "../../../src/index.js";
import { serveModel } from "../../support/model.js";
import { outlineOf, planOf } from "../../support/scripted-model.js";
import { against, serveWeb, TIDES } from "../../support/web.js";

const QUOTE = "Tides are caused mainly by the gravity of the Moon pulling on the oceans.";

test("a Vietnamese question over English sources is answered in Vietnamese, and quotes stay as they are", async () => {
  await using web = await serveWeb({ "/moon": TIDES["/moon"] });
  const sentence = "Thủy triều chủ yếu là do lực hấp dẫn của Mặt Trăng [1].";
  const plan = { ...planOf("gravity oceans"), language: "vi" };
  await using model = await serveModel({ plan, section: sentence, frame: { answer: sentence, conclusion: "" } });

  const { report, claims } = await research("Nguyên nhân của thủy triều là gì?", against(web, model));

  expect(model.callsFor("section")[0].user).toContain("Write in Vietnamese.");
  expect(report).not.toContain("References");
  expect(claims).toMatchObject([
    { verdict: "supported", checkedBy: "model", evidence: [{ quote: expect.stringContaining(QUOTE) }] },
  ]);
});

test("for a language with no wording built in, the model translates the headings", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel();

  const { report } = await research("What causes tides?", against(web, model, { language: "fi" }));

  expect(model.callsFor("translate")[0].user).toContain("Finnish");
  expect(report).toContain("## «References»");
});

test("a fact that two sections find is said once", async () => {
  await using web = await serveWeb(TIDES);
  const section = (_, usual) => `${usual} The Moon is 384,400 km from the Earth on average [1].`;
  await using model = await serveModel({
    plan: planOf("gravity oceans lunar", "coasts high"),
    outline: outlineOf({ Moon: /Moon/, Fundy: /Fundy|Moon/ }),
    section,
  });

  const { manuscript } = await research("What causes tides?", against(web, model));

  expect(model.callsFor("section")).toHaveLength(2);
  expect(manuscript.body.match(/384,400/g)).toHaveLength(1);
});

test("the planner is told today's date", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel();
  const today = () => `Today is ${new Date().toISOString().slice(0, 10)}`;
  const before = today();

  await research("What is the latest on tides?", against(web, model));

  expect([before, today()]).toContain(model.callsFor("plan")[0].user.slice(0, 19));
});

test("notes are paid for once for a page, a question and a model", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel();
  const options = against(web, model, { depth: 1 });

  const first = await research("What causes tides?", options);
  const second = await research("What causes tides?", options);
  expect(model.callsFor("notes")).toHaveLength(3);
  await research("What causes tides?", { ...options, model: "another" });

  expect(second.claims).toEqual(first.claims);
  expect(model.callsFor("notes")).toHaveLength(6);
});
