import { describe, expect, test } from "vitest";
import { checkClaim, research } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { makeFolder } from "../support/folder.js";
import { freshHome } from "../support/services.js";
import { needsChecker } from "./real-checker.js";

const checker = await needsChecker();
const FERRY = "The Orva ferry costs nothing to ride.";

describe.skipIf(!checker)("with a real checker", () => {
  test.each([
    ["Trips on the Orva ferry are free.", FERRY, "supported"],
    ["The Orva ferry is costly.", "Locals find the Orva ferry cheap.", "contradicted"],
  ])("%j against %j is %s, which rules get wrong", async (claim, page, verdict) => {
    expect(await checkClaim(claim, page, { checker })).toMatchObject({ verdict, checkedBy: "checker" });
    expect((await checkClaim(claim, page)).verdict).not.toBe(verdict);
  });

  test("a language that the model does not know is left to rules", async () => {
    const claim = "In der Stadt leben 1.200.000 Einwohner, und es werden mehr.";
    const page = "Die Stadt hat 1,2 Millionen Einwohner, und es werden immer mehr.";
    expect((await checkClaim(claim, page, { checker })).checkedBy).toBe("rules");
  });

  test("a run finds a conflict in other words, and prints both sides", async () => {
    const sides = ["The Orva plant is still running.", "The Orva plant was shut for good."];
    using docs = makeFolder({ "a.md": sides[0], "b.md": sides[1] });
    const options = { docs: [docs.path], model: "none", checker, home: freshHome() };

    const { conflicts, report } = await research("Is the Orva plant running?", options);

    expect(conflicts).toMatchObject([{ checkedBy: "checker" }]);
    for (const side of sides) expect(report.split("Where sources disagree").at(-1)).toContain(side);
  });

  test("check takes --checker, and says which claims it judged", async () => {
    using folder = makeFolder({ "ferry.md": FERRY, "report.md": "Trips on the Orva ferry are free ([1](ferry.md))." });

    const { status, stdout } = await runCli(["check", folder.file("report.md"), "--json", "--checker", checker]);

    expect(JSON.parse(stdout).claims).toMatchObject([{ verdict: "supported", checkedBy: "checker" }]);
    expect(status).toBe(0);
  });
});
