import type { Tool } from "./tool.js";
import { checkClaimsTool } from "./tools/check-claims.js";
import { inspectTool } from "./tools/inspect.js";
import { notebookBibliographyTool, notebookRecallTool } from "./tools/notebooks.js";
import { readTool } from "./tools/read.js";
import { researchCancelTool, researchResultTool, researchTool } from "./tools/research.js";
import { searchTool } from "./tools/search.js";
import { workspaceDownloadTool, workspaceListTool, workspaceReadTool, workspaceSearchTool } from "./tools/workspace.js";
import { workspaceDeleteTool, workspaceMkdirTool, workspaceWriteTool } from "./tools/workspace-write.js";

export const TOOLS: Tool[] = [
  searchTool,
  readTool,
  inspectTool,
  researchTool,
  researchResultTool,
  researchCancelTool,
  checkClaimsTool,
  notebookRecallTool,
  notebookBibliographyTool,
  workspaceListTool,
  workspaceReadTool,
  workspaceSearchTool,
  workspaceDownloadTool,
  workspaceWriteTool,
  workspaceMkdirTool,
  workspaceDeleteTool,
];
