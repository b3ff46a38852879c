import type { z } from "zod";
import { type ErrorCode, messageOf, SourceboundError } from "../common/errors.js";
import type { Setup } from "../graph/runtime/services.js";
import { fallBackOnMemory } from "../store/memory-fallback.js";
import { shorten } from "../text/format.js";
import { openWorkspace } from "../tools/workspace/workspace.js";
import { TOOLS } from "./all-tools.js";
import { type ReplyPart, renderReply } from "./reply.js";
import { createLocalResearcher, type Researcher } from "./researcher.js";
import type { Call, Tool, ToolTraits } from "./tool.js";

/** What whoever serves the tools may decide for itself. */
export interface Host {
  /** By default, runs are worked on in this process. */
  researcher?: Researcher;
  /** Which of the tools that the settings allow are offered. By default, all. */
  offers?(tool: ToolTraits): boolean;
  /** What the caller may be told of a failure. By default, its message. */
  explain?(error: unknown): string;
}

export interface OpenTool extends Omit<Tool, "run"> {
  /** Takes input that `schema` has parsed. A failure is a reply too; only an abort is thrown. */
  call(
    input: z.infer<z.ZodObject>,
    controls: Partial<Pick<Call, "signal" | "tell">>,
  ): Promise<{ text: string; isError: boolean }>;
}

/** The tools on offer, bound to one setup. */
export function openToolkit(setup: Setup, host: Host & Pick<Call, "waitSeconds">): OpenTool[] {
  const { researcher = createLocalResearcher(setup), offers = () => true, explain = messageOf, waitSeconds } = host;
  const { workspace, workspaceWrite } = setup.settings;
  // A wrong workspace is the operator's to hear of now, not the caller's later.
  if (workspace || workspaceWrite) openWorkspace(setup.settings);
  const switchedOn = { workspace: workspace !== undefined, workspaceWrite };

  return TOOLS.filter((tool) => (!tool.needs || switchedOn[tool.needs]) && offers(tool)).map((tool) => ({
    ...tool,
    async call(input, { signal = new AbortController().signal, tell = () => undefined }) {
      try {
        if (setup.mayUseMemory) await fallBackOnMemory(setup.settings);
        const parts = await tool.run(input, { setup, researcher, waitSeconds, signal, tell });
        return { text: renderReply(parts), isError: parts.some(({ header }) => header.error) };
      } catch (error) {
        signal.throwIfAborted();
        const code = error instanceof SourceboundError ? error.code : undefined;
        return { text: renderReply([failurePart(tool, code, explain(error))]), isError: true };
      }
    },
  }));
}

const FOR_THE_OPERATOR = "Only the operator can mend this. Tell the user, and do not call again.";

/** For failures that may quote a page or a service. The others are in our own words, and name their way out. */
const NEXT: Partial<Record<ErrorCode, string>> = {
  key: FOR_THE_OPERATOR,
  credit: FOR_THE_OPERATOR,
  "rate-limit": "Do other work first, or use another source.",
  unavailable: "Try once more later, or use search to find another source.",
  "not-found": "Check the address or the heading. Use search to find a page, and outline to list its headings.",
  refused: "Unless the address was mistyped, this is not allowed. Use search to find another source.",
  unreadable: "Use search to find the same content in another form.",
  "too-large": "Ask for less at once, or find a smaller source.",
};

function failurePart({ isOpenWorld }: ToolTraits, code: ErrorCode | undefined, message: string): ReplyPart {
  const text = shorten(message, 1000);
  if (!code) return { header: { error: "The tool failed unexpectedly.", next: FOR_THE_OPERATOR }, text };
  const next = isOpenWorld && NEXT[code];
  return next ? { header: { error: `${code}; the cause follows`, next }, text } : { header: { error: message } };
}
