import { z } from "zod";
import { ExcerptRequest, excerptOf, Paging, pageOf } from "../../documents/excerpt.js";
import { openStore } from "../../store/store.js";
import { counted } from "../../text/format.js";
import { sliceOf } from "../../text/slice.js";
import { createFetcher } from "../../tools/fetch/fetcher.js";
import { downloadFile } from "../../tools/workspace/download.js";
import { listEntries, type WorkspaceEntry } from "../../tools/workspace/list.js";
import { readText } from "../../tools/workspace/read.js";
import { type LineMatch, searchFiles } from "../../tools/workspace/search.js";
import { locate, openWorkspace } from "../../tools/workspace/workspace.js";
import { extentOf, notesPart, partName } from "../reply.js";
import { defineTool } from "../tool.js";

export const workspacePath = z.string().min(1).max(1000).describe("Relative to the workspace");
const folder = z.string().max(1000).optional().describe("A folder; by default the whole workspace");
const MATCHES_ROOM = 20_000;

export const workspaceListTool = defineTool({
  name: "workspace_list",
  title: "List the workspace",
  description: "List the files and folders in the user's workspace, with sizes and dates. Hidden files are left out.",
  effect: "reads",
  isOpenWorld: false,
  needs: "workspace",
  schema: z.strictObject({
    path: folder,
    recursive: z.boolean().optional().describe("Include the folders within"),
    offset: Paging.shape.offset,
  }),
  async run({ path = ".", recursive = false, offset }, { setup }) {
    const { entries, isWhole } = await listEntries(openWorkspace(setup.settings), path, { recursive });
    const page = pageOf(entries.map(entryLine).sort().join("\n"), { offset });
    const found = isWhole ? `${entries.length}` : `over ${entries.length}; list a folder within to see the rest`;
    return [{ header: { folder: path || ".", entries: found, ...extentOf(page, "workspace_list") }, text: page.text }];
  },
});

function entryLine({ path, stats }: WorkspaceEntry): string {
  const name = path.replace(/\p{Cc}/gu, "?");
  if (stats.isDirectory()) return `${name}/`;
  return `${name} (${counted(stats.size, "byte")}, ${stats.mtime.toISOString().slice(0, 10)})`;
}

export const workspaceReadTool = defineTool({
  name: "workspace_read",
  title: "Read a workspace file",
  description: "Read a file in the workspace. Text comes as it is; PDF, Office and HTML files come as Markdown.",
  effect: "reads",
  isOpenWorld: false,
  needs: "workspace",
  schema: z.strictObject({ path: workspacePath, ...ExcerptRequest.shape }),
  async run({ path, ...request }, { setup, signal }) {
    const workspace = openWorkspace(setup.settings);
    const entry = locate(workspace, path);
    const { text, convertedFrom, warnings } = await readText(workspace, entry, signal);
    const excerpt = excerptOf(text, request);
    const remark = convertedFrom ? ` (${convertedFrom} as Markdown)` : text.trim() ? "" : " (empty)";
    const header = {
      source: `${entry.path}${remark}`,
      part: partName(request),
      ...extentOf(excerpt, "workspace_read"),
    };
    return [{ header, text: excerpt.text }, ...notesPart([...warnings, ...excerpt.warnings])];
  },
});

export const workspaceSearchTool = defineTool({
  name: "workspace_search",
  title: "Search the workspace",
  description:
    "Find a word or phrase in the workspace's files, PDF and Office files included, with the lines around it.",
  effect: "reads",
  isOpenWorld: false,
  needs: "workspace",
  schema: z.strictObject({
    text: z.string().trim().min(1).max(200).describe("Exact text within one line, in any case; not a pattern"),
    path: folder.describe("A folder or file; by default the whole workspace"),
    context: z.int().min(0).max(10).optional().describe("Lines on either side (2)"),
    maxMatches: z.int().min(1).max(100).optional().describe("The most matches (20)"),
  }),
  async run({ text, path = ".", context = 2, maxMatches = 20 }, { setup, signal }) {
    const found = await searchFiles(openWorkspace(setup.settings), { text, path, context, maxMatches, signal });
    const shown = sliceOf(found.matches.map(matchLines).join("\n"), { room: MATCHES_ROOM });
    const isCut = !found.isWhole || shown.nextOffset !== null;
    const passedOver = found.filesPassedOver > 0 ? `; ${found.filesPassedOver} more could not be read as text` : "";
    const header = {
      matches: `${found.matches.length}, from searching ${counted(found.filesSearched, "file")}${passedOver}`,
      cut: isCut ? "yes; narrow the path or the text to see the rest" : "no",
      next: shown.text ? "Call workspace_read with a path and offset to read on." : "Try a shorter or another word.",
    };
    return [{ header, text: shown.text }];
  },
});

function matchLines({ path, offset, lines }: LineMatch): string {
  const numbered = lines.map(({ number, text, isMatch }) => `${isMatch ? ">" : " "} ${number}: ${text}`);
  return [`${path} (offset ${offset})`, ...numbered].join("\n");
}

export const workspaceDownloadTool = defineTool({
  name: "workspace_download",
  title: "Download a file",
  description:
    "Save the file at a URL into the workspace's downloads folder. It replaces nothing, and refuses programs.",
  effect: "adds",
  isOpenWorld: true,
  needs: "workspace",
  schema: z.strictObject({
    url: z.string().min(1).max(8000).describe("An http(s) address"),
    name: z.string().max(300).optional().describe("The file's name; by default the address's"),
  }),
  async run(order, { setup: { settings }, signal }) {
    const fetcher = createFetcher({ settings, store: await openStore(settings) });
    const { path, url, size } = await downloadFile(openWorkspace(settings), { ...order, fetcher, signal });
    const next = "Call workspace_read with this path to read it.";
    return [{ header: { source: url, saved: `${path} (${counted(size, "byte")})`, next } }];
  },
});
