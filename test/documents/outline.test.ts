import { expect, test } from "vitest";
import { outlineOf, sectionOf } from "../../src/documents/outline.js";

const INSTALL = "## 1. Install\n\n```\n# not a heading\n```\n\n### Linux\n\nUse apt.\n\n";
const REMOVE = "## 2. Remove\n\n### Linux\n\nPurge it.";
const PAGE = `# Guide\n\n${INSTALL}${REMOVE}`;

test("an outline gives each heading with the size of all below it", () => {
  expect(outlineOf(PAGE).filter(({ level }) => level < 3)).toEqual([
    { level: 1, title: "Guide", characters: PAGE.length },
    { level: 2, title: "1. Install", characters: INSTALL.length },
    { level: 2, title: "2. Remove", characters: REMOVE.length },
  ]);
});

test.each(["1. Install", "install", "#install"])("the section %j comes with its subsections", (name) => {
  expect(sectionOf(PAGE, name)).toBe(INSTALL.trim());
});

test("a path picks one of several equal headings", () => {
  expect(sectionOf(PAGE, "Remove > Linux")).toBe("### Linux\n\nPurge it.");
});

test("a section keeps its page number", () => {
  expect(sectionOf("<!-- page 4 -->\n\nText.\n\n# End\n\nDone.", "End")).toBe("<!-- page 4 -->\n\n# End\n\nDone.");
});

test("a missing section names the nearest headings", () => {
  expect(() => sectionOf(PAGE, "Remov")).toThrow('No section is called "Remov". The nearest are "2. Remove"');
  expect(() => sectionOf("Text.", "")).toThrow("has no headings");
});
