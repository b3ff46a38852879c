import type { Document } from "../../../state/document.js";
import { pageMarker } from "../../../text/blocks.js";

export async function readPdf(bytes: Uint8Array): Promise<Document> {
  const { extractText, getDocumentProxy } = await import("unpdf");
  const pdf = await getDocumentProxy(new Uint8Array(bytes), { verbosity: 0 });
  const { text } = await extractText(pdf);
  await pdf.destroy();
  const markdown = text.map((page, index) => `${pageMarker(index + 1)}\n\n${page}`).join("\n\n");
  return { title: "", markdown, links: [], images: [], metadata: {}, format: "pdf", warnings: [] };
}
