import { fileURLToPath } from "node:url";
import type { Command } from "commander";
import { SourceboundError } from "../../common/errors.js";
import type { Settings } from "../../config/settings.js";
import { partOf } from "../../documents/excerpt.js";
import type { Page } from "../../state/document.js";
import { settingsOf } from "../flags.js";
import { interruption } from "../interruption.js";
import { print, printJson, say } from "../terminal.js";

interface ReadFlags {
  outline?: boolean;
  section?: string;
  find?: string;
  json?: boolean;
}

export async function readCommand(command: Command): Promise<void> {
  const flags = command.optsWithGlobals<ReadFlags>();
  const settings = await settingsOf(command);
  const { url, document } = await withVision(await readPage(command.args[0] ?? "", settings), settings);
  if (!document.markdown.trim())
    throw new SourceboundError("unreadable", document.warnings[0] ?? `${url} holds no text.`);

  for (const warning of document.warnings) say(`warning: ${warning}`);
  if (document.obstacle) say(`warning: This looks like no real page (${document.obstacle}).`);
  const markdown = partOf(document.markdown, flags);
  if (flags.json) return printJson({ url, ...document, markdown });
  const isWholePage = markdown === document.markdown && document.format === "html";
  print(isWholePage ? withTitle(markdown, document.title) : markdown);
}

function withTitle(markdown: string, title: string): string {
  const opening = /^#+ (.*)/.exec(markdown)?.[1]?.replace(/[`*\\]/g, "");
  return !title || opening === title || /^# /m.test(markdown) ? markdown : `# ${title}\n\n${markdown}`;
}

async function readPage(target: string, settings: Settings): Promise<Page> {
  if (!/^https?:\/\//i.test(target)) {
    const { readFile } = await import("../../tools/folder/read-file.js");
    return readFile(target.startsWith("file:") ? fileURLToPath(target) : target);
  }
  const [{ createFetcher }, { openStore }] = await Promise.all([
    import("../../tools/fetch/fetcher.js"),
    import("../../store/store.js"),
  ]);
  return createFetcher({ settings, store: await openStore(settings) }).read(target, { signal: interruption.signal() });
}

async function withVision(page: Page, settings: Settings): Promise<Page> {
  if (!settings.images && !(settings.visionModel && page.document.scannedPages?.length)) return page;
  const [{ standaloneContext: loneStep }, { addPictures }] = await Promise.all([
    import("../../graph/runtime/standalone-context.js"),
    import("../../nodes/fetch/read-candidate.js"),
  ]);
  // The user named this file, so it may be read; the files that it points to may not.
  const docs = page.url.startsWith("file:") ? [fileURLToPath(page.url)] : [];
  const { context } = await loneStep(
    { settings: { ...settings, docs } },
    { node: "fetch", signal: interruption.signal() },
  );
  return addPictures(page, context);
}
