import { splitClaims } from "../../src/report/split-claims.js";
import { NO_USAGE } from "../../src/state/budget.js";

export function source(id, fields = {}) {
  const url = `https://site${id}.example/page`;
  return {
    id,
    url,
    title: `Page ${id}`,
    accessedAt: "2026-03-04T10:00:00Z",
    quality: 0.5,
    qualityReasons: [],
    ...fields,
  };
}

/** The body's claims, each supported word for word unless `changes` has an entry for some of its words. */
export function claimsOf(body, changes = {}) {
  return splitClaims(body).map(({ text, sourceIds, span }) => ({
    text,
    sourceIds,
    span,
    kind: "fact",
    verdict: "supported",
    checkedBy: "quote",
    consensus: 1,
    evidence: sourceIds.map((sourceId) => ({ sourceId, quote: text })),
    ...Object.entries(changes).find(([words]) => text.includes(words))?.[1],
  }));
}

export function resultOf(body, { changes, manuscript, ...fields } = {}) {
  return {
    runId: "run-1",
    question: "What causes tides?",
    report: "",
    sources: [source(1), source(2), source(3)],
    claims: claimsOf(body, changes),
    conflicts: [],
    confidence: 0.5,
    confidenceReasons: [],
    openQuestions: [],
    warnings: [],
    skipped: [],
    stopReason: "answered",
    usage: NO_USAGE,
    manuscript: {
      title: "Tides",
      body,
      language: "en",
      writtenBy: null,
      writtenAt: "2026-03-04T10:05:00Z",
      ...manuscript,
    },
    removedClaims: [],
    revisions: [],
    comparison: null,
    ...fields,
  };
}

const BODY = `Tides are caused mainly by the Moon's gravity, which pulls harder on the near side of the Earth than on the far side [1][2]. The Sun adds a force about 46% as strong [2]. Most coasts therefore see **two high tides a day**, some 12 hours and 25 minutes apart [1].

## Spring and neap tides

When the Sun and Moon line up, their pulls add and the range is greatest [1]. Spring tides are about 40% higher than average [4]. They have nothing to do with the season.

> Neap tides occur seven days after a spring tide, when the Sun and Moon are at right angles. [1]

## Where the range is largest

| Place | Range | Cause |
| --- | --- | --- |
| Bay of Fundy | 16.3 m | Resonance of the basin [2] |
| Severn Estuary | 15 m | A funnel-shaped coast [7] |

## Predicting tides

Forecasts sum many regular components:

- The main lunar component, \`M2\`, has a period of 12.42 hours [2].
- Storms can raise the water well above the forecast [4].

\`\`\`python
height = sum(a[1] * cos(w * t + phase) for a, w, phase in components)
\`\`\``;

const spend = (usd, inputTokens, modelCalls, searches = 0) => ({
  usd,
  inputTokens,
  outputTokens: 0,
  modelCalls,
  searches,
});

/** An invented run that has one of everything. */
export function fullResult() {
  const sunPassage = "The solar tide-raising force is 46 per cent of the lunar one.";
  return resultOf(BODY, {
    manuscript: { title: "Why the sea rises and falls", writtenBy: "test-model" },
    changes: {
      "caused mainly": {
        consensus: 3,
        checkedBy: "model",
        evidence: [
          {
            sourceId: 1,
            quote:
              "The Moon's gravitational pull is the primary tidal force, and it is strongest on the side of the Earth that faces the Moon.",
          },
          { sourceId: 2, quote: "Tides arise from the difference in lunar gravity across the Earth." },
        ],
      },
      "The Sun adds": { checkedBy: "rules", evidence: [{ sourceId: 2, quote: sunPassage, page: 12 }] },
      "40% higher": {
        verdict: "contradicted",
        checkedBy: "rules",
        reason: "The source gives 20%, not 40%.",
        evidence: [{ sourceId: 4, quote: "Spring tides are about 20% higher than average." }],
      },
      "the season": { verdict: "unsupported", checkedBy: "rules", reason: "No source that was read says this." },
      Severn: { evidence: [{ sourceId: 7, quote: "A chart shows a range of 15 m in the Severn.", fromImage: true }] },
      Storms: { verdict: "unchecked", checkedBy: null, evidence: [], reason: "The source is in another language." },
    },
    sources: [
      source(1, {
        title: "What causes tides?",
        url: "https://ocean.example/tides",
        quality: 0.9,
        qualityReasons: ["official source"],
      }),
      source(2, {
        title: "Tidal dynamics of shelf seas",
        url: "https://journal.example/tides.pdf",
        authors: ["Ana Ruiz", "Piet van Dam"],
        container: "Journal of Examples",
        published: "2021-05",
        doi: "10.1000/tides",
        kind: "article",
        quality: 0.85,
        qualityReasons: ["journal article"],
      }),
      source(4, {
        title: "Ten amazing tide facts",
        quality: 0.3,
        qualityReasons: ["promotional wording", "no author"],
      }),
      source(7, { title: "The Severn Estuary", recalledFrom: "coasts", accessedAt: "2026-01-15T09:00:00Z" }),
      source(8, { title: "Tides drive earthquakes", retracted: true, quality: 0.05, qualityReasons: ["retracted"] }),
      source(9, { title: "Tide tables for sailors" }),
    ],
    conflicts: [
      {
        kind: "figure",
        topic: "tidal range in the Bay of Fundy",
        sides: [
          { sourceId: 2, quote: "The range in the Bay of Fundy reaches 16.3 m.", page: 3 },
          { sourceId: 4, quote: "The Bay of Fundy has a tidal range of 21 m." },
        ],
      },
    ],
    confidence: 0.64,
    confidenceReasons: ["most claims are supported", "one conflict between sources"],
    openQuestions: ["How will rising seas change tidal ranges?"],
    warnings: ["One search failed and was left out."],
    skipped: [{ url: "https://paywall.example/tides", reason: "The page is behind a paywall." }],
    stopReason: "depth",
    usage: {
      ...spend(0.0421, 48200, 11, 6),
      byNode: {
        plan: spend(0.003, 1200, 1),
        search: spend(0, 0, 0, 6),
        extract: spend(0.0241, 39000, 7),
        merge: spend(0.015, 8000, 3),
      },
    },
  });
}
