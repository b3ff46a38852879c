import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { load } from "cheerio";
import { strFromU8, unzipSync } from "fflate";
import mammoth from "mammoth";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { withPdf } from "../../src/documents/pdf/open-pdf.js";
import { readDocument } from "../../src/documents/read-document.js";
import { exportRun } from "../../src/report/formats.js";
import { renderHtml } from "../../src/report/html/render-html.js";
import { parseHtmlReport } from "../../src/report/parse-html-report.js";
import { parseReport } from "../../src/report/parse-report.js";
import { fullResult, resultOf, source } from "./sample.js";

const TABLE = "| Place | Range |\n|---|---|\n| Fundy | 16.3 m [1] |\n| Severn | 15 m [2] |\n| Genoa | 0.3 m [1][3] |";

/** Each page's pieces of text, as drawn. */
function piecesOf(pdf) {
  return withPdf(pdf, 0, async ({ pdf }) => {
    const pages = [];
    for (let number = 1; number <= pdf.numPages; number++)
      pages.push((await (await pdf.getPage(number)).getTextContent()).items);
    return pages;
  });
}

async function textOf(result, format, options) {
  const bytes = await exportRun(result, format, options);
  if (format === "docx") return load((await mammoth.convertToHtml({ buffer: bytes })).value).text();
  const pieces = (await piecesOf(bytes)).flat().map(({ str, hasEOL }) => str + (hasEOL ? " " : ""));
  return pieces.join("").replace(/\s+/g, " ");
}

/** Over several pages, with a paragraph, a list and a table that each run over a page's end. */
function longResult() {
  const many = (count, line) => Array.from({ length: count }, (_, i) => line(i, `[${(i % 3) + 1}]`));
  const body = [
    many(110, (i, cite) => `Gauge ${i} shows a **high tide** twice a day ${cite}.`).join(" "),
    "## Harbours",
    many(45, (i, cite) => `- Harbour ${i} dries at low water ${cite}.`).join("\n"),
    ["| Port | Open | Depth |", "|---|---|---|", ...many(40, (i, cite) => `| Port ${i} | | deep ${cite} |`)].join("\n"),
    TABLE,
  ];
  return resultOf(body.join("\n\n"), { changes: { "Gauge 7 ": { verdict: "partial" } }, stopReason: "budget" });
}

