import { z } from "zod";
import { SourceboundError } from "../../common/errors.js";
import { Paging, pageOf } from "../../documents/excerpt.js";
import type { Setup } from "../../graph/runtime/services.js";
import { bibliographyOf, listNotebooks, recall, showNotebook } from "../../operations/notebooks.js";
import type { NotebookMatches, RecalledQuote } from "../../state/notebook.js";
import { counted, shorten } from "../../text/format.js";
import { extentOf } from "../reply.js";
import { defineTool } from "../tool.js";
import { withheldAmong } from "../withheld.js";

const notebook = z.string().max(80).optional().describe("The notebook's name; leave it out to use the usual one");
const MAX_NAMES = 15;

/** The one that was asked for, else the operator's, else the only one. */
async function chooseNotebook(asked: string | undefined, setup: Setup): Promise<string> {
  const named = asked || setup.settings.notebook;
  if (named) return named;
  const names = (await listNotebooks(setup)).map(({ name }) => name);
  if (names.length === 1 && names[0]) return names[0];
  if (names.length === 0) {
    throw new SourceboundError("usage", 'There is no notebook yet. Call research with a "notebook" to begin one.');
  }
  throw new SourceboundError("usage", `Give a "notebook", such as: ${names.slice(0, MAX_NAMES).join(", ")}.`);
}

function withheldLine({ size }: Set<string>): string | false {
  return size > 0 && `${counted(size, "file")} outside the folders that the operator offers`;
}

export const notebookRecallTool = defineTool({
  name: "notebook_recall",
  title: "Recall from a notebook",
  description:
    "Recall what earlier research kept in a notebook on a question: checked claims and passages, each with its source and the day it was read. It makes no search, and asks no language model.",
  effect: "reads",
  isOpenWorld: false,
  schema: z.strictObject({
    question: z.string().trim().min(1).max(2000).describe("What to recall"),
    notebook,
    limit: z.int().min(1).max(50).optional().describe("The most claims, and the most further passages (10)"),
    offset: Paging.shape.offset,
  }),
  async run({ question, notebook, limit, offset }, { setup }) {
    const name = await chooseNotebook(notebook, setup);
    const recalled = await recall(name, question, setup, { limit });
    const withheld = withheldAmong(quotesIn(recalled), name, setup);
    const claims = recalled.claims.filter(({ evidence }) => evidence.every(({ url }) => !withheld.has(url)));
    const quotes = recalled.quotes.filter(({ url }) => !withheld.has(url));
    const page = pageOf(recollectionText({ claims, quotes }), { offset });
    const hasImported = quotesIn({ claims, quotes }).some(({ imported }) => imported);
    const header = {
      notebook: name,
      found: `${counted(claims.length, "supported claim")}, ${counted(quotes.length, "further passage")}`,
      withheld: withheldLine(withheld),
      ...extentOf(page, "notebook_recall"),
      hint: !page.text && "It holds nothing on this. Use search, or research with this notebook.",
      warning: hasImported && "What is marked imported came from a notebook file, and has not been confirmed here.",
    };
    return [{ header, text: page.text }];
  },
});

function quotesIn({ claims, quotes }: NotebookMatches): RecalledQuote[] {
  return [...claims.flatMap(({ evidence }) => evidence), ...quotes];
}

function recollectionText({ claims, quotes }: NotebookMatches): string {
  const claimLines = claims.flatMap(({ text, evidence }) => [
    `- ${shorten(text, 600)}`,
    ...evidence.slice(0, 2).map((quote) => `  ${quoteLine(quote)}`),
  ]);
  return [...claimLines, ...quotes.map((quote) => `- ${quoteLine(quote)}`)].join("\n");
}

function quoteLine({ quote, url, page, accessedAt, imported }: RecalledQuote): string {
  const details = [page && `page ${page}`, `read ${accessedAt.slice(0, 10)}`, imported && "imported"].filter(Boolean);
  return `"${shorten(quote, 800)}" <${url}> (${details.join(", ")})`;
}

export const notebookBibliographyTool = defineTool({
  name: "notebook_bibliography",
  title: "A notebook's bibliography",
  description: "The sources that research has kept in a notebook, as BibTeX, RIS or CSL-JSON.",
  effect: "reads",
  isOpenWorld: false,
  schema: z.strictObject({
    notebook,
    format: z.enum(["bib", "ris", "csl"]).optional().describe("By default bib"),
    ...Paging.shape,
  }),
  async run({ notebook, format = "bib", ...paging }, { setup }) {
    const name = await chooseNotebook(notebook, setup);
    const { sources } = await showNotebook(name, setup);
    const withheld = withheldAmong(sources, name, setup);
    const shown = sources.filter(({ url }) => !withheld.has(url));
    const page = pageOf(bibliographyOf(shown, format), paging);
    const header = {
      notebook: name,
      found: counted(shown.length, "source"),
      withheld: withheldLine(withheld),
      ...extentOf(page, "notebook_bibliography"),
      warning: shown.some(({ retracted }) => retracted) && "Some of these works have been RETRACTED.",
    };
    return [{ header, text: page.text }];
  },
});
