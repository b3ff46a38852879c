import { readFile } from "node:fs/promises";
import { PDFDocument } from "pdf-lib";
import { readPdf } from "../../src/documents/pdf/read-pdf.js";

/** Binds the files into one, once and then ten times over, and prints what reading each costs. */
export async function measureScale(paths: string[]): Promise<void> {
  const sources: PDFDocument[] = [];
  for (const path of paths) sources.push(await PDFDocument.load(await readFile(path), { ignoreEncryption: true }));

  for (const times of [1, 10]) {
    const bound = await PDFDocument.create();
    for (const source of sources.filter(({ isEncrypted }) => !isEncrypted)) {
      const indices = Array.from({ length: times }, () => source.getPageIndices()).flat();
      for (const page of await bound.copyPages(source, indices)) bound.addPage(page);
    }
    const bytes = await bound.save();
    const before = process.cpuUsage();
    await readPdf(bytes);
    const { user, system } = process.cpuUsage(before);
    const [pages, milliseconds] = [bound.getPageCount(), (user + system) / 1000];
    const peak = Math.round(process.resourceUsage().maxRSS / 1024);
    console.log(`${pages} pages  ${(milliseconds / pages).toFixed(1)} ms of CPU a page  process peak ${peak} MB`);
  }
}
