import { describe, expect, test } from "vitest";
import { readPdf } from "../../../src/documents/pdf/read-pdf.js";
import { buildPdf } from "../../support/pdf.js";
import { prose } from "./markdown-of.js";

const read = async (...pages) => readPdf(await buildPdf(pages));

test.each([
  ["-6", 7, -4, "10^-6"],
  ["2.5", 7, -4, "10^2.5"],
  ["n", 7, -4, "10^n"],
  ["7", 10, -2.5, "10^7"],
  ["2", 7, 2, "10_2"],
  ["th", 7, -4, "10th"],
])("%s at size %d, moved by %d, does not fuse with the figure before it", async (script, size, shift, expected) => {
  const { markdown } = await read(({ text }) => {
    text("10", { x: 100 });
    text(script, { x: 111.2, y: 200 + shift, size });
    text("cells in all the wells", { x: 130 });
  });
  expect(markdown).toContain(`${expected} cells`);
});

test("bold made by overprinting part of a word, or each letter, repeats nothing", async () => {
  const { markdown } = await read(({ text }) => {
    text("Bill", { x: 100 });
    for (const shift of [0, 0.3, 0.6]) text("1100", { x: 113.5 + shift });
    for (const [at, digit] of [..."225"].entries()) {
      for (const shift of [0, 0.4]) text(digit, { x: 140 + 5.56 * at + shift, y: 200 + shift });
    }
  });
  expect(markdown).toContain("Bill1100 225");
});

test("columns under a header of two rows are named in full", async () => {
  const rows = [
    ["Port", "2023", "", "2024", ""],
    ["", "low", "high", "low", "high"],
    ["Kiel", "1", "2", "3", "4"],
    ["Hull", "5", "6", "7", "8"],
  ];
  const { markdown } = await read(({ table }) => table(rows, { ruled: true, columnWidth: 80 }));
  expect(markdown).toContain("Columns: Port; 2023 low; 2023 high; 2024 low; 2024 high");
});

describe("a table that goes on over pages", () => {
  const HEADER = ["Port", "Range", "Ships"];
  const records = (count, name) =>
    Array.from({ length: count }, (_, i) => [`${name} ${"ABCD"[i]}`, `${i}.5`, `10${i}`]);
  const page =
    (rows, ruled = false) =>
    ({ table }) =>
      table(rows, { ruled });
  const headersOf = ({ markdown }) => markdown.match(/^.*(?=\n\| ---)/gm);

  test.each([
    [4, false],
    [4, true],
    [1, false],
    [2, true],
  ])("keeps its header over %d more rows (ruled: %s)", async (count, ruled) => {
    const document = await read(
      page([HEADER, ...records(4, "Bay")], ruled),
      page(records(4, "Cove"), ruled),
      page(records(count, "Pier"), ruled),
    );
    expect(headersOf(document)).toEqual(Array(3).fill("| Port | Range | Ships |"));
    expect(document.markdown).toContain("| Pier A | 0.5 | 100 |");
  });

  test("lends it to no table that has one", async () => {
    const document = await read(
      page([HEADER, ...records(4, "Bay")]),
      page([["Port", "2023", "2024"], ...records(4, "Cove")]),
    );
    expect(headersOf(document)).toEqual(["| Port | Range | Ships |", "| Port | 2023 | 2024 |"]);
  });
});

test.each([
  ["Lee (2020) found that tides rise, doi:10.1000/x.", 300, undefined],
  ["The range doubled, as https://doi.org/10.1000/x shows.", 300, undefined],
  ["References\nLee A. Tides. Sea 7:1-9.\ndoi:10.1000/x", 500, undefined],
  ["Lee, A. (2020). Tides. Sea, 7(2).\nhttps://doi.org/10.1000/x", 500, undefined],
  ["1 Lee A, Tides, Sea 7, doi:10.1000/x", 750, undefined],
  ["DOI: 10.1000/x", 120, "10.1000/x"],
  ["Sea Letters 7 | https://doi.org/10.1000/x", 760, "10.1000/x"],
  ["Citation: Lee A, et al. (2020) Tides.\nhttps://doi.org/10.1000/x", 500, "10.1000/x"],
])("a first page with %j at %d has the DOI %s", async (lines, y, doi) => {
  const { metadata } = await read(({ text }) => {
    text(prose("Newton"), { width: 400 });
    text(lines, { y });
  });
  expect(metadata.doi).toBe(doi);
});

test.each([
  [{ y: 500, size: 60, angle: 45 }, "watermark"],
  [{ y: 40 }, "running header"],
])("a stamp at %j gives the status, as a %s", async (place) => {
  const page =
    (subject) =>
    ({ text }) => {
      text("SUPERSEDED", place);
      text(prose(subject), { width: 400 });
    };
  expect((await read(page("Newton"), page("Laplace"))).metadata.status).toBe("SUPERSEDED");
});
