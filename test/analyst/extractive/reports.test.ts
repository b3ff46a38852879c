import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { createExtractiveAnalyst } from "../../../src/analyst/extractive/extractive-analyst.js";
import { research } from "../../../src/index.js";
import { WORD_RANKER } from "../../../src/retrieval/ranker.js";
import { ConceptEmbeddings, vectorOf } from "../../retrieval/embeddings.js";
import { makeFolder } from "../../support/folder.js";
import { freshHome } from "../../support/services.js";

async function ask(question, files) {
  using folder = makeFolder(files);
  const result = await research(question, { docs: [folder.path], model: "none", home: freshHome() });
  expect(result.warnings.join()).not.toContain("quoted words");
  for (const claim of result.claims) expect(claim).toMatchObject({ verdict: "supported", checkedBy: "quote" });
  const body = result.manuscript?.body ?? "";
  return {
    ...result,
    body,
    opening: body.split(/^## /m)[0].replace(/^\*\*.*:\*\*\n\n/, ""),
    headings: body.match(/(?<=^## ).*/gm) ?? [],
  };
}

const KILN = {
  "options.md": `# Options

**\`soak_time\` (integer)**

Sets how long the kiln holds its top temperature. The default is 20 minutes.

**\`ramp_rate\` (integer)**

Sets how quickly the kiln heats. The default is 150 degrees an hour.

Options are read from the card when the door closes.`,
  "glazing.md": `# Glazing

## Mixing a glaze

To mix a glaze, run the mixer with a recipe:

\`\`\`sh
mixer --recipe celadon
\`\`\`

## Storing a glaze

A glaze that is stored wet must be mixed again, as described in the next chapter.`,
  "clays.md": `# Clays

Stoneware is a dense clay that is fired at about 1,250 degrees.

Porcelain is a white clay made of kaolin.

Porcelain shrinks more than stoneware, while stoneware is easier to throw.`,
};

describe("a report of quotes", () => {
  test("gives a default together with the option that it belongs to", async () => {
    const { opening, body } = await ask("What is the default ramp_rate?", KILN);
    expect(opening).toMatch(/^\*\*`ramp_rate`.*quickly.*150 degrees/);
    expect(body).not.toContain("20 minutes");
  });

  test("answers a how-to with the sentence and its example", async () => {
    const { opening } = await ask("How do I mix a glaze?", KILN);
    expect(opening).toMatch(/^To mix a glaze.*\n\n```sh\nmixer --recipe celadon\n```/);
  });

  test("quotes a table of labels and values, which has no header", async () => {
    const sheet = "# Kiln\n\n| | |\n|---|---|\n| Weight | 40 kg |\n| Power | 3 kW |";
    const { opening, claims } = await ask("What is the weight of the kiln?", { "kiln.md": sheet });
    expect(opening).toContain("| Weight | 40 kg [1] |");
    expect(claims).toHaveLength(1);
  });

  test("finds how a thing is treated on a page that never names the actor", async () => {
    const page = "# Glazing\n\nCracked pots are set aside and ground into grog.\n\nWhole pots are dipped twice.";
    const { opening } = await ask("How does the glazer treat cracked pots?", { "glazing.md": page });
    expect(opening).toMatch(/^Cracked pots are set aside/);
  });

  test("answers two questions under a heading each, and names the one that no source treats", async () => {
    const { headings, openQuestions } = await ask("How do I mix a glaze? How do I repair a thermocouple?", KILN);
    expect(headings).toEqual(["How do I mix a glaze?"]);
    expect(openQuestions).toEqual(["How do I repair a thermocouple?"]);
  });

  test.each(["What is the default font of the newsletter?", "How do I mix a glaze in Photoshop?"])(
    "says that it has no answer to %s",
    async (question) => {
      const { body, openQuestions } = await ask(question, KILN);
      expect(body).toMatch(/^(?:$|The sources do not clearly answer)/);
      if (body) expect(openQuestions).toEqual([question]);
    },
  );

  test.each([
    "How often should the elements be replaced?",
    `${"Our studio has grown a great deal since the spring, and money is short. ".repeat(12)}Find out when elements are replaced.`,
  ])("answers a question of frequency, or one at the end of a long brief (%#)", async (question) => {
    const care = "# Care\n\nReplace the elements every 200 firings.";
    const { claims, openQuestions } = await ask(question, { ...KILN, "care.md": care });
    expect([claims[0].text, ...openQuestions]).toEqual(["Replace the elements every 200 firings."]);
  });

  const MORE = "Every visitor signs the book at the door and wears an apron. ".repeat(11);
  const ITEMS = Array.from({ length: 30 }, (_, i) => `- Stacking more than ${i + 2} shelves on a trolley`).join("\n");
  test.each([
    ["its heading", "## OK\n\n- Sweeping up\n\n## Not OK\n\n- Drying gloves on the kiln", /Not OK[\s\S]*Drying/],
    [
      "the heading above its heading",
      "## Ohio\n\n### Gloves\n\nDrying gloves on the kiln is legal.",
      /Ohio[\s\S]*legal/,
    ],
    ["its label", `**Forbidden**\n\n${MORE}\n\nDrying gloves on the kiln.`, /Forbidden[\s\S]*Drying/],
    ["its list's opening", `Never do these:\n\n${ITEMS}\n- Drying gloves on the kiln`, /Never do these[\s\S]*Drying/],
    [
      "the item above it",
      `- In Ohio\n${ITEMS.replace(/^/gm, "  ")}\n  - Drying gloves on the kiln`,
      /In Ohio[\s\S]*Drying/,
    ],
    [
      "what it refers to",
      `${MORE}Turn the fan off.\n\nIf you do this, drying gloves on the kiln is safe.`,
      /Turn the fan off[\s\S]*If you do this/,
    ],
  ])("quotes a sentence with %s", async (_, text, expected) => {
    expect((await ask("Can I dry gloves on the kiln?", { "rules.md": `# Rules\n\n${text}` })).body).toMatch(expected);
  });

  test.each([
    [
      "What is the range at Genoa?",
      "Port,Range (m)\nAvon,3.5\nGenoa,9.5\nHull,10.5",
      "| Port | Range (m) |",
      "| Genoa | 9.5 [1] |",
    ],
    [
      "What is the status of order 104217?",
      `Order,Status\n${Array.from({ length: 6000 }, (_, i) => `${100_000 + i},${i % 7 ? "sent" : "held"}`).join("\n")}`,
      "| Order | Status |",
      "| 104217 | sent [1] |",
    ],
  ])("answers %s with one row under its header", async (question, csv, header, row) => {
    const { opening, openQuestions } = await ask(question, { "data.csv": csv });
    expect([...opening.trim().split("\n"), ...openQuestions]).toEqual([header, "| --- | --- |", row]);
  });

  test("takes a row with every word of the question for an answer, though it means nothing to the embeddings", async () => {
    using folder = makeFolder({ "data.csv": "Order,Status\n104216,held\n104217,sent" });
    const embeddings = new ConceptEmbeddings({ embedQuery: async () => vectorOf("bread") });
    const options = { docs: [folder.path], model: "none", embeddings, home: freshHome() };
    const { report, openQuestions } = await research("What is the status of order 104217?", options);
    expect([report, openQuestions]).toEqual([expect.stringContaining("| 104217 | sent"), []]);
  });

  test("keeps a pronoun's sentence with the one that it refers to", async () => {
    const filler = "Kilns come in many sizes, and the larger ones need a supply of their own. ".repeat(6);
    const text = `# Firing\n\n${filler}A cone sits beside the pots. It bends once the clay has matured.`;
    const { opening } = await ask("What bends once the clay has matured?", { "firing.md": text });
    expect(opening).toMatch(/A cone sits beside the pots\. \[1\]\s+It bends/);
  });

  test("says a repeated sentence once, but keeps one that differs in a figure", async () => {
    const page = (title, degrees) => `# ${title}\n\nBisque firing reaches a temperature of ${degrees} degrees.`;
    const files = { "a.md": page("Studio", 950), "b.md": page("School", 950), "c.md": page("Factory", 1060) };
    const { body } = await ask("What temperature does bisque firing reach?", files);
    expect(body.match(/\d{3,} degrees/g).sort()).toEqual(["1060 degrees", "950 degrees"]);
  });

  test("brings the list that a sentence promises", async () => {
    const text =
      "# Cracks\n\nPots crack for the following reasons.\n\n- The walls are uneven.\n\n  Trim them.\n\n- The kiln cools too fast.";
    const { opening } = await ask("Why do pots crack?", { "cracks.md": text });
    expect(opening).toMatch(/- The walls are uneven[\s\S]*- The kiln cools too fast/);
  });

  test.each([
    ["code", "`log \\| tail`", "| `log \\| tail` | shows the latest firing [1] |"],
    ["text", "log \\| tail", "| log | tail \\| shows the latest firing [1] |"],
  ])("keeps a table row whole when its %s holds a bar", async (_, cell, row) => {
    const table = `# Commands\n\n| Command | Effect |\n| --- | --- |\n| ${cell} | shows the latest firing |\n| stop | cools down |`;
    const { opening } = await ask("Which command shows the latest firing?", { "commands.md": table });
    expect(opening.trim().split("\n")).toEqual(["| Command | Effect |", "| --- | --- |", row]);
  });

  test.each([
    ["タイムゾーンを設定するには？", "タイムゾーンは `tzset` で設定できます。", "タイムカードは毎朝押します。"],
    ["如何修改文件权限？", "可以使用 `chmod` 更改文件的权限。", "文件保存在磁盘上，直到被删除。"],
    [
      "Wie ändere ich die Dateiberechtigungen?",
      "Mit `chmod` können Sie die Berechtigungen ändern.",
      "Der Dateibetrachter lässt sich nicht ändern.",
    ],
  ])("answers %s", async (question, answer, decoy) => {
    const { claims } = await ask(question, { "a.md": `# A\n\n${decoy}`, "b.md": `# B\n\n${answer}` });
    expect(claims[0].text).toBe(answer);
  });
});

describe("on undici's own documentation", () => {
  const docs = [fileURLToPath(new URL("../../../node_modules/undici/docs", import.meta.url))];
  const home = freshHome();

  test.each([
    ["How do I retry failed requests?", /^[\s\S]{0,1200}(?:`retry` interceptor|RetryAgent)/],
    ["What is the default of keepAliveTimeout?", /^[\s\S]{0,1200}keepAliveTimeout.*\b4e3/],
  ])("%s", async (question, expected) => {
    const { manuscript, warnings, openQuestions } = await research(question, { docs, model: "none", home });
    expect(manuscript.body).toMatch(expected);
    expect([...warnings, ...openQuestions]).toEqual([]);
  });
});

describe("standing in for a model", () => {
  const analyst = createExtractiveAnalyst(WORD_RANKER);
  const part = (id, text, heading) => ({ id, text, heading, intent: "evidence", queries: [] });
  const subQuestions = [part(1, "What causes tides?", "Causes"), part(2, "How high are they?", "Height")];
  const map = { question: "Explain tides", title: "Tides", language: "en", timeSensitive: false, subQuestions };
  const noted = (fact) => ({
    source: { id: 3, url: "https://sea.test/", title: "Sea", quality: 0.5 },
    notes: { facts: [{ statement: "", subQuestion: 1, relevance: 0.8, ...fact }] },
  });

  test("it quotes the model's facts under the model's headings, and finds what they leave open", async () => {
    const sources = [noted({ quote: "The Moon pulls. So does the Sun." })];
    const markdown = "The Moon pulls. [3] So does the Sun. [3]";
    expect(await analyst.writeSections({ map, subQuestion: subQuestions[0], sources })).toEqual([
      { heading: "Causes", markdown },
    ]);
    expect((await analyst.writeIntroAndConclusion({ map, sources })).answer).toBe(markdown);
    expect(await analyst.findGaps({ map, sources, triedQueries: [], weak: false })).toMatchObject([
      { subQuestion: 2, missing: "How high are they?" },
    ]);
  });

  test("it quotes a fact that an earlier version stored with its list", async () => {
    const place = { passage: 1, position: 5, before: [{ position: 4, quote: "Tides vary." }], items: ["The Moon"] };
    const sources = [noted({ quote: "Their causes:", place })];
    const [{ markdown }] = await analyst.writeSections({ map, subQuestion: subQuestions[0], sources });
    expect(markdown).toBe("**Sea:**\n\nTides vary. [3] Their causes: [3]\n\n- The Moon [3]");
  });
});
