import type { z } from "zod";
import type { Setup } from "../graph/runtime/services.js";
import type { ReplyPart } from "./reply.js";
import type { Researcher } from "./researcher.js";

/** What a tool has to work with during one call. */
export interface Call {
  setup: Setup;
  researcher: Researcher;
  /** How long to wait for a run when the caller does not say. */
  waitSeconds: number;
  signal: AbortSignal;
  tell(progress: string): void;
}

export interface ToolTraits {
  name: string;
  /** The most that it does to runs, notebooks and files. */
  effect: "reads" | "adds" | "destroys";
  /** Whether it reaches the web or a model. Only such a tool can spend money. */
  isOpenWorld: boolean;
  /** What the operator must have switched on. */
  needs?: "workspace" | "workspaceWrite";
}

export interface Tool<Schema extends z.ZodObject = z.ZodObject> extends ToolTraits {
  title: string;
  description: string;
  schema: Schema;
  run(input: z.infer<Schema>, call: Call): Promise<ReplyPart[]>;
}

export function defineTool<Schema extends z.ZodObject>(tool: Tool<Schema>): Tool {
  return tool;
}
