import { describe, expect, test, vi } from "vitest";
import { checkClaims, type Judge, wasRemark } from "../../src/evidence/check-claims.js";
import { check, source } from "./sources.js";

const DEPTH = "Lake Orva is 80 m deep.";
const GERMAN = "Der Orva-See ist mit 80 m der tiefste See in der Gegend.";
const cites = (text: string, ...sourceIds: number[]) => ({ text, sourceIds });

describe("what cannot be checked", () => {
  test.each([GERMAN, "奥尔瓦湖深80米。"])("%j against an English source is unchecked", async (claim) => {
    expect(await check(claim, DEPTH)).toMatchObject({ verdict: "unchecked", checkedBy: null });
    const [uncited] = await checkClaims([cites(claim)], [source(DEPTH)]);
    expect(uncited.verdict).toBe("unchecked");
  });

  test("a claim whose source is missing is unchecked, unless another of its sources shows it", async () => {
    const claims = [cites(DEPTH, 9), cites(DEPTH, 1, 9), cites("Bees pollinate almonds.", 1, 9)];
    const checks = await checkClaims(claims, [source(DEPTH)]);
    expect(checks.map(({ verdict }) => verdict)).toEqual(["unchecked", "supported", "unchecked"]);
  });
});

test("a retracted source supports nothing, and no judge is shown it", async () => {
  const judge = vi.fn<Judge>();
  const checks = await checkClaims([cites(DEPTH, 1), cites(DEPTH)], [source(DEPTH, 1, { retracted: true })], { judge });
  expect(checks).toMatchObject([
    { verdict: "unsupported", reason: expect.stringContaining("retracted") },
    { verdict: "unsupported", sourceIds: [] },
  ]);
  expect(judge).not.toHaveBeenCalled();
});

test("an uncited claim gets the sources that support it, or is flagged", async () => {
  const sources = [source("The ferry leaves at noon."), source(DEPTH, 2)];
  const claims = [
    cites("The depth of Lake Orva is 80 metres."),
    cites("Lake Orva is 95 m deep."),
    cites("Bees pollinate almonds."),
  ];
  expect(await checkClaims(claims, sources)).toMatchObject([
    { verdict: "supported", sourceIds: [2], evidence: [{ sourceId: 2, quote: DEPTH }] },
    { verdict: "contradicted", sourceIds: [] },
    { verdict: "unsupported", sourceIds: [], evidence: [] },
  ]);
});

test("among hundreds of like sources, each uncited claim finds its own", async () => {
  const numbers = Array.from({ length: 300 }, (_, i) => i + 1);
  const sources = numbers.map((n) => source(`The gauge at station K${n} recorded ${n + 500} mm of rain.`, n));
  const picked = numbers.filter((n) => n % 10 === 0);
  const checks = await checkClaims(
    picked.map((n) => cites(`Station K${n} recorded ${n + 500} mm of rain.`)),
    sources,
  );
  expect(checks.map(({ sourceIds, consensus }) => [sourceIds, consensus])).toEqual(picked.map((n) => [[n], 1]));
});

test("a table row is checked with its header", async () => {
  const page = source("Orva has an area of 12 km². Orva has a depth of 80 m. Pell has a depth of 35 m.");
  const rows = ["Orva | 80 m", "Orva | 35 m"].map((text) => ({ ...cites(text, 1), context: "Lake | Depth" }));
  const [right, wrong] = await checkClaims(rows, [page]);
  expect(right).toMatchObject({ verdict: "supported", evidence: [{ quote: "Orva has a depth of 80 m." }] });
  expect(wrong.verdict).not.toBe("supported");
});

