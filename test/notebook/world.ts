import { setupFrom } from "../../src/graph/runtime/options.js";
import { research } from "../../src/index.js";
import { against, article, serveWeb } from "../support/web.js";

export const MOON = "Ocean tides are caused mainly by the gravity of the Moon pulling on the water.";
export const SPRING = "Spring tides happen when the Sun and the Moon line up, at new moon and at full moon.";
export const FUNDY = "The Bay of Fundy has the highest tidal range in the world, at 16 metres.";
export const SIHWA = "The largest tidal power station is Sihwa Lake in South Korea, with 254 megawatts.";

export const PAGES = {
  "/moon": article("The Moon and the sea", MOON, "Most coasts see high water twice in every lunar day."),
  "/bulges": article("Two bulges", "Ocean tides are also caused by inertia, which raises a second bulge opposite."),
  "/spring": article("Springs and neaps", SPRING, "Neaps follow a week later, at the quarters."),
  "/syzygy": article("Syzygy", "The strongest spring tides happen near the equinoxes, in March and September."),
  "/fundy": article("The Bay of Fundy", FUNDY, "Its funnel shape and its resonance amplify the flow."),
  "/ungava": article("Ungava Bay", "Ungava Bay in Quebec has the second highest tidal range, close behind."),
  "/sihwa": article("Sihwa Lake", SIHWA, "It opened in 2011 on an existing sea wall."),
  "/rance": article("La Rance", "La Rance in Brittany was the largest tidal power station for 45 years."),
};

export const CAUSES = "What causes ocean tides?";
export const WHEN = "When do spring tides happen?";
export const WHERE = "Which bay has the highest tidal range?";
export const POWER = "What is the largest tidal power station?";

/** A web, and one home in which runs follow each other. The cache lasts no time, so it spares no search or fetch. */
export async function openWorld({ pages = PAGES, model, web: webOptions, ...chosen } = {}) {
  const web = await serveWeb(pages, webOptions);
  const options = against(web, model, { cacheTime: "1ms", ...chosen });

  /** A run with the notebook "sea", and what it asked of the web. */
  async function ask(question, more = {}) {
    const [searched, fetched] = [web.queries().length, web.pagesRead().length];
    const result = await research(question, { ...options, notebook: "sea", ...more });
    return { ...result, searches: web.queries().slice(searched), fetches: web.pagesRead().slice(fetched) };
  }
  return { web, options, ask, setup: setupFrom(options), [Symbol.asyncDispose]: web[Symbol.asyncDispose] };
}

export const quotesOf = ({ claims }) => claims.flatMap(({ evidence }) => evidence.map(({ quote }) => quote));
export const numberOf = ({ claims }, text) => claims.findIndex((claim) => claim.text.includes(text.slice(0, -1))) + 1;

/** A page whose text can be changed between runs. */
export function changingPage(title, text) {
  const page = { text, html: article(title, text) };
  page.respond = (_, response) =>
    response.writeHead(200, { "content-type": "text/html" }).end(article(title, page.text));
  return page;
}

/** The text of a notebook file in which one page is said to support one claim. */
export function notebookFile({ url, markdown, claim = markdown, quote = claim, ...source }) {
  const at = "2026-01-15T10:00:00.000Z";
  const claims = [{ text: claim, verdict: "supported", checkedBy: "model", evidence: [{ url, quote }] }];
  return JSON.stringify({
    format: "sourcebound-notebook",
    version: 1,
    name: "sea",
    runs: [
      {
        runId: "theirs",
        question: "Tides?",
        writtenAt: at,
        subQuestions: [],
        notes: [{ url, quote, statement: claim }],
        claims,
      },
    ],
    sources: [{ url, title: "Their page", accessedAt: at, format: "html", markdown, links: [], ...source }],
  });
}
