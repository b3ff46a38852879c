import { expect, test } from "vitest";
import { check } from "./sources.js";

test.each([
  ["The port handled 1.2 million containers.", "In all, 1,200,000 containers were handled by the port."],
  ["The port handled 1.2 million containers.", "The port handled 1,234,567 containers."],
  ["The port handled over 300 ships.", "The port handled 312 ships."],
  ["The median wage is about $70,000.", "The median wage is $73,500."],
  ["The kiosk can display films all day.", "The kiosk can play films all day."],
  ["Packages must rotate their logs (§10.8).", "Packages must rotate their logs every 12 weeks."],
  ["The question should be asked only once (§3.9.1).", "The question should be asked only once."],
  ["Under section 6.5, scripts must be idempotent.", "Scripts must be idempotent."],
  ["Maintainer scripts must be idempotent (sections 6.2 and 6.5).", "Maintainer scripts must be idempotent."],
  ["The dam cost $5m.", "The dam cost 5 million dollars."],
  ["The dam cost between $5 million and $7 million.", "The dam cost $5 to 7 million."],
  ["Exports increased 12%.", "Exports rose by 12 percent."],
  ["The tunnel is 1.5 km long.", "The tunnel is 1,500 metres long."],
  ["The crew had twenty-one members.", "The crew had 21 members."],
  ["The bridge opened on May 17, 2024.", "The bridge opened on 17 May 2024."],
  ["The bridge opened in May 2024.", "The bridge opened on 2024-05-17."],
  ["The WHO approved the vaccine.", "The World Health Organization approved the vaccine."],
  ["The pump doesn't need oil.", "The pump does not need any oil."],
  ["Researchers measured the glacier's retreat.", "Scientists measured the retreat of the glacier."],
  ["Die Stadt hat 1,2 Millionen Einwohner.", "In der Stadt leben 1.200.000 Einwohner."],
  ["该市人口为120万。", "该市的人口为1,200,000。"],
  ["Lake Orva is 80 m deep.", "# Lake Orva\n\nFew swim here. It is 80 m deep."],
  ["Orva is 80 m deep.", "| Lake | Depth (m) |\n|---|---|\n| Orva | 80 |\n| Pell | 35 |"],
  [
    "Mira Holt founded the mill, which burned in 1902.",
    "Mira Holt founded the mill. Years passed. Trade was good. The mill burned in 1902.",
  ],
])("%j follows from %j", async (claim, page) => {
  expect(await check(claim, page)).toMatchObject({ verdict: "supported", checkedBy: "rules" });
});

