import PostalMime, { type Address, type Email } from "postal-mime";
import { decodeLegacy } from "../../text/code-pages.js";
import { decodeText, normalizeLineEnds } from "../../text/decode.js";
import { oneLine } from "../../text/format.js";
import { readHtml } from "../html/read-html.js";
import { escapeLine, heading, joinBlocks } from "./escape.js";
import { readFragment } from "./html-fragment.js";
import { type Content, type Input, isoDate, type LeftOut, unreadable, warningsOf } from "./reader.js";
import { plainMarkdown } from "./text.js";

/** The line that opens each message of a mailbox. One of prose that starts with "From" has no time of day. */
const SEPARATOR = /^From \S+ [^\n]{0,60}\d:\d\d[^\n]{0,40}\n(?=[\w-]+:)/m;
const SIGNATURE = /^application\/(?:x-)?(?:pgp|pkcs7)-signature$/;

/** One message, or a mailbox with a section for each. Attachments are read as part of their message. */
export async function read(input: Input): Promise<Content> {
  const sources = sourceOf(input)
    .split(SEPARATOR)
    .filter((source) => source.trim());
  const leftOut: LeftOut = new Set();
  if (sources.length === 1) {
    const message = await readMessage(sources[0] ?? "", 1, input, leftOut);
    return { ...message, warnings: [...(message.warnings ?? []), ...warningsOf(leftOut)] };
  }
  const messages: Content[] = [];
  for (const [index, source] of sources.entries()) {
    const damaged = (): Content => ({ markdown: "", warnings: [`Message ${index + 1} is damaged and was left out.`] });
    messages.push(await readMessage(source.replace(/^>(>*From )/gm, "$1"), 2, input, leftOut).catch(damaged));
  }
  return {
    format: "mbox",
    markdown: joinBlocks(messages.map(({ markdown }) => markdown)),
    links: messages.flatMap(({ links = [] }) => links),
    warnings: [...messages.flatMap(({ warnings = [] }) => warnings), ...warningsOf(leftOut)],
  };
}

/** A web page saved with its pictures and styles as one MIME message. */
export async function readArchivedPage(input: Input): Promise<Content> {
  const source = sourceOf(input);
  // As an attachment a page keeps its bytes, whose encoding may be named only in its own <meta>.
  const { attachments } = await parse(
    source.replace(/^content-type: *text\/html/gim, "Content-Disposition: attachment\n$&"),
  );
  const [page, ...frames] = attachments.filter(({ mimeType }) => mimeType === "text/html");
  if (!page) throw unreadable("This MHTML file holds no page. Save the page again.");
  const contentType = /^content-type: *text\/html.*(?:\n[ \t].*)?/im.exec(source)?.[0];
  const { text, doubt } = decodeText(bytesOf(page.content), { contentType });
  const address = /^(?:snapshot-)?content-location: *(https?:\S+)/im.exec(source)?.[1];
  const document = readHtml(text, address);
  const warnings = [doubt, frames.length > 0 && "Left out of the text: the page's frames."].filter(
    (warning) => typeof warning === "string",
  );
  const metadata = { canonicalUrl: address, ...document.metadata };
  return { ...document, format: "mhtml", metadata, warnings: [...document.warnings, ...warnings] };
}

/** The file's bytes, one to a character, since each part has an encoding of its own. */
function sourceOf({ bytes, text }: Input): string {
  const raw = Buffer.from(bytes).toString("latin1");
  const isLabelled = /charset\s*=/i.test(raw) && !/^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff|.?\0)/.test(raw);
  return normalizeLineEnds(isLabelled ? raw : Buffer.from(text).toString("latin1")).trimStart();
}

function parse(source: string): Promise<Email> {
  return PostalMime.parse(Buffer.from(source, "latin1"), { forceRfc822Attachments: true });
}

async function readMessage(source: string, level: number, input: Input, leftOut: LeftOut): Promise<Content> {
  const { subject = "", from, to, cc, headers, html, text = "", attachments } = await parse(source);
  const date = headers.find(({ key }) => key === "date")?.value;
  const title = oneLine(mended(subject));
  const fields = Object.entries({ From: listOf(from && [from]), To: listOf(to), Cc: listOf(cc), Date: date });
  const rich = html ? readFragment(mended(html)) : undefined;
  const blocks = [
    heading(level, title || "(no subject)"),
    fields.flatMap(([name, value]) => (value ? `- ${escapeLine(`${name}: ${mended(value)}`)}` : [])).join("\n"),
    rich?.markdown || plainMarkdown(normalizeLineEnds(mended(text))).trim(),
  ];

  const warnings: string[] = [];
  for (const { filename, mimeType, content } of attachments.filter(({ mimeType }) => !SIGNATURE.test(mimeType))) {
    if (mimeType.startsWith("image/")) {
      leftOut.add("pictures");
      continue;
    }
    const name = oneLine(mended(filename ?? mimeType));
    const file = await input.readEmbedded({ bytes: bytesOf(content), name, contentType: mimeType });
    if (file.markdown) blocks.push(heading(level + 1, `Attachment: ${name}`), file.markdown);
    warnings.push(...file.warnings);
  }
  const author = from?.name || from?.address;
  const metadata = { authors: author ? [mended(author)] : undefined, published: isoDate(date) };
  return { title, markdown: joinBlocks(blocks), links: rich?.links, metadata, warnings };
}

function listOf(addresses: Address[] = []): string {
  const mailboxes = addresses.flatMap((entry) => entry.group ?? [entry]);
  return mailboxes.map(({ name, address }) => (name && address ? `${name} (${address})` : name || address)).join(", ");
}

function bytesOf(content: ArrayBuffer | Uint8Array | string): Uint8Array {
  return typeof content === "string" ? Buffer.from(content) : new Uint8Array(content);
}

/** Node 20 decodes windows-1252 as Latin-1, which leaves controls in place of the euro sign and curly quotes. */
function mended(text: string): string {
  return text.replace(/[\x80-\x9f]/g, (control) => decodeLegacy(Buffer.from(control, "latin1"), "windows-1252"));
}
