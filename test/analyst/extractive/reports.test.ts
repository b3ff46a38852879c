import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { research } from "../../../src/index.js";
import { makeFolder } from "../../support/folder.js";
import { freshHome } from "../../support/services.js";

async function ask(question, files) {
  using folder = makeFolder(files);
  const result = await research(question, { docs: [folder.path], model: "none", home: freshHome() });
  expect(result.warnings.join()).not.toContain("quoted words");
  for (const claim of result.claims) expect(claim).toMatchObject({ verdict: "supported", checkedBy: "quote" });
  const body = result.manuscript?.body ?? "";
  return { ...result, body, opening: body.split(/^## /m)[0], headings: body.match(/(?<=^## ).*/gm) ?? [] };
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
    expect(body).not.toMatch(/20 minutes|door closes/);
  });

  test("answers a how-to with the sentence and its example", async () => {
    const { opening } = await ask("How do I mix a glaze?", KILN);
    expect(opening).toMatch(/^To mix a glaze.*\n\n```sh\nmixer --recipe celadon\n```/);
  });

  test("puts the general instruction before one for a special case", async () => {
    const example = (task, flag) => `To fire ${task}:\n\n\`\`\`\nkiln fire ${flag}\n\`\`\``;
    const tasks = [example("a pot where `pot.lid` is set", "--lid"), example("a pot in the large front chamber", "-f")];
    const { opening } = await ask("How do I fire a pot?", { "kiln.md": `# Kiln\n\n${tasks.join("\n\n")}` });
    expect(opening).toContain("kiln fire -f");
  });

  test("quotes a table of labels and values, which has no header", async () => {
    const sheet = "# Kiln\n\n| | |\n|---|---|\n| Weight | 40 kg |\n| Power | 3 kW |";
    const { opening, claims } = await ask("What is the weight of the kiln?", { "kiln.md": sheet });
    expect(opening).toContain("| Weight | 40 kg [1] |");
    expect(claims).toHaveLength(1);
  });

  test("answers who made something with a sentence that credits someone, or not at all", async () => {
    const usage = { "usage.md": "# Programs\n\nKilnOS creates a new program for each firing." };
    const history = { "past.md": "# History of KilnOS\n\nKilnOS was written by Ana Ruiz in Seville." };
    expect((await ask("Who created KilnOS?", { ...usage, ...history })).body).toMatch(
      /^KilnOS was written by Ana[^\n]*\s*$/,
    );
    expect((await ask("Who created KilnOS?", usage)).stopReason).toBe("no-evidence");
  });

  test("finds how a thing is treated on a page that never names the actor", async () => {
    const page = "# Glazing\n\nCracked pots are set aside and ground into grog.\n\nWhole pots are dipped twice.";
    const { opening } = await ask("How does the glazer treat cracked pots?", { "glazing.md": page });
    expect(opening).toMatch(/^Cracked pots are set aside/);
  });

  test("opens a comparison with the sentence that draws it, then introduces each side", async () => {
    const { opening, headings } = await ask("What is the difference between porcelain and stoneware?", KILN);
    expect(opening).toMatch(/^Porcelain shrinks more than stoneware/);
    expect(headings).toEqual(["porcelain", "stoneware"]);
  });

  test("answers two tasks under a heading each, and names the one that no source treats", async () => {
    const { headings, openQuestions } = await ask("How do I mix a glaze and repair a thermocouple?", KILN);
    expect(headings).toEqual(["How do I mix a glaze?"]);
    expect(openQuestions).toEqual(["How do I repair a thermocouple?"]);
  });

  test("is not written from pages that only share some of the question's words", async () => {
    const { report, stopReason } = await ask("What is the default font of the newsletter?", KILN);
    expect({ report, stopReason }).toEqual({ report: "", stopReason: "no-evidence" });
  });

  test("keeps a pronoun's sentence with the one that it refers to", async () => {
    const filler = "Kilns come in many sizes, and the larger ones need a supply of their own. ".repeat(6);
    const text = `# Firing\n\n${filler}A cone sits beside the pots. It bends once the clay has matured.`;
    const { opening } = await ask("What bends once the clay has matured?", { "firing.md": text });
    expect(opening).toMatch(/^A cone sits beside the pots\. \[1\] It bends/);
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
    expect(opening).toMatch(/- The walls are uneven.*\n- The kiln cools too fast/);
  });

  test.each([
    ["code", "`log \\| tail`", "| `log \\| tail` | shows the latest firing [1] |"],
    ["text", "log \\| tail", "| log | tail \\| shows the latest firing [1] |"],
  ])("keeps a table row whole when its %s holds a bar", async (_, cell, row) => {
    const table = `# Commands\n\n| Command | Effect |\n| --- | --- |\n| ${cell} | shows the latest firing |\n| stop | cools down |`;
    const { opening } = await ask("Which command shows the latest firing?", { "commands.md": table });
    expect(opening.trim().split("\n")).toEqual(["| Command | Effect |", "| --- | --- |", row]);
  });

  test("does not glue a term to a sentence that stands apart from it", async () => {
    const text = "# Cones\n\n**`ConeState`**\n\n- `bent`: whether the cone has bent.\n\nThe cone state is reset daily.";
    const { body } = await ask("When is the cone state reset?", { "cones.md": text });
    expect(body).toMatch(/^The cone state is reset daily/);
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
    ["How do I retry failed requests?", /^The `retry` interceptor[\s\S]*maxRetries[\s\S]*new RetryAgent/],
    ["How do I retry failed requests in undici?", /^The `retry` interceptor/],
    ["How do I set a timeout and retry a request?", /^## .*timeout\?\s+\*\*(body|headers)Timeout[\s\S]*RetryAgent/],
  ])("%s", async (question, expected) => {
    const { manuscript, warnings, openQuestions } = await research(question, { docs, model: "none", home });
    expect(manuscript.body).toMatch(expected);
    expect([...warnings, ...openQuestions]).toEqual([]);
  });
});