test.each([
  [
    "The port handled 1.2 billion containers.",
    "The port handled 1.2 million containers.",
    "contradicted",
    "1.2 million",
  ],
  ["Section 230 shields hosts from suits.", "Section 512 shields hosts from suits.", "contradicted", "512"],
  ["In section 4, 12 pumps failed.", "In section 4, 15 pumps failed.", "contradicted", "15"],
  ["The port handled 310 ships.", "The port handled 312 ships.", "contradicted", "312"],
  ["The port handled under 300 ships.", "The port handled more than 300 ships.", "contradicted", "300"],
  ["The tunnel is 15 miles long.", "The tunnel is 15 km long.", "contradicted", "15 km"],
  ["The rate rose 2 percentage points.", "The rate rose 2%.", "contradicted", "2%"],
  ["The lake froze at 5 °C.", "The lake froze at -5 °C.", "contradicted", "-5"],
  ["The motor draws 12 amps at rest.", "The motor draws 12 volts at rest.", "partial", "volts"],
  ["The bug was fixed in 15.4.2.", "The bug was fixed in 15.4.1.", "contradicted", "15.4.1"],
  ["The bridge opened on 17 June 2024.", "The bridge opened on 17 May 2024.", "contradicted", "17 May 2024"],
  ["The bridge opened on 17 May 2024.", "The bridge opened in 2024.", "partial", "17 May 2024"],
  ["Exports fell by 12% last year.", "Exports rose by 12% last year.", "contradicted", "rose"],
  ["The pump needs oil.", "The pump does not need oil.", "contradicted", "negation"],
  ["Zinc is more reactive than tin.", "Tin is more reactive than zinc.", "contradicted", "other way round"],
  ["The drug prevents strokes.", "The drug may prevent strokes.", "partial", "reservation"],
  ["The mill was founded by Ana Ruiz.", "The mill was founded by Mira Holt.", "partial", "Mira"],
  ["Orva is the deepest lake in the county.", "Orva is a lake in the county.", "partial", "deepest"],
  ["Orva is 35 m deep.", "Orva is 80 m deep. Pell is 35 m deep.", "contradicted", "80 m"],
  ["Tea rose 7% and rice rose 5%.", "Tea rose 5% and rice rose 7%.", "contradicted", "%"],
  [
    "Coffee raises blood pressure.",
    "There is no evidence that daily coffee raises the blood pressure.",
    "contradicted",
    "negation",
  ],
  ["The result is inconsistent with theory.", "The result is consistent with theory.", "contradicted", "consistent"],
  ["Prices rose after the reform.", "Prices rose before the reform.", "partial", "before"],
  ["All sharks lay eggs.", "Many sharks lay eggs.", "partial", "many"],
  ["Pell freezes in winter.", "Orva freezes in winter. Pell lies to the south.", "partial", "Orva"],
  ["All patients recovered.", "Some patients recovered.", "partial", "some"],
  ["Larkspur 3.1 dropped the parser.", "Larkspur 3.10 dropped the parser.", "contradicted", "3.10"],
  ["Orva is the slowest ferry in the county.", "Orva is a ferry in the county.", "partial", "slowest"],
  ["Orva is the newest ferry in the county.", "Orva is a ferry in the county.", "partial", "newest"],
  ["The mill was run by Holt's husband until 1902.", "The mill was run by Holt's wife until 1902.", "partial", "wife"],
  ["Her son sold the mill.", "In 1902 her daughter sold the mill to a bank.", "partial", "daughter"],
  ["The judges disagreed with the plan.", "The judges agreed with the plan.", "contradicted", "agreed"],
  ["The median wage is $70,000.", "The median wage is $73,500.", "contradicted", "73,500"],
  ["Poor sleep causes weight gain.", "Poor sleep is associated with weight gain.", "partial", "associated"],
  ["Bees pollinate almond orchards.", "The ferry leaves at noon.", "unsupported", "No passage"],
])("%j against %j is %s, and the reason says why", async (claim, page, verdict, reason) => {
  expect(await check(claim, page)).toMatchObject({
    verdict,
    checkedBy: "rules",
    reason: expect.stringContaining(reason),
  });
});

test("a claim may draw on several sources, and shows a passage from each", async () => {
  const pages = ["Lake Orva is 80 m deep.", "The Pell reservoir supplies 40,000 homes."];
  const result = await check("Lake Orva is 80 m deep, while the Pell reservoir supplies 40,000 homes.", ...pages);
  expect(result.verdict).toBe("supported");
  expect(result.evidence.map(({ quote }) => quote).sort()).toEqual(pages);
});

test("the heading tells apart sentences that a manual repeats", async () => {
  const manual = "## wal_buffers\n\nThe default is 16 MB.\n\n## work_mem\n\nThe default is 4 MB.";
  expect(await check("The default of work_mem is 4 MB.", manual)).toMatchObject({
    verdict: "supported",
    evidence: [{ quote: "The default is 4 MB." }],
  });
  expect((await check("The default of work_mem is 16 MB.", manual)).verdict).not.toBe("supported");
});

test.each(["[", "1,", "not ", "`", "A. ", "May 1 ", "# a\n", "潮"])(
  "a page of nothing but %j is got through",
  async (piece) => {
    expect((await check("Not a May 1 tide 潮.", piece.repeat(20_000))).checkedBy).not.toBe("quote");
  },
);
