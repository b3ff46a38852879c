import { describe, expect, test } from "vitest";
import { AWKWARD, race } from "./samples.js";

const [JANUARY, MARCH] = ["2026-01-01T00:00:00.000Z", "2026-03-01T00:00:00.000Z"];
const MOON = "https://tides.example/moon";
const SEA = { owner: "ann", name: "sea" };

const pageOf = (markdown, accessedAt = JANUARY, url = MOON) => ({
  ...{ url, title: "Tides", accessedAt },
  ...{ format: "html", markdown, links: [] },
});
const claim = { text: "The Moon pulls.", verdict: "supported", checkedBy: "quote", evidence: [] };
const runOf = (runId, writtenAt = JANUARY) => ({
  runId,
  question: "Why?",
  writtenAt,
  subQuestions: [],
  notes: [],
  claims: [claim],
});
const contents = { pages: [pageOf("The Moon pulls. 潮汐")], runs: [runOf("later", MARCH), runOf("earlier")] };

export function memoryContract(emptyStore) {
  describe("a notebook", () => {
    test("holds once what is added many times at once, for its owner alone", async () => {
      const store = await emptyStore();
      const { notebooks } = store;

      await race(store, 4, (side) => side.notebooks.add(SEA, contents));

      expect(await notebooks.list("ann")).toMatchObject([{ name: "sea", runCount: 2, sourceCount: 1, claimCount: 2 }]);
      expect((await notebooks.runs(SEA)).map(({ runId }) => runId)).toEqual(["earlier", "later"]);
      expect(await notebooks.sources(SEA)).toMatchObject([{ source: { url: MOON }, imported: false }]);
      expect(await notebooks.text(SEA, MOON)).toMatchObject({ markdown: "The Moon pulls. 潮汐" });
      expect(await notebooks.findRun("ann", "later")).toEqual(runOf("later", MARCH));
      expect([await notebooks.list("bob"), await notebooks.findRun("bob", "later")]).toEqual([[], undefined]);
    });

    test("keeps the latest reading of a page, and any of its own over an imported one", async () => {
      const { notebooks } = await emptyStore();
      const textAfter = async (page) => {
        await notebooks.add(SEA, { pages: [page], runs: [] });
        return (await notebooks.text(SEA, MOON)).markdown;
      };
      await notebooks.create(SEA, { pages: [pageOf("Imported", MARCH)], runs: [] }, { imported: true });

      expect(await textAfter(pageOf("January"))).toBe("January");
      expect(await textAfter(pageOf("March", MARCH))).toBe("March");
      expect(await textAfter(pageOf("January"))).toBe("March");
    });

    test("knows which of its imported claims were marked wrong", async () => {
      const { notebooks } = await emptyStore();
      const marked = { ...claim, text: "The wind pulls.", wrong: true };
      const runs = [runOf("sound"), { ...runOf("flawed"), claims: [claim, marked] }];

      await notebooks.create(SEA, { pages: [], runs }, { imported: true });

      expect(await notebooks.markedClaims(SEA)).toEqual([marked]);
    });

    test("takes a page with odd text at a very long address", async () => {
      const { notebooks } = await emptyStore();
      const url = `${MOON}?${Array.from({ length: 3000 }, (_, i) => i * 7919).join("-")}`;

      await notebooks.add(SEA, { pages: [pageOf(AWKWARD, JANUARY, url)], runs: [] });

      expect((await notebooks.text(SEA, url)).markdown).toContain("潮汐 🌊");
    });

    test("gives its name to one caller, and its fork outlasts it", async () => {
      const store = await emptyStore();
      const { notebooks } = store;

      const made = await race(store, 4, (side) => side.notebooks.create(SEA, contents, { imported: true }));
      const forked = await race(store, 4, (side) => side.notebooks.fork(SEA, "copy"));
      await notebooks.delete(SEA);

      expect([made.filter(Boolean), forked.filter(Boolean)]).toEqual([[true], [true]]);
      expect(await notebooks.list("ann")).toMatchObject([{ name: "copy", runCount: 2, sourceCount: 1 }]);
      expect(await notebooks.sources(SEA)).toEqual([]);
    });
  });

  describe("feedback", () => {
    const report = { owner: "ann", runId: "run", writtenAt: JANUARY };
    const wrong = { text: AWKWARD, quotes: [] };

    test("counts once however often it is given, and can be withdrawn", async () => {
      const store = await emptyStore();
      const { feedback } = store;

      await race(store, 4, async (side) => {
        await side.feedback.addChecks(report, [{ domain: "a.example", supported: 3, unsupported: 1 }]);
        await side.feedback.rate(report, "good", ["a.example"]);
        await side.feedback.mark(report, 2, wrong, ["a.example"]);
      });

      expect(await feedback.of(report)).toEqual({ rating: "good", wrong: [2] });
      expect([await feedback.wrongClaims("ann"), await feedback.wrongClaims("bob")]).toEqual([[wrong], []]);
      expect(await feedback.tallies("ann")).toMatchObject([
        { domain: "a.example", runs: 1, supported: 3, unsupported: 1, ratedGood: 1, ratedBad: 0, markedWrong: 1 },
      ]);

      await feedback.rate(report, null, []);
      await feedback.mark(report, 2, null, []);
      expect(await feedback.of(report)).toEqual({ rating: null, wrong: [] });
    });

    test("forgets one domain's record or all of an owner's, and claims stay marked", async () => {
      const { feedback } = await emptyStore();
      await feedback.mark(report, 1, wrong, ["a.example", "b.example", "c.example"]);

      const counts = [
        await feedback.reset("bob"),
        await feedback.reset("ann", "a.example"),
        await feedback.reset("ann"),
      ];

      expect(counts).toEqual([0, 1, 2]);
      expect([await feedback.tallies("ann"), await feedback.wrongClaims("ann")]).toEqual([[], [wrong]]);
    });
  });
}
