import { z } from "zod";
import { counted } from "../../text/format.js";
import { deleteEntry, makeFolder, storeFile } from "../../tools/workspace/change.js";
import { openWorkspace } from "../../tools/workspace/workspace.js";
import { defineTool } from "../tool.js";
import { workspacePath } from "./workspace.js";

export const workspaceWriteTool = defineTool({
  name: "workspace_write",
  title: "Write a workspace file",
  description:
    "Write a text file in the workspace, making the folders that it needs. Its name may be cleaned, so use the path in the reply. Programs and scripts are refused.",
  effect: "destroys",
  isOpenWorld: false,
  needs: "workspaceWrite",
  schema: z.strictObject({
    path: workspacePath,
    content: z.string().describe("The whole text"),
    overwrite: z.boolean().optional().describe("Replace the file if it exists"),
  }),
  async run({ path, content, overwrite }, { setup }) {
    const bytes = Buffer.from(content);
    const place = await storeFile(openWorkspace(setup.settings), path, bytes, { overwrite });
    return [{ header: { [place.stats ? "replaced" : "saved"]: `${place.path} (${counted(bytes.length, "byte")})` } }];
  },
});

export const workspaceMkdirTool = defineTool({
  name: "workspace_mkdir",
  title: "Make a workspace folder",
  description: "Make a folder in the workspace, with any folders above it.",
  effect: "adds",
  isOpenWorld: false,
  needs: "workspaceWrite",
  schema: z.strictObject({ path: workspacePath }),
  async run({ path }, { setup }) {
    const place = await makeFolder(openWorkspace(setup.settings), path);
    return [{ header: { [place.stats ? "exists" : "made"]: `${place.path}/` } }];
  },
});

export const workspaceDeleteTool = defineTool({
  name: "workspace_delete",
  title: "Delete from the workspace",
  description: "Delete one file or one empty folder in the workspace, for good.",
  effect: "destroys",
  isOpenWorld: false,
  needs: "workspaceWrite",
  schema: z.strictObject({ path: workspacePath }),
  async run({ path }, { setup }) {
    return [{ header: { deleted: (await deleteEntry(openWorkspace(setup.settings), path)).path } }];
  },
});
