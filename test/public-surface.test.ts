// What has been released keeps working. Names may join these lists, but none may leave.
import { readFileSync } from "node:fs";
import ts from "typescript";
import { expect, test } from "vitest";
import * as tools from "../src/agent-tools/index.js";
import { SettingsSchema } from "../src/config/settings.js";
import * as library from "../src/index.js";
import { Result } from "../src/state/result.js";

const names = (text) => text.trim().split(/\s+/).sort();
const keysOf = (object) => Object.keys(object).sort();

/** Types leave nothing behind to import, so they are read from the source. */
function typesExportedBy(path) {
  const { statements } = ts.createSourceFile(path, readFileSync(path, "utf8"), ts.ScriptTarget.Latest);
  return statements
    .filter(ts.isExportDeclaration)
    .flatMap(({ isTypeOnly, exportClause }) => exportClause.elements.filter((one) => isTypeOnly || one.isTypeOnly))
    .map(({ name }) => name.text)
    .sort();
}

test("the package's entries and exports", () => {
  expect(keysOf(JSON.parse(readFileSync("package.json", "utf8")).exports)).toEqual(
    names(". ./tools ./auth ./package.json"),
  );
  expect(keysOf(library)).toEqual(names("checkClaim createResearchGraph graph readDocument research SourceboundError"));
  expect(keysOf(tools)).toEqual(["createTools"]);
  expect(typesExportedBy("src/index.ts")).toEqual(
    names(`Check Claim Document GraphOptions Options Progress ResearchGraph ResearchOptions Result ReviewAnswer
      ReviewRequest Source`),
  );
});

test("the graph's nodes", () => {
  expect(keysOf(library.graph.builder.nodes)).toEqual(
    names("plan search fetch extract gap-check expand chunk-report merge verify"),
  );
});

test("the result's fields", () => {
  expect(keysOf(Result.shape)).toEqual(
    names(`runId question report sources claims conflicts confidence confidenceReasons openQuestions warnings skipped
      stopReason usage manuscript removedClaims comparison revisions follows`),
  );
});

test("the settings, which are also the flags and variables", () => {
  expect(keysOf(SettingsSchema.shape)).toEqual(
    names(`url allowDomain blockDomain raiseDomain lowerDomain since notebook rerank images budget maxTokens maxTime
      depth maxSources language strict compare review reviewSources docs search acceptSemanticScholarTerms endpoint
      model fastModel visionModel baseUrl apiKey price fastPrice context concurrency modelTimeout ceiling allowPrivate
      hostDelay fetchTimeout proxy proxyPdfs render browser contact workspace workspaceWrite workspaceMaxFile home
      cacheTime databaseUrl effort words embeddings checker follow attachments filesOnly modelHeader trust models`),
  );
});
