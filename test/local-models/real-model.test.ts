import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { research } from "../../src/index.js";
import { loadModel } from "../../src/local-models/load-model.js";
import { DEFAULT_EMBEDDING_MODEL } from "../../src/local-models/local-embeddings.js";
import { runCli } from "../support/cli.js";
import { makeFolder } from "../support/folder.js";
import { freshHome } from "../support/services.js";
import { serveHub } from "./hub.js";
import { needsModel } from "./real-model.js";

const folder = await needsModel();
const HANDBOOK = {
  "leave.md": "# Leave\n\nEmployees accrue 25 days of paid vacation annually.",
  "kit.md": "# Equipment\n\nLost or stolen laptops must be reported to the security desk within one hour.",
  "time.md": "# Clocks\n\nMeeting rooms get the time of day from the booking computer or its server.",
  "de.md": "# Urlaub\n\nDie Kündigungsfrist beträgt drei Monate und ist für alle Angestellten gleich.",
};
const IN_OTHER_WORDS = "What if my computer goes missing?";

describe.skipIf(!folder)("with the real model", () => {
  const load = (source) => loadModel(source, { env: {}, signal: new AbortController().signal });
  async function ask(question, embeddings = folder) {
    using docs = makeFolder(HANDBOOK);
    return await research(question, { docs: [docs.path], model: "none", embeddings, home: freshHome() });
  }

  test("a question in other words than the text's is answered, which words alone get wrong", async () => {
    expect((await ask(IN_OTHER_WORDS)).claims[0].text).toContain("security desk");
    expect((await ask(IN_OTHER_WORDS, "none")).claims[0].text).not.toContain("security desk");
    expect((await ask("How much holiday do workers get?")).claims[0].text).toContain("25 days");
  });

  test("a question that the folder does not answer is said to be open", async () => {
    const { report, openQuestions } = await ask("Which server in the canteen makes the best soup?");
    expect(report === "" || openQuestions.length > 0).toBe(true);
  });

  test("another language is ranked as it would be with no model", async () => {
    const question = "Wie lang ist die Frist für eine Kündigung?";
    const [withModel, without] = [await ask(question), await ask(question, "none")];
    expect(withModel.claims[0].text).toContain("drei Monate");
    expect(withModel.manuscript.body).toBe(without.manuscript.body);
  });

  test("a pair of texts that is too long is cut to fit", async () => {
    const model = await load({ folder });
    const { last_hidden_state: tokens } = await model.run("tide ".repeat(900), { pair: "The moon.", maxTokens: 40 });
    expect(tokens.dims[1]).toBeGreaterThan(30);
    expect(tokens.dims[1]).toBeLessThanOrEqual(40);
  });

  test("a folder whose weights are damaged is named, with the way out", async () => {
    using broken = makeFolder({ "tokenizer.json": readFileSync(join(folder, "tokenizer.json")), "model.onnx": "junk" });
    await expect(load({ folder: broken.path })).rejects.toThrow(`Replace the files in ${broken.path}`);
  });

  test("the command fetches the model unasked, says so, and sends the hub nothing of the question", async () => {
    const { checksums, revision } = DEFAULT_EMBEDDING_MODEL;
    const files = Object.keys(checksums).map((name) => [name, readFileSync(join(folder, name))]);
    await using hub = await serveHub(Object.fromEntries(files), { commit: revision });
    using docs = makeFolder(HANDBOOK);
    const env = { SOURCEBOUND_EMBEDDINGS: "", HF_HUB_OFFLINE: "", HF_ENDPOINT: hub.origin, HF_HUB_CACHE: freshHome() };

    const { stdout, stderr } = await runCli([IN_OTHER_WORDS, "--docs", docs.path], { env });

    expect(stderr).toMatch(/Downloading the model Xenova\/all-MiniLM-L6-v2 \(24 MB\)[\s\S]*24 of 24 MB/);
    expect(stdout.slice(0, 300)).toContain("security desk");
    expect(JSON.stringify([hub.requests, hub.storage.requests])).not.toMatch(/missing|laptop/);
  });
});

test("without the model, the command answers by words and says in one line how to get more", async () => {
  using docs = makeFolder(HANDBOOK);
  const env = { SOURCEBOUND_EMBEDDINGS: "", HF_HUB_OFFLINE: "1", HF_HUB_CACHE: freshHome() };
  const { status, stdout, stderr } = await runCli(["How many days of vacation?", "--docs", docs.path], { env });
  expect({ status, stdout }).toEqual({ status: 0, stdout: expect.stringContaining("25 days") });
  expect(stderr.match(/^warning: .*/gm)).toEqual([
    expect.stringMatching(/by its words.*(HF_HUB_OFFLINE|ONNX Runtime)/),
  ]);
});
