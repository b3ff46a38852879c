import fc from "fast-check";
import { expect, test } from "vitest";
import { checkClaims } from "../../src/evidence/check-claims.js";
import { source } from "./sources.js";

// Each {slot} holds its kind, the true wording, and wrong ones. A number or year with no wrong ones is shifted at random.
const PAGES = [
  [
    "The {name:Varn|Tessel|Orva} ferry {negation:carried|never carried} {number:48,200} passengers in {date:2019}.",
    "Engineers led by {name:Ilse Brandt|Tomas Reyk|Ilse Kovac} {negation:finished|did not finish} the {number:14} {unit:km|miles|m} tunnel on {date:3 March 1988|3 April 1988|9 March 1988|3 March 1989}.",
    "Lake {name:Orva|Pell|Varn} {negation:is|is not} {number:83} {unit:metres|feet|kilometres} deep at its centre.",
    "In {date:2021}, {name:Norhaven|Eastwick} {negation:spent|didn't spend} {unit:$|€|£}{number:4.6} {unit:million|billion} on flood walls.",
    "The harbour crane, built by {name:Tomas Reyk|Ilse Brandt|Karl Voss}, {negation:can|cannot} lift {number:120} {unit:tonnes|kg|pounds}.",
    "Rainfall in {name:Tessel|Norhaven|Lisbon} {negation:rose|has not risen} by {number:17}{unit:%| mm| percentage points} between {date:1990} and 2020.",
  ],
  [
    "A trial at {name:Keswick|Dunmore} Hospital gave {number:312} adults {number:75} {unit:mg|g|ml} of the drug each morning.",
    "The vaccine {negation:does not protect|protects|does protect} infants younger than {number:6} {unit:months|weeks|years}.",
    "{name:Quillbase|Redstore} {negation:keeps|no longer keeps} up to {number:64} {unit:MB|GB|kB} of pages in memory.",
    "Version {number:3.2.1|3.2.4|4.0.1} of {name:Larkspur|Quillbase} {negation:was|was not} released in {date:October 2023|August 2023|October 2022}.",
    "The probe {negation:sent no|sent} signal for {number:eleven|twelve|nine} {unit:days|hours} after passing {name:Neptune|Saturn}.",
    "{name:Amara Diallo|Lena Fischer} {negation:won|never won} the coastal marathon in {date:2016} with a lead of {number:41} {unit:seconds|minutes}.",
  ],
  [
    "Die Brücke bei {name:Altdorf|Neuburg} ist {negation:|nicht }{number:740} {unit:Meter|Kilometer} lang.",
    "Am {date:12. Mai 1974|12. Juni 1974|21. Mai 1974} eröffnete {name:Greta Lindner|Paul Sommer} das Museum{negation:| nicht}.",
    "Das Werk in {name:Kassel|Bremen|Altdorf} hat im Jahr {date:2018} {negation:|nicht }{number:2,4|3,1|24} {unit:Millionen|Milliarden} Flaschen abgefüllt.",
    "Der Speicher der Stadt {name:Lindau|Passau} braucht {negation:keine|eine} Pumpe und fasst {number:900} {unit:Liter|Tonnen}.",
  ],
  [
    "{name:青川|白河}大桥全长{number:1280}{unit:米|公里}，于{date:2009}年{negation:|没有}通车。",
    "{name:李明|王芳}在{date:2015年6月|2015年9月|2016年6月}{negation:|没有}创办了这家造船厂。",
    "{name:南岭|北原}县的茶叶产量{negation:|未}达到{number:35}{unit:万|亿}吨。",
  ],
  [
    "{name:松原|高山}ダムの高さは{number:156}{unit:メートル|キロメートル}で{negation:ある|はない}。",
    "{name:田中|佐藤}教授は{date:1998}年に新しい彗星を発見{negation:した|しなかった}。",
  ],
];

const SLOT = /\{(\w+):([^}]*)\}/g;
const truthOf = (template: string) => template.replace(SLOT, (_, __, choices) => choices.split("|")[0]);
const sources = PAGES.map((templates, i) => source(templates.map(truthOf).join(" "), i + 1));
const sentences = PAGES.flatMap((templates, i) => templates.map((template) => ({ template, id: i + 1 })));

function corrupt(template: string, slot: RegExpExecArray, dice: number) {
  const [truth, ...wrong] = slot[2].split("|");
  const shifted = () => String(Number(truth.replace(",", "")) + 1 + (dice % 9));
  const replacement = wrong.length > 0 ? wrong[dice % wrong.length] : shifted();
  return truthOf(template.slice(0, slot.index) + replacement + template.slice(slot.index + slot[0].length));
}

async function accepted(claims: { text: string; sourceIds: number[] }[]) {
  const checks = await checkClaims(claims, sources);
  return claims.filter((_, i) => checks[i].verdict === "supported").map(({ text }) => text);
}

test.each(["number", "unit", "date", "name", "negation"])(
  "at least 19 in 20 sentences with a wrong %s are flagged",
  async (kind) => {
    const slots = sentences.flatMap((sentence) =>
      [...sentence.template.matchAll(SLOT)].filter((slot) => slot[1] === kind).map((slot) => ({ ...sentence, slot })),
    );
    const draws = fc.sample(fc.tuple(fc.constantFrom(...slots), fc.nat()), { seed: 4, numRuns: 200, unbiased: true });
    const claims = draws.map(([{ template, slot, id }, dice]) => ({
      text: corrupt(template, slot, dice),
      sourceIds: [id],
    }));
    const missed = await accepted(claims);
    expect(missed.length, [...new Set(missed)].join("\n")).toBeLessThanOrEqual(claims.length * 0.05);
  },
);

test("a true sentence that cites the wrong source is flagged", async () => {
  const claims = sentences.flatMap(({ template, id }) =>
    sources.filter((other) => other.id !== id).map((other) => ({ text: truthOf(template), sourceIds: [other.id] })),
  );
  expect(await accepted(claims)).toEqual([]);
});

test("no exact quote is flagged, with or without its citation", async () => {
  const claims = sentences.flatMap(({ template, id }) =>
    [[id], []].map((sourceIds) => ({ text: truthOf(template), sourceIds })),
  );
  const checks = await checkClaims(claims, sources);
  expect(checks.map(({ verdict, checkedBy }) => `${verdict} by ${checkedBy}`)).toEqual(
    claims.map(() => "supported by quote"),
  );
});
