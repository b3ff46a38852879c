import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { research } from "../../../src/index.js";
import { runScript } from "../../support/cli.js";
import { makeFolder } from "../../support/folder.js";
import { serveModel } from "../../support/model.js";
import { against, article, serveWeb } from "../../support/web.js";

const QUESTION = "In which town did the designer of the Orva Bridge grow up?";
const PAGES = [
  ["Orva Bridge", "The Orva Bridge is a steel arch over the Pell. Its designer was Ilse Varnum."],
  ["Ilse Varnum", "Ilse Varnum was an engineer. She was raised at Kestle, a fishing port."],
  ["Pell Tunnel", "The Pell Tunnel carries a railway under the hills."],
];

const servePages = () => serveWeb(Object.fromEntries(PAGES.map((page, i) => [`/${i}`, article(...page)])));

test("a name in the first source leads to a page that shares no word with the question", async () => {
  await using web = await servePages();

  const once = await research(QUESTION, against(web, undefined, { depth: 1 }));
  const { claims, report } = await research(QUESTION, against(web));

  expect(once.report).not.toContain("Kestle");
  expect(web.queries()).toContainEqual(expect.stringMatching(/^Ilse Varnum/));
  expect(claims.map(({ text }) => text).join(" ")).toMatch(/designer was Ilse Varnum.*Kestle/);
  expect(report.split("\n## ")[0]).not.toContain("railway");
});

const MAIN = fileURLToPath(new URL("../../../eval/research/main.ts", import.meta.url));

async function measure(...flags) {
  const corpus = PAGES.map(([title, text], i) => JSON.stringify({ url: `page:${i}`, title, text })).join("\n");
  const evidence = [{ url: "page:0" }, { url: "page:1" }];
  using data = makeFolder({
    "corpus.jsonl.gz": gzipSync(corpus),
    "questions.jsonl": JSON.stringify({ question: QUESTION, answer: "Kestle", aliases: [], evidence }),
  });
  return await runScript(MAIN, [data.path, ...flags]);
}

test("the measurement sets the loop beside one search", async () => {
  const { stdout, stderr } = await measure();
  expect(stdout, stderr).toMatch(/one search\W+0\.0% \(0\/1\)\W+0\.0%/);
  expect(stdout).toMatch(/sourcebound\W+100\.0% \(1\/1\)\W+100\.0%/);
});

test("the measurement runs a configured model and counts its tokens", async () => {
  await using model = await serveModel();
  const { stdout, stderr } = await measure(
    "--model",
    "scripted",
    "--base-url",
    model.options.baseUrl,
    "--price",
    "1,4",
  );
  const tokens = /│ sourcebound .*/.exec(stdout)?.[0].split("│")[5];
  expect(Number(tokens), stdout + stderr).toBeGreaterThan(0);
  expect(model.callsFor("notes").length).toBeGreaterThan(0);
});
