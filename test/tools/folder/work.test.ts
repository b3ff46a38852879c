// Work is counted, not timed: by V8's count of calls, and by the text that a run holds.
import { Session } from "node:inspector/promises";
import { join } from "node:path";
import Database from "better-sqlite3";
import { expect, test } from "vitest";
import { research } from "../../../src/index.js";
import { makeFolder } from "../../support/folder.js";
import { freshHome } from "../../support/services.js";

async function ask(question, files, home = freshHome()) {
  using folder = makeFolder(files);
  return await research(question, { docs: [folder.path], model: "none", home });
}

/** How often the product's own functions are called. */
async function callsIn(work) {
  const session = new Session();
  session.connect();
  try {
    await session.post("Profiler.enable");
    await session.post("Profiler.startPreciseCoverage", { callCount: true });
    await work();
    const { result } = await session.post("Profiler.takePreciseCoverage");
    const own = result.filter(({ url }) => url.includes("/src/") && !url.includes("/node_modules/"));
    return own.flatMap(({ functions }) => functions).reduce((sum, { ranges }) => sum + ranges[0].count, 0);
  } finally {
    session.disconnect();
  }
}

/** A page of three paragraphs, each of six sentences of eight words. */
function pagesOf(words, joint, stop) {
  const wordAt = (n) => words[Math.floor(Math.abs(Math.sin(n)) * 1e4) % words.length];
  const sentence = (n) => Array.from({ length: 8 }, (_, i) => wordAt(n * 8 + i)).join(joint) + stop;
  const paragraph = (p) => Array.from({ length: 6 }, (_, n) => sentence(p * 6 + n)).join(" ");
  return { "town.md": [0, 1, 2].map(paragraph).join("\n\n") };
}

test("a question in Thai, which has no spaces or full stops, takes about the work of one in English", async () => {
  const english =
    `Library Opens Morning Teacher River Market School Village Student Bridge Harbour Doctor Mountain Book Sea
    Train Window Kitchen Farmer Temple Fruit Road Season Music`.split(/\s+/);
  const thai = `ห้องสมุด เปิด เช้า ครู แม่น้ำ ตลาด โรงเรียน หมู่บ้าน นักเรียน สะพาน ท่าเรือ แพทย์ ภูเขา หนังสือ ทะเล
    รถไฟ หน้าต่าง ครัว ชาวนา วัด ผลไม้ ถนน ฤดู ดนตรี`.split(/\s+/);
  const workFor = (question, files) =>
    callsIn(async () => expect((await ask(question, files)).claims.length).toBeGreaterThan(0));

  const usual = await workFor("When does the library open?", pagesOf(english, " ", "."));
  const unspaced = await workFor("ห้องสมุดเปิดเมื่อไร", pagesOf(thai, "", ""));

  expect(usual).toBeGreaterThan(1000);
  expect(unspaced).toBeLessThan(5 * usual);
});

test("of a very long table a run holds only the rows that match, under their header, and says so", async () => {
  const remark = "x".repeat(300);
  const rows = Array.from({ length: 7000 }, (_, i) => `${100_000 + i},${i % 7 ? "sent" : "held"},${remark}`);
  const home = freshHome();

  const { report, claims, warnings } = await ask(
    "What is the status of order 104217?",
    { "orders.csv": ["Order,Status,Remark", ...rows].join("\n") },
    home,
  );

  expect(report).toContain("| Order | Status | Remark |\n| --- | --- | --- |\n| 104217 | sent |");
  expect(claims).toMatchObject([{ verdict: "supported" }]);
  expect(warnings).toEqual([expect.stringContaining("orders.csv is very long")]);
  const store = new Database(join(home, "store.db"), { readonly: true });
  const longest = store.prepare("SELECT MAX(LENGTH(body)) FROM documents").pluck().get();
  store.close();
  expect(longest).toBeLessThan(100_000);
});
