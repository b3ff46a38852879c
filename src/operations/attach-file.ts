import { SourceboundError } from "../common/errors.js";
import { isImageRefusal } from "../documents/detect-format.js";
import { megabytes } from "../documents/limits.js";
import { readInBackground } from "../documents/read-in-background.js";
import type { Setup } from "../graph/runtime/services.js";
import type { Document } from "../state/document.js";
import type { Attachment } from "../store/attachments.js";
import { LOCAL_OWNER } from "../store/runs.js";
import { openStore } from "../store/store.js";
import { readBlocks } from "../text/blocks.js";
import { removeInvisible } from "../text/invisible.js";

export const ATTACHMENT_LIMITS = { bytes: 20_000_000, characters: 2_000_000 };

const MAX_NAME_LENGTH = 150;

/** Reads a file now, so that a fault shows before anything is spent, and keeps its text for the owner's runs. */
export async function attachFile(
  { settings, owner = LOCAL_OWNER }: Setup,
  file: { name: string; bytes: Uint8Array },
  signal?: AbortSignal,
): Promise<Attachment & { warnings: string[] }> {
  const name = cleanName(file.name);
  const document = await readText(name, file.bytes, signal).catch((cause: unknown) => {
    if (!(cause instanceof SourceboundError)) throw cause;
    const reason = isImageRefusal(cause.message)
      ? "This is an image. Attach a document that holds text."
      : cause.message;
    throw new SourceboundError(cause.code, `${name}: ${reason}`, { cause });
  });
  const { attachments } = await openStore(settings);
  const attachment = await attachments.add(owner, { name, bytes: file.bytes.length, document });
  return { ...attachment, warnings: document.warnings };
}

/** Without its folders, and short enough to show. Its ending tells text formats apart, so the end is kept. */
function cleanName(given: string): string {
  const base = removeInvisible(given.split(/[\\/]/).at(-1) ?? "").replace(/[\p{Cc}\p{Cs}]/gu, "");
  const name = [...base.trim().normalize("NFC")].slice(-MAX_NAME_LENGTH).join("");
  return /^\.*$/.test(name) ? "file" : name;
}

async function readText(name: string, bytes: Uint8Array, signal?: AbortSignal): Promise<Document> {
  if (bytes.length > ATTACHMENT_LIMITS.bytes) throw tooLarge(`It is over ${megabytes(ATTACHMENT_LIMITS.bytes)}`);
  // At an address in no folder, so that its relative links lead to none of the operator's files.
  const url = `file:///attachments/${encodeURIComponent(name)}`;
  const document = await readInBackground(bytes, { url, signal });
  const { markdown, obstacle, scannedPages } = document;
  if (markdown.length > ATTACHMENT_LIMITS.characters) {
    throw tooLarge(`Its text is over ${ATTACHMENT_LIMITS.characters.toLocaleString("en")} characters`);
  }
  if (obstacle) throw unreadable(`The saved page is not the content itself (${obstacle}). Print it to PDF instead.`);
  if (readBlocks(markdown.slice(0, 100_000)).length === 0) {
    throw unreadable(scannedPages?.length ? "It is a scan with no text. Run OCR on it first." : "It holds no text.");
  }
  // The bytes are not kept, so no model can be shown its pictures.
  return { ...document, title: document.title || name, images: [], scannedPages: undefined };
}

const tooLarge = (problem: string): SourceboundError =>
  new SourceboundError("too-large", `${problem}, which is the limit. Split it into smaller files.`);

const unreadable = (problem: string): SourceboundError => new SourceboundError("unreadable", problem);
