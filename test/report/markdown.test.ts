import { load } from "cheerio";
import GithubSlugger from "github-slugger";
import MarkdownIt from "markdown-it";
import { describe, expect, test } from "vitest";
import { NOTHING_RELEVANT } from "../../src/nodes/shared/noted-sources.js";
import { ENGLISH_LABELS, hasLabels, labelsFor } from "../../src/report/labels.js";
import { renderMarkdown } from "../../src/report/markdown.js";
import { renderAudit } from "../../src/report/render-audit.js";
import { NO_USAGE } from "../../src/state/budget.js";
import { claimsOf, fullResult, resultOf, source } from "./sample.js";

const view = (markdown) => load(new MarkdownIt().render(markdown));
const section = (markdown, title) => markdown.split("\n## ").find((part) => part.startsWith(title));

describe("a report", () => {
  const report = renderMarkdown(fullResult());

  test("opens with its title and the answer", () => {
    expect(report).toMatch(/^# Why the sea rises and falls\n\nTides are caused mainly/);
  });

  test("links each citation to its source, and to its page, with no address in the sentence", () => {
    const $ = view(report);
    expect(
      $("p")
        .first()
        .find("a")
        .toArray()
        .map((link) => [$(link).text(), link.attribs.href]),
    ).toEqual([
      ["1", "https://ocean.example/tides"],
      ["2", "https://journal.example/tides.pdf"],
      ["2, p. 12", "https://journal.example/tides.pdf#page=12"],
      ["1", "https://ocean.example/tides"],
    ]);
    expect(report).toContain("A funnel-shaped coast [[7, read from an image]] |");
    expect(report).toContain("sum(a[1] * cos");
  });

  test("marks a doubtful claim where it stands, and lists it with the reason and the passage", () => {
    expect(report).toContain("Spring tides are about 40% higher than average [[4]]. *(⚠ seems contradicted)*");
    expect(section(report, "Doubtful claims")).toMatch(
      /40% higher.*The source gives 20%, not 40%.*> Spring tides are about 20%/s,
    );
    expect(section(report, "Doubtful claims")).not.toContain("Storms");
  });

  test("tells findings that several sources back from those with one", () => {
    expect(report.match(/\(◆ \d sources\)/g)).toEqual(["(◆ 3 sources)"]);
    expect(report).toContain("two or more independent sources: 1 · a single source: 7");
  });

  test("shows both sides of a conflict, and what was not found", () => {
    expect(section(report, "Where sources disagree")).toMatch(/16\.3 m\. \[\[2, p\. 3\]\].*21 m\. \[\[4\]\]/s);
    expect(section(report, "What could not be found")).toContain("rising seas");
  });

  test("keeps each source's number, with retracted ones apart and uncited ones only counted", () => {
    expect(section(report, "References")).toMatch(
      /\[\[4\]\].*quality: low \(promotional.*\[\[7\]\].*notebook coasts · read 2026-01-15.*Retracted work.*\[\[8, /s,
    );
    expect(report).toContain("**Read but not cited:** 1\n");
    expect(report).not.toContain("Tide tables for sailors");
  });

  test("says how it was made, and calls nothing verified", () => {
    expect(section(report, "About")).toMatch(
      /test-model.*words and figures only: 3.*medium.*as deep as was allowed.*paywall.*reading \$0\.0241/s,
    );
    expect(report).not.toMatch(/verif|analyst|extract|merge/i);
  });
});

test("the contents match the headings, also where they repeat", () => {
  const long = "Long enough to need contents. ".repeat(140);
  const body =
    "Yes [1].\n\n## Tides\n\nA [1].\n\n### References\n\nB [1].\n\n## `max_wal` & C++\n\nC [1].\n\n## 潮汐\n\nD [1].";
  const $ = view(renderMarkdown(resultOf(long + body)));
  const slugger = new GithubSlugger();
  const headings = $("h1, h2, h3")
    .toArray()
    .map((heading) => [heading.name, $(heading).text(), `#${slugger.slug($(heading).text())}`]);
  const contents = $('a[href^="#"]')
    .toArray()
    .map((link) => ["h2", $(link).text(), decodeURI(link.attribs.href)]);
  expect(contents).toEqual(headings.filter(([tag]) => tag === "h2"));
});

test("a short report has no contents and no empty parts", () => {
  const report = renderMarkdown(resultOf("Tides rise [1][9]."));
  expect(report.match(/^## .*/gm)).toEqual(["## References", "## About this report"]);
  expect(report).toContain("Tides rise [[1]].\n\n---");
  expect(report).toContain("with no AI model");
});

test("a model that never worked is announced before the answer", () => {
  const report = renderMarkdown(
    resultOf("Tides rise [1].", { manuscript: { writtenBy: "test-model", modelFailed: true } }),
  );
  expect(report).toMatch(/^# Tides\n\n> ⚠ \*\*The model gave no usable reply/);
  expect(report).toContain("**Written by:** a program that only quotes");
});

test("when most claims could not be checked, one notice says so", () => {
  const report = renderMarkdown(
    resultOf("Tides rise [1]. Tides fall [1].", { changes: { Tides: { verdict: "unchecked" } } }),
  );
  expect(report).toContain(ENGLISH_LABELS.mostlyUnchecked);
  expect(report).not.toContain("○");
});

test("an unknown price is unknown, never nothing", () => {
  const spend = { ...NO_USAGE, usd: null, inputTokens: 900, modelCalls: 1 };
  const report = renderMarkdown(resultOf("Tides rise [1].", { usage: { ...spend, byNode: { plan: spend } } }));
  expect(report).toContain("**Cost:** unknown (900 tokens)");
  expect(report).not.toContain("$");
});

test("the answer from memory is shown with its verdicts", () => {
  const answer = "The Moon pulls [1]. Wind causes tides.";
  const claims = claimsOf(answer, { Wind: { verdict: "unsupported", reason: "No source says so." } });
  expect(
    section(renderMarkdown(resultOf("Tides rise [1].", { comparison: { answer, claims } })), "The model's answer"),
  ).toContain("- The Moon pulls. [[1]]\n- Wind causes tides. *(⚠ unsupported: No source says so.)*");
});

test("a password in a source's address is not shown", () => {
  const sources = [source(1, { url: "https://ann:secret@site1.example/" })];
  expect(renderMarkdown(resultOf("Tides rise [1].", { sources }))).not.toContain("secret");
});

describe("fixed wording", () => {
  test.each(["de-AT", "fr", "es", "ja", "zh-CN", "vi"])("is built in for %s, with every placeholder", (language) => {
    const labels = labelsFor({ language });
    expect(hasLabels(language)).toBe(true);
    for (const [key, english] of Object.entries(ENGLISH_LABELS))
      expect(labels[key].match(/\{\w+\}/g)).toEqual(english.match(/\{\w+\}/g));
    const result = fullResult();
    result.manuscript.language = language;
    expect(renderMarkdown(result)).toContain(`## ${labels.references}`);
    expect(renderMarkdown(result)).not.toMatch(/References|Doubtful|Written by|quality|reading|extract|merge/);
  });

  test("a model's translation is used label by label, where it is fit", () => {
    const labels = { references: "Źródła", page: "strona", about: "<b>O</b>", cost: "x".repeat(500), extra: "?" };
    expect(hasLabels("pl")).toBe(false);
    expect(labelsFor({ language: "pl", labels })).toEqual({ ...ENGLISH_LABELS, references: "Źródła" });
  });
});

test("an audit gives each claim's verdict and passage, and a dead link as that", () => {
  const claims = claimsOf("Tides rise [1]. Seas boil [1]. Lakes stay.", {
    boil: {
      verdict: "contradicted",
      checkedBy: "rules",
      reason: "The source denies it.",
      evidence: [{ sourceId: 1, quote: "Seas do not boil." }],
    },
    Lakes: { verdict: "unchecked", checkedBy: null, reason: "Its link could not be read." },
  });
  const audit = renderAudit({
    claims,
    sources: [source(1)],
    skipped: [{ url: "https://dead.example/", reason: "Not found (404)." }],
  });

  expect(section(audit, "Doubtful claims")).toMatch(/Seas boil.*denies it.*> Seas do not boil/s);
  expect(section(audit, "Doubtful claims")).not.toContain("Lakes");
  expect(section(audit, "Links that could not be read")).toContain("`https://dead.example/`: Not found (404).");
  expect(section(audit, "Supported claims")).toMatch(/word for word.*> Tides rise/s);
  expect(audit).toContain("[1]: https://site1.example/page");
});

test("pages skipped for one reason share a line", () => {
  const skipped = [..."abcdef"].map((name) => ({ url: `file:///docs/${name}.md`, reason: "It is empty." }));
  expect(renderMarkdown(resultOf("Tides rise [1].", { skipped }))).toContain(
    "**Could not be read:** 6\n  - `a.md`, `b.md`, `c.md`, and 3 more: It is empty.\n",
  );
});

test("the end stays short however much was read, and says a shared quality once", () => {
  const ids = Array.from({ length: 60 }, (_, i) => i + 1);
  const own = { quality: 0.8, qualityReasons: ["your own file"] };
  const sources = ids.map((id) => source(id, id === 5 ? { quality: 0.2, qualityReasons: ["promotional"] } : own));
  const skipped = ids.map((id) => ({
    url: `https://a.example/${id}`,
    reason: id > 20 ? NOTHING_RELEVANT : `HTTP ${id}`,
  }));
  const body = ids.slice(0, 30).map((id) => `Tides rise [${id}].`);
  const report = renderMarkdown(resultOf(body.join(" "), { sources, skipped, warnings: ids.map(String) }));

  expect(report.match(/quality.*/gi)).toEqual([
    "Quality of these sources, unless noted: high",
    "quality: low (promotional)",
  ]);
  expect(report).toContain("**Could not be read:** 20\n");
  expect(section(report, "About").split("\n").length).toBeLessThan(25);
});
