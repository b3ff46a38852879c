import { describe, expect, test } from "vitest";
import { settleClaims } from "../../src/report/settle-claims.js";
import { splitClaims } from "../../src/report/split-claims.js";
import { claimsOf } from "./sample.js";

const split = (body) => splitClaims(body).map(({ text, sourceIds }) => [text, ...sourceIds]);
const spanned = (body, claims) => claims.map(({ span }) => body.slice(span.start, span.end));

describe("splitting", () => {
  test("each sentence has its own citations, before or after the full stop", () => {
    const body =
      "Dr. Lee saw **3.5 m** [1][2]. It fell. [3] It rose. It turned [1].\n\n> One is\n> here. Two is here. [2]";
    expect(split(body)).toEqual([
      ["Dr. Lee saw 3.5 m.", 1, 2],
      ["It fell.", 3],
      ["It rose."],
      ["It turned.", 1],
      ["One is here."],
      ["Two is here.", 2],
    ]);
    expect(spanned(body, splitClaims(body)).slice(0, 2)).toEqual(["Dr. Lee saw **3.5 m** [1][2].", "It fell. [3]"]);
  });

  test("a table row is one claim, with its header as context", () => {
    const body = "| Place | Range | Source |\n|---|--:|---|\n| Fundy | 16 m. Or so | [2] |";
    expect(splitClaims(body)).toMatchObject([
      { text: "Fundy | 16 m. Or so", sourceIds: [2], context: "Place | Range | Source" },
    ]);
  });

  test("Chinese sentences are split too", () => {
    expect(split("潮汐由月球引起[1]。太阳也有影响。[2]")).toEqual([
      ["潮汐由月球引起。", 1],
      ["太阳也有影响。", 2],
    ]);
  });

  test.each([
    "## Tides rise twice a day",
    "There are three causes:",
    "Why do tides rise?",
    "**Spring tides**",
    "```\nTides rise. [1]\n```",
    "Source: [1]",
    "The sources do not say how fast it flows.",
    "However, none of the sources covers lakes.",
    "It is unclear whether this holds for lakes.",
    "Only one source reports this [2].",
    "The sources do not say how fast it flows [1][2].",
    "Die Quellen nennen dazu keine Zahlen.",
  ])("%j is no claim", (body) => {
    expect(split(body)).toEqual([]);
  });

  test.each([
    "The sources agree that the range is 16 m.",
    "The sources of the Nile are in Rwanda.",
    "Evidence of tides was found on Europa.",
    "**Tides rise twice a day on most coasts.**",
    "There are three causes [1]:",
    "The sources do not give a range, but it is 16 m in Fundy [1].",
  ])("%j is a claim", (body) => {
    expect(split(body)).toHaveLength(1);
  });

  test("a bold label is not part of the claim after it", () => {
    expect(split("- **Speed.** It flows at 3 knots [1].")).toEqual([["It flows at 3 knots.", 1]]);
  });
});

describe("settling", () => {
  const doubtful = { verdict: "unsupported" };

  test("a citation that checking found is written in, and every span follows", () => {
    const body = "Tides rise. They fall [1].\n\n| A | B |\n| --- | --- |\n| Fundy | 16 m |";
    const claims = claimsOf(body, { rise: { sourceIds: [3] }, fall: { sourceIds: [1, 2] }, Fundy: { sourceIds: [2] } });
    const settled = settleClaims(body, claims, { strict: false });
    expect(spanned(settled.body, settled.claims)).toEqual(["Tides rise [3].", "They fall [1][2].", "Fundy | 16 m [2]"]);
  });

  test("a quotation is not broken up by the citation that already closes it", () => {
    const body = "> Tides rise. They fall. [1]";
    expect(settleClaims(body, claimsOf(body, { rise: { sourceIds: [1] } }), { strict: false }).body).toBe(body);
  });

  test("without strict, a doubtful claim stays as it was written", () => {
    const body = "Tides rise [1]. Wrong *thing* [2].";
    expect(settleClaims(body, claimsOf(body, { Wrong: doubtful }), { strict: false })).toMatchObject({
      body,
      removedClaims: [],
    });
  });

  test("strict removes doubtful claims, keeps unchecked ones, and leaves nothing empty", () => {
    const body = [
      "Tides rise [1]. Wrong one [2]. Gezeiten fallen [3].",
      "## List\n\nThe causes are:\n\n- Wrong two [1].\n- **Wind.** Wrong three [1].",
      "## Table\n\n### Ranges\n\n| A | B |\n| --- | --- |\n| Wrong | four [1] |",
      "## Mixed\n\n> Wrong five. [1]\n\n1. Wrong six [1].\n2. The Moon pulls [2].",
    ].join("\n\n");
    const settled = settleClaims(body, claimsOf(body, { Wrong: doubtful, Gezeiten: { verdict: "unchecked" } }), {
      strict: true,
    });

    expect(settled.body).toBe("Tides rise [1]. Gezeiten fallen [3].\n\n## Mixed\n\n1. The Moon pulls [2].");
    expect(spanned(settled.body, settled.claims)).toEqual([
      "Tides rise [1].",
      "Gezeiten fallen [3].",
      "The Moon pulls [2].",
    ]);
    expect(settled.removedClaims).toHaveLength(6);
  });
});
