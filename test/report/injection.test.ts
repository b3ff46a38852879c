import { load } from "cheerio";
import fc from "fast-check";
import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import { cleanDraft } from "../../src/report/clean-draft.js";
import { escapeMarkdown } from "../../src/report/escape.js";
import { renderHtml } from "../../src/report/html/render-html.js";
import { ENGLISH_LABELS } from "../../src/report/labels.js";
import { renderMarkdown } from "../../src/report/markdown.js";
import { renderAudit } from "../../src/report/render-audit.js";
import { settleClaims } from "../../src/report/settle-claims.js";
import { splitClaims } from "../../src/report/split-claims.js";
import { claimsOf, resultOf, source } from "./sample.js";

const PIECES = [
  ..."`*_[]()<>!\\|#&:~\"'-=+.\n\r\t ",
  ...[
    "``",
    "```",
    "**",
    "\n\n",
    "\n> ",
    "\n- ",
    "\n1. ",
    "\n    ",
    "\n|-|-|\n",
    "---",
    "⸌0⸍",
    "\u001b[2J",
    "\u202e",
    "$&",
  ],
  ...["word", " Tides rise. ", "潮", "[1]", "[2]", "[14]", "[1]: ", "&lt;", "&#91;", "<!--", "-->", "](", "!["],
  ...[
    "https://bad.example/x",
    "www.bad.example",
    "javascript:go()",
    "[a](https://bad.example)",
    "![a](//bad.example/i)",
  ],
  ...[
    "<script>go()</script>",
    "<img src=x onerror=go()>",
    "</style>",
    "</title>",
    '" onfocus="go()',
    "<https://bad.example>",
  ],
];
const hostile = fc.array(fc.constantFrom(...PIECES), { maxLength: 14 }).map((pieces) => pieces.join(""));
const runs = (numRuns) => ({ seed: 7, numRuns });
const viewer = new MarkdownIt({ html: true, linkify: true });
viewer.linkify.set({ fuzzyLink: false, fuzzyEmail: false }).add("//", null);
const PROSE = "h1 h2 h3 h4 h5 h6 p a em strong code pre blockquote ul ol li hr table thead tbody tr th td";
const PAGE = `${PROSE} main header nav section footer div span dl dt dd i small progress details summary`;

function expectHarmless(html, tags) {
  const $ = load(html);
  for (const { name, attribs } of $("body *")) {
    expect(tags.split(" ")).toContain(name);
    expect(Object.keys(attribs).filter((attribute) => /^(on|src|style)/.test(attribute))).toEqual([]);
    if (name === "a") expect(attribs.href).toMatch(/^(#|https:\/\/site\d\.example\/)/);
  }
}

function hostileResult([body, a, b, c]) {
  const evidence = [{ sourceId: 1, quote: a }];
  const changes = { "": { verdict: "partial", reason: b, evidence } };
  const claims = claimsOf(body, changes);
  return resultOf(body, {
    changes,
    question: a,
    runId: c,
    manuscript: {
      title: b,
      writtenBy: c,
      language: `x${a}`,
      labels: Object.fromEntries(Object.keys(ENGLISH_LABELS).map((key) => [key, c])),
    },
    sources: [
      source(1, {
        url: `https://site1.example/${a}`,
        title: b,
        authors: [c],
        container: a,
        qualityReasons: [b],
        recalledFrom: c,
      }),
      source(2, { url: `javascript:${a}`, title: c, retracted: true }),
    ],
    conflicts: [{ kind: "fact", topic: c, sides: [...evidence, { sourceId: 2, quote: b, fromImage: true }] }],
    openQuestions: [a],
    warnings: [b],
    confidenceReasons: [c],
    skipped: [{ url: a, reason: b }],
    comparison: { answer: c, claims },
  });
}

const results = fc.tuple(hostile, hostile, hostile, hostile).map(hostileResult);

test("no text can put markup, an image or a link of its own into the Markdown", () => {
  fc.assert(
    fc.property(results, (result) => {
      const markdown = renderMarkdown(result) + renderAudit(result);
      expectHarmless(viewer.render(markdown), PROSE);
      expect(markdown).not.toMatch(/[^\P{Cc}\n\t]|\u202e/u);
    }),
    runs(200),
  );
});

test("nor into the page", () => {
  fc.assert(
    fc.property(results, (result) => expectHarmless(renderHtml(result), PAGE)),
    runs(150),
  );
});

test("a cleaned draft has no markup, no link and no dangling citation", () => {
  fc.assert(
    fc.property(hostile, fc.boolean(), (draft, cutShort) => {
      const { markdown } = cleanDraft(draft, { sourceIds: [1], cutShort });
      expectHarmless(viewer.render(markdown), PROSE.replace("h1 h2 ", ""));
      expect(splitClaims(markdown).flatMap(({ sourceIds }) => sourceIds.filter((id) => id !== 1))).toEqual([]);
    }),
    runs(1000),
  );
});

test("an escaped quote comes back exactly, citing only our source", () => {
  const quotes = hostile
    .filter((text) => !/[^\P{Cc}\s]|\u202e|\.\s*$/u.test(text))
    .map((text) => `${text.replaceAll(".", ",").replaceAll("!", "¡")} end`);
  fc.assert(
    fc.property(quotes, fc.constantFrom("> ", "- ", ""), (quote, prefix) => {
      const claims = splitClaims(`${prefix}${escapeMarkdown(quote)} [3]`);
      expect(claims.map(({ text, sourceIds }) => [text, sourceIds])).toEqual([
        [quote.replace(/\s+/g, " ").trim(), [3]],
      ]);
    }),
    runs(1000),
  );
});

test("settling a cleaned draft keeps the words of every claim at its span", () => {
  const wording = (text) => text.replace(/\[\d+\]|[^\p{L}]/gu, "");
  fc.assert(
    fc.property(hostile, fc.boolean(), (draft, strict) => {
      const body = cleanDraft(draft, { sourceIds: [1, 2] }).markdown;
      const settled = settleClaims(body, claimsOf(body, { word: { verdict: "partial" }, Tides: { sourceIds: [3] } }), {
        strict,
      });
      for (const { text, span } of settled.claims)
        expect(wording(settled.body.slice(span.start, span.end))).toBe(wording(text));
    }),
    runs(1000),
  );
});
