import { expect, test } from "vitest";
import { describeStores } from "../support/stores.js";

const SEA = { owner: "ann", name: "sea" };
const URL = "https://tides.test/moon";
const at = (day) => `2026-01-0${day}T00:00:00.000Z`;
const page = (day) => ({
  url: URL,
  title: "Moon",
  accessedAt: at(day),
  format: "html",
  markdown: `Day ${day}`,
  links: [],
});
const claim = { text: "It pulls.", verdict: "supported", checkedBy: "quote", evidence: [], wrong: true };
const run = (day) => ({
  runId: `run-${day}`,
  question: "Why?",
  writtenAt: at(day),
  subQuestions: [],
  notes: [],
  claims: [claim],
});
const contents = (day) => ({ pages: [page(day)], runs: [run(day)] });

describeStores((open) => {
  test("runs that add to a notebook at once are each kept once, with the latest reading of a page", async () => {
    const { notebooks, twin } = await open();
    await Promise.all([2, 3, 1, 2].map((day, i) => (i % 2 ? notebooks : twin.notebooks).add(SEA, contents(day))));

    expect(await notebooks.runs(SEA)).toEqual([1, 2, 3].map((day) => ({ ...run(day), imported: false })));
    expect(await notebooks.text(SEA, `${URL}?utm_source=x`)).toMatchObject({ markdown: "Day 3" });
    expect(await notebooks.list("ann")).toMatchObject([{ name: "sea", runCount: 3, sourceCount: 1, claimCount: 3 }]);
    expect(await notebooks.findRun("ann", "run-2")).toEqual(run(2));
    expect(await notebooks.findRun("bob", "run-2")).toBeUndefined();
  });

  test("of two imports under one name one wins, and its fork outlives it", async () => {
    const { notebooks, twin } = await open();
    const imports = [notebooks, twin.notebooks].map((store) => store.create(SEA, contents(1), { imported: true }));
    expect((await Promise.all(imports)).toSorted()).toEqual([false, true]);

    await notebooks.fork(SEA, "copy");
    await notebooks.delete(SEA);

    const copy = { ...SEA, name: "copy" };
    expect(await notebooks.sources(copy)).toMatchObject([{ source: { url: URL }, imported: true }]);
    expect(await notebooks.markedClaims(copy)).toEqual([claim]);
    expect([await notebooks.sources(SEA), await notebooks.runs(SEA)]).toEqual([[], []]);
  });

  test("feedback and checks are tallied once, by owner and domain", async () => {
    const { feedback, twin } = await open();
    const report = { owner: "ann", runId: "run-1", writtenAt: at(1) };
    const wrong = { text: "It pulls.", quotes: [] };
    await Promise.all(
      [feedback, twin.feedback].flatMap((log) => [
        log.addChecks(report, [{ domain: "a.test", supported: 3, unsupported: 1 }]),
        log.rate(report, "good", ["a.test", "b.test"]),
        log.mark(report, 2, wrong, ["a.test"]),
      ]),
    );

    expect(await feedback.of(report)).toEqual({ rating: "good", wrong: [2] });
    expect([await feedback.reset("bob"), await feedback.reset("ann", "b.test")]).toEqual([0, 1]);
    expect(await feedback.tallies("ann")).toEqual([
      { domain: "a.test", runs: 1, supported: 3, unsupported: 1, ratedGood: 1, ratedBad: 0, markedWrong: 1 },
    ]);
    expect(await feedback.reset("ann")).toBe(1);
    expect(await feedback.wrongClaims("ann")).toEqual([wrong]);
  });
});
