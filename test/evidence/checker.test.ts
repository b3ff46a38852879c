import { describe, expect, test, vi } from "vitest";
import { checkClaims } from "../../src/evidence/check-claims.js";
import { checkClaim, research } from "../../src/index.js";
import { localEntailment } from "../../src/local-models/local-entailment.js";
import { renderAudit } from "../../src/report/render-audit.js";
import { makeFolder } from "../support/folder.js";
import { freshHome } from "../support/services.js";
import { source } from "./sources.js";

const ENTAILS = { entails: 0.995, contradicts: 0.001 };
const NEUTRAL = { entails: 0.003, contradicts: 0.003 };
const CONTRADICTS = { entails: 0.001, contradicts: 0.995 };
const PAGE = "The Orva ferry costs nothing to ride.";

async function checkWith(scores, claim, page = PAGE, judge = undefined) {
  const checker = vi.fn(async () => scores);
  const claims = [{ sourceIds: [1], ...(typeof claim === "string" ? { text: claim } : claim) }];
  const [check] = await checkClaims(claims, [source(page)], { checker, judge });
  return { ...check, asked: checker.mock.calls };
}

test("the checker supports a paraphrase that rules flag, and is named for it", async () => {
  const claim = "Trips on the Orva ferry are free.";
  expect(await checkWith(undefined, claim)).toMatchObject({ verdict: "partial", checkedBy: "rules" });
  expect(await checkWith(ENTAILS, claim)).toMatchObject({
    verdict: "supported",
    checkedBy: "checker",
    evidence: [{ quote: PAGE }],
  });
});

test.each([
  [CONTRADICTS, "contradicted"],
  [NEUTRAL, "partial"],
])("shared words do not carry a short claim that the checker scores %j", async (scores, verdict) => {
  const [claim, page] = ["The Orva ferry is costly.", "Locals find the Orva ferry cheap."];
  expect(await checkWith(undefined, claim, page)).toMatchObject({ verdict: "supported" });
  expect(await checkWith(scores, claim, page)).toMatchObject({ verdict, checkedBy: "checker" });
});

test("a passage on something else contradicts nothing, whatever the checker says", async () => {
  expect((await checkWith(CONTRADICTS, "Bees near Orva pollinate almond orchards.")).verdict).toBe("unsupported");
});

test.each([
  ["a myth", "Colds are caused by cold weather.", "## Myth\n\nCold weather causes colds."],
  ["a dropped limit", "The drug reduces tumour growth.", "The drug reduced tumour growth in rats."],
  ["a cause for a link", "Poor sleep causes weight gain.", "Poor sleep is associated with weight gain."],
  ["a dropped reservation", "The drug prevents strokes.", "The drug may prevent strokes."],
  ["a near figure", "The median wage is $70,000.", "The median wage is $73,500."],
  ["a superseded rule", "Staff may work at home.", "Status: Superseded\n\nStaff may work from home."],
])("code has the last word on %s", async (_, claim, page) => {
  const { verdict, checkedBy } = await checkWith(ENTAILS, claim, page);
  expect([verdict === "supported", checkedBy]).toEqual([false, "rules"]);
});

test("the checker reads a sentence under its heading and beside its neighbours, and a row by its cells", async () => {
  const page = "## Orva\n\nFew swim here. It is 80 m deep. Pike abound.";
  const { asked } = await checkWith(ENTAILS, { text: "Orva | 80 m", context: "Lake | Depth" }, page);
  expect(asked[0][0]).toMatch(/Orva.*Few swim here\. It is 80 m deep\. Pike abound\./);
  expect(asked[0][1]).toBe("Lake: Orva; Depth: 80 m");
});

test("the checker is spared quotes, reasoning and what a judge has ruled on", async () => {
  const claim = "Trips on the Orva ferry are free.";
  const judge = async () => [{ verdict: "supported", sourceId: 1, quote: "", reason: "" }];
  expect((await checkWith(ENTAILS, PAGE)).asked).toEqual([]);
  expect((await checkWith(ENTAILS, { text: claim, isReasoning: true })).asked).toEqual([]);
  expect((await checkWith(ENTAILS, claim, PAGE, judge)).asked).toEqual([]);
  expect((await checkWith(ENTAILS, claim, PAGE, async () => [])).checkedBy).toBe("checker");
});

describe("an entailment model", () => {
  const modelWith = (id2label, logits) =>
    localEntailment({ readConfig: () => ({ id2label }), run: async () => ({ logits: { data: logits } }) });

  test.each([
    [{ 0: "entailment", 1: "neutral", 2: "contradiction" }, [3, 1, 0], 0.75, 0],
    [{ 0: "CONTRADICTION", 1: "ENTAILMENT", 2: "NEUTRAL" }, [3, 1, 0], 0.25, 0.75],
    [{ 0: "not_entailment", 1: "entailment" }, [3, 1], 0.25, 0],
  ])("is read by its own labels, %j", async (labels, odds, entails, contradicts) => {
    expect(await modelWith(labels, odds.map(Math.log)).classify("A.", "B.")).toEqual({
      entails: expect.closeTo(entails),
      contradicts: expect.closeTo(contradicts),
    });
  });

  test("that was trained for something else is refused", () => {
    expect(() => modelWith({ 0: "negative", 1: "positive" }, [])).toThrow("does not label entailment");
  });
});

test("a checker that is no model is refused by name", async () => {
  await expect(checkClaim("Ferries are free.", PAGE, { checker: "./no such" })).rejects.toThrow(
    '--checker "./no such"',
  );
});

test("a run whose checker cannot be loaded still reports, with a warning", async () => {
  using docs = makeFolder({ "a.md": "Lake Orva is 80 m deep.", "b.md": "Lake Orva is 95 m deep." });
  using checker = makeFolder();
  const options = { docs: [docs.path], model: "none", checker: checker.path, home: freshHome() };

  const result = await research("How deep is Lake Orva?", options);

  expect(result.conflicts).toMatchObject([{ checkedBy: "rules" }]);
  expect(result.warnings).toContainEqual(expect.stringContaining("by rules alone"));
  expect(renderAudit(result)).toContain("**Supported** (found word for word); sources disagree");
});
