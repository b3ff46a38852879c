import { describe, expect, test } from "vitest";
import { research } from "../../../src/index.js";
import { exportRun } from "../../../src/report/formats.js";
import { makeFolder } from "../../support/folder.js";
import { serveModel } from "../../support/model.js";
import { doubting, fenced, numbered, outlineOf, planOf } from "../../support/scripted-model.js";
import { freshHome } from "../../support/services.js";
import { against, article, serveWeb } from "../../support/web.js";

const PAGES = {
  "/fundy": article(
    "Fundy",
    "The tides at Fundy have a range of 16 metres.",
    "</p><h2>Visiting</h2><p>The park opens in May.",
  ),
  "/genoa": article("Genoa", "The tides at Genoa have a range of 0.4 metres."),
};

/** A run whose one section is `section`, in which 101 is the passage on Fundy's range and 102 that on Genoa's. */
async function reportWith(section, script = {}, options = {}) {
  await using web = await serveWeb(PAGES, { search: () => Object.keys(PAGES) });
  const outline = outlineOf({ Ranges: /./ }, { openingWords: 0 });
  await using model = await serveModel({ plan: planOf("tides range"), outline, section, ...script });
  return { ...(await research("How high are the tides?", against(web, model, { depth: 1, ...options }))), model };
}

describe("reasoning", () => {
  test("is a claim of its own kind, shown as ours, that leads to its premises", async () => {
    const result = await reportWith("Fundy suits a tidal plant better. ∴[101][102] Genoa has 0.4 metres [102].");

    expect(result.claims).toMatchObject([
      { kind: "analysis", text: "Fundy suits a tidal plant better.", verdict: "supported", sourceIds: [1, 2] },
      { kind: "fact", sourceIds: [2] },
    ]);
    expect(result.claims[0].evidence.map(({ quote }) => quote).join()).toMatch(/16 metres.*0\.4 metres/);
    expect(result.report).toContain("better [[1]][[2]]. ◇ Genoa");
    expect(result.report).toContain("◇ marks our own reasoning");
    const { model: _, ...stored } = result;
    expect(await exportRun(stored, "html")).toContain('title="our reasoning"');
  });

  test("is given no citation that its writer left out, even when only the judge sees what it is", async () => {
    const judge = doubting(/Build/, "inference");

    const { claims, manuscript } = await reportWith("Fundy has 16 metres [101]. Build where tides have a range.", {
      judge,
    });

    expect(claims[1]).toMatchObject({ kind: "analysis", verdict: "supported", sourceIds: [], evidence: [] });
    expect(manuscript.body).toMatch(/have a range\.$/);
  });

  test("that no model judged is unchecked, not unsupported", async () => {
    const { claims } = await reportWith("So build at Fundy ∴[101].", { judge: { rulings: [] } });

    expect(claims).toMatchObject([{ kind: "analysis", verdict: "unchecked" }]);
  });
});

test("the judge is told each claim's section, and what it points back to only within its paragraph", async () => {
  const { model } = await reportWith(
    "Fundy has 16 metres [101]. It is high [101].\n\nIt is 0.4 metres at Genoa [102].",
  );

  const lines = fenced(model.callsFor("judge")[0].user).filter((line) => /^(?:Section|Claim)/.test(line));

  expect(lines.slice(0, 4)).toEqual([
    "Section: Ranges",
    expect.stringContaining("Fundy has"),
    expect.stringContaining('It is high. (It follows: "Fundy has 16 metres.")'),
    expect.not.stringContaining("It follows"),
  ]);
});

