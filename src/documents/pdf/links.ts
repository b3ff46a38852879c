import type { PDFPageProxy } from "unpdf/pdfjs";
import { z } from "zod";
import type { Link } from "../../state/document.js";
import type { PageContent } from "./content/read-page.js";
import { holdsCentre, mapBox } from "./geometry.js";
import { linesOf } from "./layout/lines.js";
import { textOf } from "./tables/table.js";

const MAX_LINKS_A_PAGE = 500;

const WebLink = z.object({
  url: z.string().regex(/^https?:\/\//),
  rect: z.tuple([z.number(), z.number(), z.number(), z.number()]),
});

/** A page's links to the web, each with the words that it covers. */
export async function linksOn(page: PDFPageProxy, { words, matrix }: PageContent): Promise<Link[]> {
  const annotations: unknown[] = await page.getAnnotations();
  const found = annotations.flatMap((annotation) => WebLink.safeParse(annotation).data ?? []);
  const links: Link[] = [];
  for (const { url, rect } of found.slice(0, MAX_LINKS_A_PAGE)) {
    const box = mapBox(matrix, { left: rect[0], top: rect[1], right: rect[2], bottom: rect[3] });
    const text = textOf(linesOf(words.filter((word) => holdsCentre(box, word))));
    const previous = links.at(-1);
    // A link that wraps has an annotation for each line.
    if (previous?.url !== url) links.push({ url, text });
    else if (previous.text !== text) previous.text = `${previous.text} ${text}`.trim();
  }
  return links;
}
