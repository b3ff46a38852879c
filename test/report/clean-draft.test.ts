import { describe, expect, test } from "vitest";
import { cleanDraft } from "../../src/report/clean-draft.js";
import { escapeMarkdown } from "../../src/report/escape.js";

const clean = (draft, rules = {}) => cleanDraft(draft, { sourceIds: [1, 2, 3], ...rules }).markdown;

describe("citations", () => {
  test.each([
    ["[1, 2]", "[1][2]"],
    ["[1; 3]", "[1][3]"],
    ["[1-3]", "[1][2][3]"],
    ["[1–3]", "[1][2][3]"],
    ["[1], [2]", "[1][2]"],
    ["[2][2]", "[2]"],
    ["【2】", "[2]"],
    ["【2†source】", "[2]"],
    ["[Source 2]", "[2]"],
    ["[Sources 1 and 3]", "[1][3]"],
    ["(Source 2)", "[2]"],
    ["[^2]", "[2]"],
    ["[[2]]", "[2]"],
    ["[S2]", "[2]"],
    ["[2, p. 14]", "[2]"],
    ["[2](https://made.example/up)", "[2]"],
    ["[[2]](https://made.example/up)", "[2]"],
    ["<sup>[2]</sup>", "[2]"],
  ])("%s is understood", (written, expected) => {
    expect(clean(`Tides rise ${written}. They fall.`)).toBe(`Tides rise ${expected}. They fall.`);
  });

  test("a citation of a source that the writer was not given is removed, with a warning", () => {
    expect(cleanDraft("Tides rise [9]. They fall [2][9]. They turn [9] [1].", { sourceIds: [1, 2] })).toEqual({
      markdown: "Tides rise. They fall [2]. They turn [1].",
      warnings: [expect.stringContaining("9")],
    });
  });

  test("a range passes over gaps in the numbering without complaint", () => {
    expect(cleanDraft("Tides rise [2-5].", { sourceIds: [2, 5] })).toEqual({
      markdown: "Tides rise [2][5].",
      warnings: [],
    });
  });

  test("code, intervals and years are no citations", () => {
    const code = "Use `a[9]` here [1].\n\n```js\na[1] = b[9]; // https://code.example <b>\n```";
    expect(clean(code)).toBe(code);
    expect(clean("It lies in [0, 1] as of [2024] [1].")).toBe("It lies in \\[0, 1\\] as of \\[2024\\] [1].");
  });

  test("a quoted page's own marker is not taken for ours, even when we have such a source", () => {
    const quotes = ["The bay has the highest tides.[2] They reach 16 m.[14]"];
    expect(clean('"The bay has the highest tides.[2] They reach 16 m.[14]" [2]', { quotes })).toBe(
      '"The bay has the highest tides.\\[2\\] They reach 16 m.\\[14\\]" [2]',
    );
  });
});

describe("what a writer may not add", () => {
  test.each([
    ["See [the guide](https://made.example) for more [1].", "See the guide for more [1]."],
    ["See [the guide][g] [1].\n\n[g]: https://made.example", "See the guide [1]."],
    ["Tides rise (https://made.example/a_b) daily [1].", "Tides rise daily [1]."],
    ["Tides rise <https://made.example> at www.made.example [1].", "Tides rise at [1]."],
    ["Tides rise [1].\n\n![chart](https://made.example/c.png)", "Tides rise [1]."],
    ['Tides <img src="x" onerror="go()"><b>rise</b><script>go()</script> [1].', "Tides rise [1]."],
    ["<think>Let me see.</think>\n```markdown\nTides rise [1].\n```", "Tides rise [1]."],
  ])("%s", (draft, expected) => {
    expect(clean(draft)).toBe(expected);
  });

  test("angle brackets that are not HTML stay as words", () => {
    expect(clean("It returns List<String> [1].")).toBe("It returns List\\<String> [1].");
  });

  test("an address that a quote holds stays, but as no link", () => {
    const quotes = ["It listens on http://localhost:3000."];
    expect(clean("It listens on http://localhost:3000 [1].", { quotes })).toBe(
      "It listens on http\\://localhost:3000 [1].",
    );
  });

  test.each([
    "## References\n\n1. Tides, https://a.example\n2. Moon",
    "**Sources:**\n- [1] Tides\n- [2] Moon",
    "References:\n[1] Tides\n[2] Moon",
    "---\n\n[1] Tides, https://a.example\n[2] Moon, https://b.example",
    "[1]: https://a.example\n[2]: https://b.example",
    "[^1]: Tides of the world, 2020.",
    "### 参考文献\n\n[1] 潮汐",
  ])("its own list of references goes: %j", (references) => {
    expect(clean(`Tides rise [1][2].\n\n${references}`)).toBe("Tides rise [1][2].");
  });

  test("a section that is about sources is no list of references", () => {
    const draft = "### Sources\n\nMethane comes from wetlands [1].\n\n[2] gives a higher figure for rice fields.";
    expect(clean(draft)).toBe(draft);
  });

  test("headings go below the report's own", () => {
    expect(clean("# One\n\nA [1].\n\nTwo\n---\n\nB [1].")).toBe("### One\n\nA [1].\n\n### Two\n\nB [1].");
  });
});

describe("a draft that was cut short", () => {
  test.each([
    "Tides rise [1]. They also",
    "Tides rise [1]. They reach 3.",
    "Tides rise [1]. They fall [",
    "Tides rise [1].\n\n### Causes\n\nThere are three:\n\n- The Mo",
    "Tides rise [1].\n\nRun this:\n\n```sh\ntide --pl",
    "Tides rise [1].\n\n| Place | Range |\n| --- | --- |\n| Fundy | 1",
  ])("ends at its last whole sentence: %j", (draft) => {
    expect(clean(draft, { cutShort: true })).toBe("Tides rise [1].");
  });

  test("keeps its finished items and rows", () => {
    expect(clean("- Fundy [1]\n- Severn [2]\n- Ung", { cutShort: true })).toBe("- Fundy [1]\n- Severn [2]");
    const table = "| A | B |\n| --- | --- |\n| c | d [1] |";
    expect(clean(`${table}\n| e |`, { cutShort: true })).toBe(table);
    expect(clean("潮汐由月球引起[1]。太阳也", { cutShort: true })).toBe("潮汐由月球引起[1]。");
  });
});

test("a draft of escaped quotes passes unchanged", () => {
  const quote = escapeMarkdown("Set `a[1]` to *x* at https://a.example.[14] <b>max_wal_size</b> & more");
  const draft = `> ${quote} [1]\n\n- ${quote} [2]\n  - Nested [3]\n\n| A | B |\n| --- | --- |\n| \`a\\|b\` | c [1] |`;
  expect(cleanDraft(draft, { sourceIds: [1, 2, 3] })).toEqual({ markdown: draft, warnings: [] });
});