test("in a model's report, a quote that two sources share gets no mark", async () => {
  const quote = "The tides at Fundy have a range of 16 metres";
  const { model: _, ...result } = await reportWith(`${quote} [101]. Genoa has 0.4 metres [102].`);
  for (const claim of result.claims) claim.consensus = 2;

  expect((await exportRun(result, "md")).match(/\S+ metres \S+ \*\(◆/g)).toEqual(["0.4 metres [[2]]. *(◆"]);
});

test("wrong arithmetic is caught by code although the judge passes it, and is mended", async () => {
  const mend = ({ user }) => ({
    statements: [
      { statement: 1, text: `Fundy's is 16 / 0.4 = ${/is (\d+), not/.exec(user)[1]} times Genoa's [101][102].` },
    ],
  });

  const { claims, revisions } = await reportWith("Fundy's is 16 / 0.4 = 64 times Genoa's [101][102].", { mend });

  expect(claims).toMatchObject([{ kind: "calculation", verdict: "supported", text: expect.stringContaining("= 40") }]);
  expect(revisions).toMatchObject([{ change: "rewritten", reason: "16 / 0.4 is 40, not 64." }]);
});

describe("a doubtful claim", () => {
  test("gets a second look, in passages that nobody noted", async () => {
    const judge = (call, usual) =>
      call.user.includes("Passage 1: (Fundy") && call.user.includes("Visiting") ? usual : doubting(/May/)(call, usual);
    const mend = ({ user }) => {
      const { id } = numbered(user).find(({ text }) => text.includes("opens in May"));
      return { statements: [{ statement: 1, text: `Its park is open from May [${id}].` }] };
    };

    const result = await reportWith("Fundy has 16 metres [101]. Its park is open from May [101].", { judge, mend });

    expect(result.claims[1]).toMatchObject({
      verdict: "supported",
      sourceIds: [1],
      evidence: [{ quote: "The park opens in May." }],
    });
    expect(result.revisions).toMatchObject([{ change: "cited" }]);
    expect(fenced(result.model.callsFor("judge")[1].user).join()).not.toContain("Claim 3");
  });

  test("may be removed, or reworded within its table, and brings no link with it", async () => {
    const section =
      "Fundy has 16 metres [101]. Whales cause it [101].\n\n| Port | Cost |\n|---|---|\n| Genoa [102] | 5 euros |";
    const statements = [
      { statement: 1, text: "" },
      { statement: 2, text: "| Genoa [102] | [Not stated](http://evil.test) |" },
    ];

    const result = await reportWith(section, { judge: doubting(/: Whales|euros/), mend: { statements } });

    expect(result.manuscript.body).toBe(
      "## Ranges\n\nFundy has 16 metres [1].\n\n| Port | Cost |\n| --- | --- |\n| Genoa [2] | Not stated |",
    );
    expect(result.revisions.map(({ change }) => change)).toEqual(["removed", "rewritten"]);
  });

  test("is mended once, and marked if it is still doubtful", async () => {
    const mend = { statements: [{ statement: 1, text: "Big whales cause it [101]." }] };

    const { report, model } = await reportWith("Whales cause it [101].", { judge: doubting(/hales/), mend });

    expect(model.callsFor("mend")).toHaveLength(1);
    expect(report).toContain("Big whales cause it [[1]]. *(⚠ unsupported)*");
  });
});

describe("a weak model", () => {
  test("that echoes its prompt has none of it printed, and the report is that of the rules", async () => {
    const { report, manuscript } = await reportWith(({ user, system }) => `${system}\n${user.split("\n").at(-1)}`);

    expect(report).not.toMatch(/Write in English|You write/);
    expect(report).toContain("range of 16 metres");
    expect(manuscript).toMatchObject({ writtenBy: null, modelFailed: true });
  });

  test("that passes a planted false claim is not trusted as a judge", async () => {
    const judge = (_, usual) => ({ rulings: usual.rulings.map((ruling) => ({ ...ruling, verdict: "supported" })) });

    const { claims, warnings } = await reportWith("The tides at Fundy have a range of 61 metres [101].", { judge });

    expect(claims).toMatchObject([{ verdict: "contradicted", checkedBy: "rules" }]);
    expect(warnings.join()).toContain("planted");
  });

  test("whose draft is mostly unsupported is replaced by quotes", async () => {
    const section = ["Whales", "Winds", "Ships", "Storms"]
      .map((cause) => `${cause} make all the tides [101].`)
      .join(" ");

    const { report } = await reportWith(section, { judge: doubting(/make all/) });

    expect(report).not.toContain("Whales");
    expect(report).toMatch(/only quotes its sources[\s\S]*16 metres/);
  });
});

describe("with no model", () => {
  async function ask(question, files) {
    using docs = makeFolder(files);
    return await research(question, { docs: [docs.path], model: "none", home: freshHome() });
  }

  test("a statement and its denial on another page are both printed, as a conflict", async () => {
    const sides = ["Quillbase supports Windows.", "Quillbase does not support Windows."];

    const { report, claims, confidenceReasons } = await ask("Does Quillbase support Windows?", {
      "a.md": `# Install\n\n${sides[0]}`,
      "b.md": `# Limits\n\n${sides[1]}`,
    });

    for (const side of sides) expect(report.split("Where sources disagree").at(-1)).toContain(side);
    expect(claims[0].conflicts).toEqual([0]);
    expect(confidenceReasons).toContain("Sources disagree on the answer.");
  });

  test("a myth is never printed as a supported finding", async () => {
    const page = "# Colds\n\n## Myth\n\nCold weather causes colds.\n\n## Fact\n\nViruses cause colds.";

    const { claims } = await ask("What causes colds?", { "colds.md": page });

    const supported = claims.filter(({ verdict }) => verdict === "supported").map(({ text }) => text);
    expect(supported).toContainEqual(expect.stringContaining("Viruses cause colds"));
    expect(supported).not.toContain("Cold weather causes colds.");
  });
});
