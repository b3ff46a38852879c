import { expect, test } from "vitest";
import { checkClaims } from "../../src/evidence/check-claims.js";
import { check, source } from "./sources.js";

const MYTH = "Cold weather causes colds.";
const FACT = "Viruses spread in closed rooms.";

test.each([
  ["under a heading", `## Myth\n\n${MYTH}\n\n## Fact\n\n${FACT}`],
  ["under a numbered heading", `### Misconception 3\n\n${MYTH}\n\nIn fact, ${FACT}`],
  ["after its label", `**Myth:** ${MYTH}\n\n**Fact:** ${FACT}`],
  ["below its label", `**False claim**\n\n${MYTH}\n\n**Reality**\n\n${FACT}`],
  ["in a heading", `## Myth #2: ${MYTH}\n\n${FACT}`],
  ["as a heading below another", `# Five myths about winter\n\n## ${MYTH}\n\n${FACT}`],
  ["in a list of false statements", `These statements are false:\n\n- Bats are blind.\n- ${MYTH}\n\n${FACT}`],
  ["in a list that is denied", `None of the following is true:\n\n1. ${MYTH}\n\n${FACT}`],
  ["in a list under a heading", `## Common misconceptions about health\n\n- ${MYTH} ${FACT}`],
  ["in a column of myths", `| Myth | Fact |\n|-|-|\n| ${MYTH} | ${FACT} |`],
  ["in a row that answers it", `| Myth | Fact |\n|-|-|\n| ${MYTH} | It does not. |\n\n${FACT}`],
  ["beside a verdict", `| Claim | Verdict |\n|-|-|\n| ${MYTH} | False |\n| ${FACT} | True |`],
  ["before its denial", `${MYTH} This is not true. ${FACT}`],
  ["before one word", `${MYTH} Wrong! ${FACT}`],
  ["before a verdict", `Claim: ${MYTH}\n\nVerdict: False\n\n${FACT}`],
  ["before its debunking", `${MYTH} That idea has long been debunked by doctors. ${FACT}`],
  ["before a short no", `${MYTH} It does not. ${FACT}`],
  ["before its negation", `${MYTH} In fact, the weather does not cause them. ${FACT}`],
  ["before a lack of evidence", `${MYTH} There is no evidence for this claim. ${FACT}`],
  ["after it is announced", `Here is a common myth. ${MYTH} In fact, ${FACT}`],
  ["in the contents too", `- ${MYTH}\n\n## Myth\n\n${MYTH}\n\n## Fact\n\n${FACT}`],
])("a sentence that the page disowns %s is not supported, and the truth beside it is", async (_, page) => {
  expect(await check(MYTH, page)).toMatchObject({ verdict: "contradicted", checkedBy: "rules" });
  expect((await check("Colds are caused by cold weather.", page)).verdict).not.toBe("supported");
  const [uncited] = await checkClaims([{ text: MYTH, sourceIds: [] }], [source(page)]);
  expect(uncited.verdict).not.toBe("supported");
  expect((await check(FACT, page)).verdict).toBe("supported");
});

test.each([
  ["Fledermäuse sind blind.", "## Mythos\n\nFledermäuse sind blind."],
  ["Fledermäuse sind blind.", "Fledermäuse sind blind. Das stimmt nicht."],
  ["蝙蝠是瞎子。", "谣言：蝙蝠是瞎子。"],
])("%j is disowned in %j", async (claim, page) => {
  expect((await check(claim, page)).verdict).toBe("contradicted");
});

test.each([
  `## False positives\n\n${FACT}`,
  `## Myths and facts\n\n${FACT}`,
  `# Ten myths about winter\n\n${FACT}`,
  `${FACT} This is false by default.`,
  `${FACT} It is not easy to stop them.`,
  `${FACT} This is no myth.`,
  `${FACT}\n\nMyth: ${MYTH}`,
  `${FACT}\n\n**Myth**\n\n${MYTH}`,
  `${FACT} Another myth is that bats are blind.`,
  `${FACT} Tests give false results.`,
  `false\n\n${FACT}`,
])("nothing in %j disowns the fact", async (page) => {
  expect(await check(FACT, page)).toMatchObject({ verdict: "supported", checkedBy: "quote" });
});

test("a setting's value is not taken for a verdict on its row", async () => {
  expect((await check(FACT, `| Setting | Default |\n|-|-|\n| ${FACT} | False |`)).verdict).not.toBe("contradicted");
});

test.each([`Myth: ${MYTH}`, "Cold weather does not cause colds.", "It is a myth that cold weather causes colds."])(
  "%j does not repeat the myth",
  async (claim) => {
    expect((await check(claim, `Myth: ${MYTH}\n\nFact: ${FACT}`)).verdict).toBe("supported");
  },
);

test.each([
  ["The drug shrank tumours.", "The drug shrank tumours in mice.", "in mice"],
  ["The drug shrank tumours.", "In mice, the drug shrank tumours.", "In mice"],
  ["The drug shrank tumours.", "The drug shrank tumours by 40% in a mouse model.", "in a mouse model"],
  ["The drug reduces tumour growth.", "The drug reduced tumour growth in rats.", "in rats"],
  ["The vaccine cut infections.", "The vaccine cut infections among nurses.", "among nurses"],
  ["The battery lasts ten hours.", "The battery lasts ten hours when the screen is off.", "when the screen"],
  ["The battery lasts ten hours.", "When the screen is off, the battery lasts ten hours.", "When the screen"],
  ["The cream is safe to use.", "The cream is safe to use, as long as the skin is whole.", "as long as"],
  ["The museum is free to enter.", "The museum is free to enter for students.", "for students"],
  ["The herb harms the liver.", "The herb harms the liver at high doses.", "at high doses"],
  ["Patients benefit from the diet.", "Patients with diabetes benefit from the diet.", "with diabetes"],
  ["Sharks lay eggs.", "Some sharks lay eggs.", "Some"],
  ["Das Mittel senkt den Blutdruck.", "Das Mittel senkt den Blutdruck bei Mäusen.", "bei Mäusen"],
  ["这种药能缩小肿瘤。", "在小鼠中，这种药能缩小肿瘤。", "在小鼠中"],
])("%j, cut from %j, is partial, and the reason names what was cut", async (claim, page, cut) => {
  expect(await check(claim, page)).toMatchObject({
    verdict: "partial",
    reason: expect.stringContaining(cut),
    evidence: [{ quote: page }],
  });
});

test.each([
  ["The bridge opened in 1932.", "The bridge opened in 1932 after eight years of work."],
  ["The bridge carries eight lanes.", "The bridge carries eight lanes, according to the council."],
  ["The bridge carries eight lanes.", "In fact, the bridge carries eight lanes and is closed when it storms."],
  ["Holt founded the mill.", "Holt founded the mill in Oslo in 1902."],
  ["The drug shrank tumours in mice.", "In mice, the drug shrank tumours."],
  ["The drug shrank tumours.", "The drug shrank tumours in mice. In the end, the drug shrank tumours."],
])("%j loses nothing of %j", async (claim, page) => {
  expect((await check(claim, page)).verdict).toBe("supported");
});

test("a document that says it is superseded supports a claim only in part", async () => {
  const rule = "Staff may work from home.";
  expect(await check(rule, `Status: Superseded by the 2026 policy\n\n${rule}`)).toMatchObject({
    verdict: "partial",
    reason: expect.stringContaining("Superseded"),
  });
  expect((await check(rule, `Obsoletes: the 2019 policy\n\n${rule}`)).verdict).toBe("supported");
});
