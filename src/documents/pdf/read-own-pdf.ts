// A report of ours tags all that it draws, so its paragraphs, tables and notes need not be guessed from the layout.
import { escapeUTF8 } from "entities";
import type { PDFPageProxy } from "unpdf/pdfjs";
import { z } from "zod";
import { pageMarker } from "../../text/blocks.js";
import { readFragment } from "../formats/html-fragment.js";
import type { OpenPdf, Operators } from "./open-pdf.js";

const Element = z.object({
  role: z.string().optional(),
  alt: z.string().optional(),
  /** Of a piece of the page's content, or of a link. */
  id: z.string().optional(),
  get children() {
    return z.array(Element).optional();
  },
});
type Element = z.infer<typeof Element>;
const OurInfo = z.object({ Creator: z.literal("sourcebound") });
const Link = z.object({ id: z.string(), unsafeUrl: z.string() });
const Glyphs = z.array(z.object({ unicode: z.string() }).catch({ unicode: "" }));
const MarkedContent = z.tuple(
  [z.union([z.string(), z.object({ name: z.string() }).transform(({ name }) => name)])],
  z.unknown(),
);

interface Content {
  /** As HTML, by the number of the marked content. */
  texts: Map<string, string>;
  links: Map<string, string>;
  /** The page opens within a paragraph. */
  isContinued: boolean;
}

const HTML_TAGS = new Map(
  Object.entries({
    H1: "h1",
    H2: "h2",
    H3: "h3",
    H4: "h4",
    P: "p",
    Note: "p",
    BlockQuote: "blockquote",
    LI: "li",
  }).concat(Object.entries({ Table: "table", TR: "tr", TH: "th", TD: "td", Code: "code" })),
);
const OPENING = /^((?:<(?:p|ul|li|blockquote)>)+)(.*?)(<\/(?:p|li|blockquote)>)/s;
const CLOSING = /(?:<\/(?:p|ul|ol|li|blockquote)>)+$/;

/** The text of a PDF that sourcebound wrote, in the shape that its DOCX gives; undefined for any other. */
export async function readOwnPdf({ pdf, ops }: OpenPdf): Promise<{ markdown: string; heading: string } | undefined> {
  const pages: string[] = [];
  try {
    if (!OurInfo.safeParse((await pdf.getMetadata()).info).success) return undefined;
    for (let number = 1; number <= pdf.numPages; number++) {
      const page = await pdf.getPage(number);
      const tree = Element.parse(await page.getStructTree());
      const content = await contentOf(page, ops);
      const html = htmlOf(onThisPage(tree) ?? {}, content).replace(/<\/strong><strong>/g, "");
      if (!html) return undefined;
      const rest = content.isContinued ? OPENING.exec(html) : null;
      if (rest) pages.push((pages.pop() ?? "").replace(CLOSING, (closing) => rest[2] + closing));
      pages.push(rest ? html.replace(OPENING, "$1$3") : html);
    }
  } catch {
    // Another program has changed it, so it is read like any PDF.
    return undefined;
  }
  const written = pages.map((html, i) => `${pageMarker(i + 1)}\n\n${readFragment(html, "file:///").markdown}`);
  return { markdown: written.join("\n\n"), heading: "" };
}

async function contentOf(page: PDFPageProxy, ops: Operators): Promise<Content> {
  const annotations: unknown[] = await page.getAnnotations();
  const links = annotations.flatMap((annotation) => Link.safeParse(annotation).data ?? []);
  const content: Content = {
    texts: new Map(),
    links: new Map(links.map((link) => [link.id, link.unsafeUrl])),
    isContinued: false,
  };
  const { fnArray, argsArray } = await page.getOperatorList();
  let open = { name: "", id: "", text: "" };
  for (const [i, op] of fnArray.entries()) {
    if (op === ops.beginMarkedContent || op === ops.beginMarkedContentProps) {
      const [name, id] = MarkedContent.parse(argsArray[i]);
      open = { name, id: String(id), text: "" };
      content.isContinued ||= name === "Continued";
    } else if (op === ops.showText) {
      for (const { unicode } of Glyphs.parse(argsArray[i][0])) open.text += escapeUTF8(unicode);
    } else if (op === ops.endMarkedContent) {
      content.texts.set(open.id, open.name === "Strong" ? `<strong>${open.text}</strong>` : open.text);
    }
  }
  return content;
}

/** pdf.js gives the whole of a list or table on each of its pages, but the content only of this one. */
function onThisPage(element: Element): Element | undefined {
  const children = element.children?.flatMap((child) => onThisPage(child) ?? []);
  return element.id || children?.length ? { ...element, children } : undefined;
}

function htmlOf({ role = "", alt, id, children = [] }: Element, content: Content): string {
  if (id) return content.texts.get(/_mc(\d+)$/.exec(id)?.[1] ?? "") ?? "";
  if (role === "Figure" || role === "TOC") return "";
  // Where glyphs are reordered, as in Arabic or Hindi, the tag holds the text.
  if (role === "Span" && alt) return escapeUTF8(alt);
  const parts = children.map((child) => htmlOf(child, content));
  const inner = parts.join("");
  if (role === "Reference") return ` (note ${inner})`;
  if (role === "Lbl") return `${inner} `;
  if (role === "Div") return `<pre>${parts.join("\n")}</pre>`;
  if (role === "LI") return `<li>${parts.filter((_, i) => children[i]?.role !== "Lbl").join("")}</li>`;
  if (role === "L") {
    const start = Number.parseInt(
      htmlOf(children[0]?.children?.find((part) => part.role === "Lbl") ?? {}, content),
      10,
    );
    return start ? `<ol start="${start}">${inner}</ol>` : `<ul>${inner}</ul>`;
  }
  const href = children
    .map((child) => content.links.get(child.id?.replace(/^pdfjs_internal_id_/, "") ?? ""))
    .find(Boolean);
  if (href) return `<a href="${escapeUTF8(href)}">${inner}</a>`;
  const tag = HTML_TAGS.get(role);
  return tag ? `<${tag}>${inner}</${tag}>` : inner;
}