describe("consensus", () => {
  const article = `Divers came in June. ${DEPTH} They found a wreck.`;
  const consensusWith = async (page: string, url = "https://other.example/") => {
    const [{ consensus }] = await checkClaims([cites(DEPTH, 1)], [source(article), source(page, 2, { url })]);
    return consensus;
  };

  test("counts another site that agrees, cited or not", async () => {
    expect(await consensusWith("At 80 metres deep, Lake Orva never freezes.")).toBe(2);
    expect(await consensusWith(`Anglers love it. ${DEPTH} Pike abound.`)).toBe(2);
  });

  test("counts one site once", async () => {
    expect(await consensusWith("At 80 metres deep, Lake Orva is cold.", "https://blog.site1.example/")).toBe(1);
  });

  test("counts syndicated text once", async () => {
    expect(await consensusWith(`From our partners.\n\n${article}\n\nSubscribe for more.`)).toBe(1);
  });

  test("counts a sentence that local files repeat once", async () => {
    const files = [article, `Anglers love it. ${DEPTH} Pike abound.`].map((text, i) =>
      source(text, i + 1, { url: `file:///notes/${i}.pdf` }),
    );
    expect(await checkClaims([cites(DEPTH, 1)], files)).toMatchObject([{ consensus: 1 }]);
  });

  test("counts one work once where its formats match a claim with different sentences", async () => {
    const aside = "At 80 metres deep, Lake Orva never freezes.";
    const files = [aside, `${aside}\n\n${article}`].map((text, i) => source(text, i + 1, { url: `file:///${i}.pdf` }));
    expect(await checkClaims([cites(DEPTH, 2)], files)).toMatchObject([{ consensus: 1 }]);
  });

  test.each([
    ["md", 1],
    ["rst.txt", 1],
    ["pdf", 2],
  ])("counts two local %s files that agree as %i", async (extension, consensus) => {
    const files = [article, "At 80 metres deep, Lake Orva never freezes."].map((text, i) =>
      source(text, i + 1, { url: `file:///notes/${i}.${extension}` }),
    );
    expect(await checkClaims([cites(DEPTH, 1)], files)).toMatchObject([{ consensus }]);
  });

  test("does not count a site that disagrees", async () => {
    expect(await consensusWith("Lake Orva is 95 m deep.")).toBe(1);
  });
});

