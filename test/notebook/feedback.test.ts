import { describe, expect, test } from "vitest";
import { weighRecord } from "../../src/evidence/domain-record.js";
import { wrongnessTest } from "../../src/evidence/wrong-claims.js";
import { setupFrom } from "../../src/graph/runtime/options.js";
import { domainRecords, feedbackOn, giveFeedback, resetDomainRecords } from "../../src/operations/feedback.js";
import { exportNotebook, forkNotebook, importNotebook, recall } from "../../src/operations/notebooks.js";
import { openStore } from "../../src/store/store.js";
import { serveModel } from "../support/model.js";
import { freshHome } from "../support/services.js";
import { article } from "../support/web.js";
import { CAUSES, MOON, numberOf, openWorld, PAGES, quotesOf } from "./world.js";

const ONE_PAGE = { "/moon": PAGES["/moon"] };

describe("a wrong claim", () => {
  test("is never recalled, by a run, a fork or whoever imports the notebook, until the mark is taken off", async () => {
    await using world = await openWorld();
    const first = await world.ask(CAUSES);
    const wrong = [numberOf(first, MOON)];
    await forkNotebook("sea", "copy", world.setup);

    await giveFeedback(first.runId, { wrong }, world.setup);

    const other = setupFrom({ home: freshHome() });
    await importNotebook(await exportNotebook("sea", world.setup), other);
    const recalled = [
      await recall("sea", CAUSES, world.setup),
      await recall("copy", CAUSES, world.setup),
      await recall("sea", CAUSES, other),
      await world.ask(CAUSES),
      await world.ask(CAUSES, { home: other.settings.home }),
    ];
    for (const found of recalled) {
      expect(JSON.stringify(found)).toContain("inertia");
      expect(JSON.stringify(found)).not.toContain("gravity");
    }
    await giveFeedback(first.runId, { unmark: wrong }, world.setup);
    expect(quotesOf(await world.ask(CAUSES))).toContain(MOON);
  });

  test("can be marked after its run was pruned, and its question is then searched for again", async () => {
    await using world = await openWorld({ pages: { "/moon": article("The Moon and the sea", MOON) } });
    const first = await world.ask(CAUSES);
    await (await openStore(world.setup.settings)).deleteRuns([first.runId]);

    await giveFeedback(first.runId, { wrong: [numberOf(first, MOON)] }, world.setup);

    const run = await world.ask(CAUSES);
    expect(run.searches).toContain(CAUSES);
    expect(run.skipped).toMatchObject([{ reason: "What it says on the question was marked wrong." }]);
  });

  test("that its source never made leaves the source's passage in use", async () => {
    const section = "Ocean tides are not caused by the gravity of the Moon [1].";
    const judge = { rulings: [{ claim: 1, passage: 1, quote: MOON, verdict: "contradicted", reason: "Negated." }] };
    await using model = await serveModel({ section, judge, frame: { answer: section, conclusion: "" } });
    await using world = await openWorld({ pages: ONE_PAGE, model });
    const { runId, claims } = await world.ask(CAUSES);
    expect(claims).toMatchObject([{ verdict: "contradicted", evidence: [{ quote: MOON }] }]);

    await giveFeedback(runId, { wrong: [1] }, world.setup);

    expect(await recall("sea", CAUSES, world.setup)).toMatchObject({ claims: [], quotes: [{ quote: MOON }] });
    expect(await domainRecords(world.setup)).toMatchObject([{ supported: 0, unsupported: 1, markedWrong: 0 }]);
  });

  test.each([
    ["The range is 16 metres in the bay.", "“the range is 16 metres in the bay”, she said", true],
    ["The range is 16 metres in the bay.", "The range is 160 metres in the bay.", false],
    ["The range is 16 metres in the bay.", "The range is not 16 metres in the bay.", false],
    ["Yes.", "Yes, the range is 16 metres.", false],
    ["潮汐は主に月の引力によって起こる。", "研究によると、潮汐は主に月の引力によって起こる。", true],
  ])("%s bars %s: %s", (text, other, isBarred) => {
    expect(wrongnessTest([{ text, quotes: [] }])(other)).toBe(isBarred);
  });
});

test("ratings and checks move a domain's quality gradually, and a reset takes it back to its start", async () => {
  await using world = await openWorld({ pages: ONE_PAGE });
  const runs = [];
  const quality = async () => {
    runs.push(await world.ask(CAUSES, { notebook: undefined }));
    return runs.at(-1).sources[0].quality;
  };

  const [start, afterOne] = [await quality(), await quality()];
  expect(afterOne).toBeGreaterThan(start);
  expect(afterOne).toBeLessThan(start + 0.1);

  for (const { runId } of runs) await giveFeedback(runId, { rating: "bad", wrong: [1] }, world.setup);
  expect(await quality()).toBeLessThan(start);
  expect(runs.at(-1).sources[0].qualityReasons).toContain("this domain's record: 2 good, 6 bad");

  expect(await resetDomainRecords(world.setup, "example.org")).toBe(0);
  expect(await resetDomainRecords(world.setup, world.web.url("/moon"))).toBe(1);
  expect(await quality()).toBe(start);
  expect((await feedbackOn(runs[0].runId, world.setup)).claims[0].wrong).toBe(true);
});

test("being cited often cannot outweigh a few bad ratings", () => {
  const tally = {
    domain: "a.test",
    runs: 900,
    supported: 9000,
    unsupported: 0,
    ratedGood: 0,
    ratedBad: 0,
    markedWrong: 0,
  };
  expect(weighRecord(tally).score).toBe(0.67);
  expect(weighRecord({ ...tally, ratedBad: 6 }).score).toBeLessThan(0.5);
});

test("feedback given again counts once, a new rating replaces the old, and a faulty call changes nothing", async () => {
  await using world = await openWorld({ pages: ONE_PAGE });
  const { runId } = await world.ask(CAUSES);
  const give = (feedback) => giveFeedback(runId, feedback, world.setup);

  await Promise.all([give({ rating: "good", wrong: [1, 1] }), give({ rating: "good", wrong: [1] })]);
  await give({ rating: "bad" });
  await expect(give({ rating: "good", wrong: [99] })).rejects.toThrow(/no claim 99/);
  await expect(give({ wrong: [1], unmark: [1] })).rejects.toThrow(/both/);
  expect(await domainRecords(world.setup)).toMatchObject([{ ratedGood: 0, ratedBad: 1, markedWrong: 1 }]);

  expect(await give({ rating: null, unmark: [1] })).toMatchObject({ rating: null });
  expect(await domainRecords(world.setup)).toMatchObject([{ runs: 1, ratedBad: 0, markedWrong: 0 }]);
});

test("a new run under a pruned run's id inherits none of its feedback", async () => {
  await using world = await openWorld({ pages: ONE_PAGE });
  await world.ask(CAUSES, { runId: "mine" });
  await giveFeedback("mine", { rating: "bad" }, world.setup);
  await (await openStore(world.setup.settings)).deleteRuns(["mine"]);

  await world.ask(CAUSES, { runId: "mine" });

  expect(await feedbackOn("mine", world.setup)).toMatchObject({ rating: null });
  expect(await domainRecords(world.setup)).toMatchObject([{ runs: 2, ratedBad: 1 }]);
});
