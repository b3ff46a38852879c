// What the API sends, as far as the page reads it.

import type { Ceilings, Effort, RunOptions } from "../../../config/settings.js";
import type { AccessKey, Scope } from "../../../state/access-key.js";
import type { Result, StopReason, Usage } from "../../../state/result.js";
import type { Attachment } from "../../../store/attachments.js";
import type { Standing } from "../../../store/events.js";

export type Caps = Required<Omit<Ceilings, "maxTime">> & Ceilings;

export interface Config {
  model: string | null;
  search: string[];
  folders: string[];
  defaults: RunOptions;
  ceilings: Ceilings;
  efforts: Record<Effort, Caps>;
  attachmentLimits: { files: number; bytes: number };
  formats: string[];
  scopes: Scope[];
  key: AccessKey | null;
}

export interface ListedRun extends Standing {
  runId: string;
  question: string;
  title: string | null;
  follows: string | null;
  createdAt: string;
  usage: Usage;
  stopReason: StopReason | null;
}

export interface Run extends ListedRun {
  options: Partial<RunOptions>;
  caps: Caps;
  filesOnly: boolean;
  attachments: Attachment[];
  thread: Pick<ListedRun, "runId" | "question" | "status" | "createdAt">[];
  shared: boolean;
  result: Result | null;
}

export interface RunList {
  runs: ListedRun[];
  hasMore: boolean;
}

export interface Totals {
  month: { usd: number; inputTokens: number; outputTokens: number; unpricedCalls: number };
  left: { usd: number | null; tokens: number | null };
}

/** Both an address in the page and, after /v1, one in the API. */
export const runPath = (runId: string): string => `/runs/${encodeURIComponent(runId)}`;
export const notebookPath = (name: string): string => `/notebooks/${encodeURIComponent(name)}`;