describe("with a judge", () => {
  const page = source(`The ferry leaves at noon.\n\n${DEPTH}`);
  const paraphrase = cites("Orva plunges to 80 m.", 1);
  const ruling = (quote: string, sourceId = 1) => ({ verdict: "supported" as const, sourceId, quote, reason: "Same." });

  test("every claim is judged, even an exact quote, and one left unjudged keeps the rules' verdict", async () => {
    const judge = vi.fn<Judge>(async () => [undefined, ruling("lake Orva is 80 m deep"), undefined]);
    const checks = await checkClaims([cites(DEPTH, 1), paraphrase, cites("Lake Orva is 95 m deep.", 1)], [page], {
      judge,
    });
    expect(judge.mock.calls[0][0].map(({ claim }) => claim)).toEqual([
      DEPTH,
      paraphrase.text,
      "Lake Orva is 95 m deep.",
    ]);
    expect(judge.mock.calls[0][0][2].caution).toMatch(/95.*80|80.*95/);
    expect(checks).toMatchObject([
      { checkedBy: "quote" },
      { verdict: "supported", checkedBy: "model", evidence: [{ quote: DEPTH }], consensus: 1 },
      { verdict: "contradicted", checkedBy: "rules" },
    ]);
  });

  test("with no writer, the judge sees the source's status, the heading and the next sentence", async () => {
    const judge = vi.fn<Judge>(async () => []);
    const text = `Status: draft\n\n## Tales\n\nLocals agree. ${DEPTH} Divers laugh at that.`;

    await checkClaims([cites(DEPTH, 1)], [source(text)], { judge });

    expect(judge.mock.calls[0][0][0].passages[0].text).toMatch(/Tales.*draft.*agree.*80 m.*Divers laugh/s);
  });

  test("where the writer's passage ends on the quoted sentence, the judge sees the next one too", async () => {
    const judge = vi.fn<Judge>(async () => []);
    const claim = { ...cites(DEPTH, 1), passages: [{ sourceId: 1, text: DEPTH, context: "Lakes" }] };

    await checkClaims([claim], [source(`${DEPTH}\n\nDivers laugh at that.`)], { judge });

    expect(JSON.stringify(judge.mock.calls[0][0][0].passages)).toContain("Divers laugh");
  });

  test("a row that rests on several passages is judged by all that its writer cited", async () => {
    const judge = vi.fn<Judge>(async () => []);
    const texts = [DEPTH, "Nobody is charged a fare.", "Ice closes the lake from January."];
    const passages = texts.map((text) => ({ sourceId: 1, text, context: "Orva" }));
    const row = { ...cites("Orva | 80 m | Free | Frozen", 1), context: "Lake | Depth | Ferry | Winter", passages };

    await checkClaims([row], [source(texts.join(`\n\n${"Orva is a lake with a ferry. ".repeat(99)}\n\n`))], { judge });

    expect(judge.mock.calls[0][0][0].passages.map(({ text }) => text)).toEqual(texts.map((text) => `(Orva)\n${text}`));
  });

  test("with no writer, a claim is flagged only after the judge has seen more of the source", async () => {
    const filler = Array.from({ length: 300 }, (_, i) => `The Orva ferry had visitor number ${i + 100}.`).join(" ");
    const hidden = "Nobody is charged a fare.";
    const judge = vi.fn<Judge>(async (items) =>
      items.map(({ passages }) =>
        JSON.stringify(passages).includes(hidden)
          ? ruling(hidden)
          : { ...ruling(""), verdict: "partial", reason: "Nothing on a fare." },
      ),
    );

    const [check] = await checkClaims([cites("The Orva ferry is free.", 1)], [source(`${filler}\n\n${hidden}`)], {
      judge,
    });

    expect(judge).toHaveBeenCalledTimes(2);
    expect(check).toMatchObject({ verdict: "supported", evidence: [{ quote: hidden }] });
  });

  test("a source that the judge has seen whole is not shown again", async () => {
    const judge = vi.fn<Judge>(async () => [{ ...ruling(""), verdict: "partial" }]);
    await checkClaims([paraphrase], [page], { judge });
    expect(judge).toHaveBeenCalledOnce();
  });

  test("an invented quote or source gives way to the best passage", async () => {
    const [{ evidence }] = await checkClaims([paraphrase], [page], {
      judge: async () => [ruling("Orva is bottomless.", 7)],
    });
    expect(evidence).toEqual([{ sourceId: 1, quote: DEPTH }]);
  });

  test("passages stay small however long the source is", async () => {
    const judge = vi.fn<Judge>(async () => []);
    const long = Array.from({ length: 2000 }, (_, i) => `Orva had visitor number ${i + 100}.`).join(" ");
    await checkClaims([paraphrase], [source(`${long} ${DEPTH}`)], { judge });
    const shown = judge.mock.calls[0][0][0].passages.map(({ text }) => text).join("\n");
    expect(shown).toContain(DEPTH);
    expect(shown.length).toBeLessThan(2000);
  });

  test("the judge is shown the place that the writer's note quotes, though others share more words", async () => {
    const quote = "Nobody swims there before July.";
    const decoys = Array.from({ length: 9 }, (_, i) => `The bathing season of lake ${i + 20} opens late.`);
    const hints = [{ quote, statement: "Orva's bathing season opens late." }];
    const sources = [source([...decoys, "## Orva", quote].join("\n\n"), 1, { hints })];
    const judge = vi.fn<Judge>(async () => []);

    await checkClaims([cites("The bathing season opens late.", 1)], sources, { judge });

    expect(judge.mock.calls[0][0][0].passages[0].text).toContain(quote);
  });

  test("a row comes with its columns' names, and a sentence that points back with the one before", async () => {
    const judge = vi.fn<Judge>(async () => []);
    const row = { ...cites("Orva | 81 m", 1), context: "Lake | Depth" };

    await checkClaims([row, cites(DEPTH, 1), { ...cites("It never freezes.", 1), after: DEPTH }], [page], { judge });

    expect(judge.mock.calls[0][0].map(({ claim }) => claim)).toEqual([
      "Lake: Orva; Depth: 81 m",
      DEPTH,
      `It never freezes. (It follows: "${DEPTH}")`,
    ]);
  });

  test("a claim that the judge supports from two sources has a passage from each", async () => {
    const cold = "Orva is cold all year.";
    const sources = [page, source(cold, 2, { hints: [{ quote: cold, statement: cold }] })];

    const [{ evidence }] = await checkClaims([cites("Orva is both deep and cold.", 1, 2)], sources, {
      judge: async () => [ruling(DEPTH)],
    });

    expect(evidence).toEqual([
      { sourceId: 1, quote: DEPTH },
      { sourceId: 2, quote: cold },
    ]);
  });

  test("only a sentence without a citation can pass as a remark", async () => {
    const judge = async (items) => items.map(() => ({ ...ruling(""), verdict: "remark" }));
    const claims = [cites("Lake Orva is a deep subject."), cites("Lake Orva is 95 m deep.", 1)];

    const checks = await checkClaims(claims, [page], { judge });

    expect(checks.map(wasRemark)).toEqual([true, false]);
    expect(checks[1].verdict).toBe("contradicted");
  });

  test("across languages the judge is shown the source's hints, and its verdict gives the citation", async () => {
    const hint = "At 4 °C the water is too cold for swimming.";
    const sources = [
      source(`${"It is a place of the hills. ".repeat(50)}${hint}`, 1, { hints: [{ quote: hint, statement: hint }] }),
    ];
    const judge = vi.fn<Judge>(async (items) => items.map(() => ruling(hint)));
    const claim = "Das Wasser ist mit 4 °C zu kalt für das Baden.";
    const checks = await checkClaims([cites(claim, 1), cites(claim)], sources, { judge });
    expect(judge.mock.calls[0][0][0].passages[0]).toEqual({ sourceId: 1, text: hint });
    expect(checks).toMatchObject(
      [0, 1].map(() => ({ verdict: "supported", sourceIds: [1], evidence: [{ quote: hint }] })),
    );
  });
});
