import { expect, test } from "vitest";
import { research } from "../../../src/index.js";
import { serveModel } from "../../support/model.js";
import { doubting, outlineOf } from "../../support/scripted-model.js";
import { against, serveWeb, TIDES } from "../../support/web.js";

const QUESTION = "What causes tides?";
const DRAFT = Array.from({ length: 60 }, (_, i) => `The Moon pulls on the sea at gauge G${i}x each day [101].`).join(
  " ",
);
const SCRIPT = { outline: outlineOf({ Details: /gravity/ }), section: DRAFT };
const rewriting = (markdown) => ({ weaknesses: ["Thin."], rewrites: [{ part: 2, reason: "Fuller.", markdown }] });

async function run(script, options) {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel({ ...SCRIPT, ...script });
  const result = await research(QUESTION, against(web, model, { context: 100_000, ...options }));
  return { ...result, edits: model.callsFor("edit") };
}

test("a long draft is edited whole, with the unused notes in view, and what the editor adds is checked", async () => {
  const edit = ({ user }) => {
    const [, id] = /Unused notes:.*?\[(\d+)\] The Bay of Fundy has/s.exec(user);
    return rewriting(`## Details\n\n${DRAFT} Fundy has a range of 16 metres [${id}]. Whales steer the tides [${id}].`);
  };

  const { claims, manuscript, revisions } = await run({ edit, judge: doubting(/Whales/) });

  expect(claims.slice(-2)).toMatchObject([
    { text: "Fundy has a range of 16 metres.", verdict: "supported" },
    { text: "Whales steer the tides.", verdict: "unsupported" },
  ]);
  expect(manuscript.body.match(/Details/g)).toHaveLength(1);
  expect(revisions).toMatchObject([{ change: "rewritten", reason: "Fuller." }]);
});

test.each([
  ["throws most of the findings away", "The Moon pulls on the sea [101].", {}],
  ["breaks the length that was asked for", `${DRAFT} ${DRAFT}`, { words: 680 }],
])("an edit that %s is not used", async (_, markdown, options) => {
  const { edits, manuscript, revisions } = await run({ edit: rewriting(markdown) }, options);

  expect(edits).toHaveLength(1);
  expect(manuscript.body.match(/G59x/g)).toHaveLength(1);
  expect(revisions).toEqual([]);
});

test.each([{ effort: "quick" }, { context: 8000 }, { budget: 0.025 }])(
  "with %j there is no editor",
  async (options) => {
    const { edits, manuscript } = await run({}, options);

    expect(manuscript.body).toContain("G59x");
    expect(edits).toEqual([]);
  },
);
