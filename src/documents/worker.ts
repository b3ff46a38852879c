import { type ErrorCode, SourceboundError } from "../common/errors.js";
import type { Document } from "../state/document.js";
import { type Origin, parseDocument } from "./parse-document.js";
import type { pageImages } from "./pdf/page-image.js";

export type PageImages = Awaited<ReturnType<typeof pageImages>>;
export type Task = { bytes: Uint8Array } & ({ origin: Origin } | { pages: number[]; sideLength?: number });

/** An error loses its class and code on the way between threads, so ours travel as values. */
export type Outcome = { value: Document | PageImages } | { code: ErrorCode; message: string };

export default async function perform(task: Task): Promise<Outcome> {
  try {
    if ("origin" in task) return { value: await parseDocument(task.bytes, task.origin) };
    const { pageImages } = await import("./pdf/page-image.js");
    return { value: await pageImages(task.bytes, task.pages, task.sideLength) };
  } catch (error) {
    if (error instanceof SourceboundError) return { code: error.code, message: error.message };
    throw error;
  }
}