describe.each(["docx", "pdf"])("a %s to hand on", (format) => {
  test("has the question, each passage with its page, full references and its doubts, and no cost", async () => {
    const text = await textOf(fullResult(), format);
    expect(text).toMatch(/Question: What causes tides\?/);
    expect(text).toContain("[2, p. 12]: “The solar tide-raising force is 46 per cent of the lunar one.”");
    expect(text).toMatch(/Ana Ruiz; Piet van Dam · Journal of Examples · 2021-05 · doi:10.1000\/tides.*tides\.pdf/);
    expect(text).toMatch(/40% higher than average\..{0,6}\(⚠\sseems contradicted\)/);
    expect(text).not.toMatch(/\$|Tide tables for sailors/);
  });

  test("prints a passage once, and a long brief whole", async () => {
    const quote = `${"The Moon pulls on the sea and on the land alike, ".repeat(3)}as Newton showed.`;
    const changes = { Tides: { evidence: [{ sourceId: 1, quote }] } };
    const question = `${"Tell me about tides. ".repeat(60)}Write for children.`;
    const text = await textOf(resultOf("Tides rise [1]. Tides fall [1].", { changes, question }), format);
    expect(text.match(/as Newton showed/g)).toHaveLength(1);
    expect(text).toMatch(/“The Moon pulls[^”]*…” \(see note/);
    expect(text.indexOf("Write for children")).toBeGreaterThan(text.indexOf("Tides fall"));
  });

  test("gives `check` back every claim with its sources, and nothing else", async () => {
    const result = longResult();
    const { markdown } = await readDocument(await exportRun(result, format));
    expect(parseReport(markdown).claims.map(({ text, urls }) => [text, urls])).toEqual(
      result.claims.map(({ text, sourceIds }) => [text, sourceIds.map((id) => source(id).url)]),
    );
  });

  test("takes text that is odd, unbroken or hostile", async () => {
    const odd = `<w:p> ) Tj & $& \u0000\u202e\ud800 \u0301 ${"x".repeat(400)}`;
    const wide = ["|a".repeat(40), "|-".repeat(40), `|${"word ".repeat(150)}[1]`].join("|\n");
    const result = resultOf(`Tides rise [1].\n\n${wide}|\n\n-\n- > quote`, {
      question: odd,
      changes: { Tides: { evidence: [{ sourceId: 1, quote: odd }] } },
      manuscript: { title: odd, language: odd },
      sources: [source(1, { title: odd, url: "javascript:go()" })],
    });
    const text = await textOf(result, format);
    expect(text).toContain("<w:p> ) Tj & $&");
    expect(text).not.toContain("javascript");
  });
});

test("a chart on the page adds no claim", () => {
  expect(parseHtmlReport(renderHtml(resultOf(TABLE))).claims).toHaveLength(3);
});

test("a Word file has Word's own headings, lists, endnotes, page numbers and chart", async () => {
  const buffer = await exportRun(resultOf(`Tides rise [1][2].\n\n## Steps\n\n1. Look\n2. Wait\n\n${TABLE}`), "docx");
  const $ = load((await mammoth.convertToHtml({ buffer })).value);
  const parts = unzipSync(buffer);
  const part = (name) => strFromU8(parts[`word/${name}.xml`]);

  expect($("h1").first().text()).toBe("Steps");
  expect($("ol").first().text()).toBe("LookWait");
  expect($('li[id^="endnote"]')).toHaveLength(4);
  expect($("#endnote-1 a").attr("href")).toBe("https://site1.example/page#:~:text=Tides%20rise.");
  for (const name of ["document", "settings"]) expect(part(name)).toContain('<w:endnotePr><w:numFmt w:val="decimal"/>');
  expect(part("footer1")).toMatch(/PAGE.*NUMPAGES/);
  expect(load(part("charts/chart1"), { xml: true })("c\\:val c\\:v").text()).toBe("16.3150.3");
  expect(strFromU8(parts["word/_rels/document.xml.rels"])).toContain("charts/chart1.xml");
});

describe("a PDF", () => {
  /** A machine with no font but these. */
  function onlyFonts(...files) {
    const home = mkdtempSync(join(tmpdir(), "fonts-"));
    mkdirSync(join(home, "fonts"));
    writeFileSync(join(home, "fonts", "Damaged.ttf"), "not a font");
    for (const [i, file] of files.entries()) copyFileSync(file, join(home, "fonts", `${i}.ttf`));
    for (const name of ["HOME", "XDG_DATA_HOME", "XDG_DATA_DIRS"]) vi.stubEnv(name, home);
    onTestFinished(() => {
      vi.unstubAllEnvs();
      rmSync(home, { recursive: true });
    });
  }
  const onLinux = test.runIf(process.platform === "linux");

  test("numbers its pages, keeps all text within the margins, and repeats a table's header", async () => {
    const pages = await piecesOf(await exportRun(longResult(), "pdf"));
    const texts = pages.map((pieces) => pieces.map(({ str }) => str));
    for (const [i, pieces] of pages.entries()) {
      expect(texts[i].at(-1)).toBe(`${i + 1} / ${pages.length}`);
      const outside = ({ str, width, transform: [, , , , x, y] }) =>
        str.trim() && (x < 60 || x + width > 537 || y < 30);
      expect(pieces.filter(outside)).toEqual([]);
    }
    expect(texts.filter((page) => page.includes("Depth")).length).toBeGreaterThan(1);
    expect(texts.flat()).toContain("Range (m)");
  });

  onLinux("needs no font on the machine for Latin, Greek, Cyrillic, Arabic and Hebrew", async () => {
    onlyFonts();
    const onWarning = vi.fn();
    const text = await textOf(resultOf("Thủy triều, приливы, παλίρροιες, גאות, المد ✅ [1]."), "pdf", { onWarning });
    expect(text).toContain("Thủy triều, приливы, παλίρροιες");
    expect(onWarning).not.toHaveBeenCalled();
  });

  test("sets Hebrew from the right, with its numbers and Latin words from the left", async () => {
    const result = resultOf("ראשון NOAA 2021 אחרון [1].", { manuscript: { title: "גאות", language: "he" } });
    const [pieces] = await piecesOf(await exportRun(result, "pdf"));
    const [first, latin, last] = ["ראשון", "NOAA 2021", "אחרון"].map(
      (word) => pieces.find(({ str }) => str.includes(word)).transform[4],
    );
    expect(first).toBeGreaterThan(480);
    expect([first > latin, latin > last]).toEqual([true, true]);
  });

  onLinux("is refused, with the way out, when the report's own script has no font", async () => {
    onlyFonts();
    const result = resultOf("潮汐は月の引力で起こる [1]。", { manuscript: { language: "ja" } });
    await expect(exportRun(result, "pdf")).rejects.toThrow(/no font for Japanese.*fonts-noto-cjk.*DOCX.*show run-1/);
  });

  onLinux("shows a gap and says so when only a source's words have none", async () => {
    onlyFonts();
    const onWarning = vi.fn();
    const text = await textOf(resultOf("Tides rise [1].", { sources: [source(1, { title: "น้ำขึ้น น้ำลง" })] }), "pdf", {
      onWarning,
    });
    expect(text).toMatch(/no font was found for it: Thai.*\[…\] · site1/);
    expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(/Thai.*fonts-noto-core/));
  });

  onLinux("takes from the machine's fonts what its own lack", async () => {
    const result = resultOf("The range is 𝒜 in all the harbours that were measured [1].");
    onlyFonts();
    expect(await textOf(result, "pdf")).toContain("The range is […] in");
    onlyFonts("node_modules/dejavu-fonts-ttf/ttf/DejaVuMathTeXGyre.ttf");
    expect(await textOf(result, "pdf")).toMatch(/The range is (?:𝒜|A) in/);
  });
});
