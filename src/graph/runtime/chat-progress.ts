// Chat clients draw messages and nothing else. So a run that was asked in a message keeps one message of its own at
// the end of the conversation, adds a line to it at each step, and takes it away when the report comes.
import { type BaseMessage, RemoveMessage } from "@langchain/core/messages";
import { type LangGraphRunnableConfig, pushMessage } from "@langchain/langgraph";
import { isProgress, PROGRESS_ID } from "../../nodes/shared/conversation.js";
import { describeSpend } from "../../state/budget.js";
import type { NodeName } from "../../state/progress.js";
import type { ResearchState, ResearchUpdate } from "../../state/research-state.js";
import { escapeMarkup } from "../../text/escape-markup.js";
import { counted } from "../../text/format.js";
import { isSubgraph } from "./caller-options.js";

const HEADING = "**Researching…**\n";

/** What each node has done, given the state after it. The nodes that fan out have no conversation to write to. */
const LINES: Partial<Record<NodeName, (state: ResearchState) => string>> = {
  plan: ({ map }) =>
    `Planned: ${map.subQuestions.map(({ text }) => escapeMarkup(text.replace(/\s+/g, " "))).join(" · ")}`,
  search: ({ candidates }) => `Found ${counted(candidates.length, "page")} to choose from`,
  fetch: ({ readings }) => `Read ${counted(readings.length, "page")} so far; taking notes`,
  "gap-check": ({ sources, gaps, stopReason, usage }) => {
    const next = stopReason ? "writing the report" : `searching again for ${counted(gaps.length, "open point")}`;
    return `Noted ${counted(sources.length, "source")} (${describeSpend(usage)}); ${next}`;
  },
  merge: () => "Checking each claim against its source",
};

/** A node's update, with the change to the progress message. */
export function withChatProgress(
  node: NodeName,
  state: ResearchState,
  update: ResearchUpdate,
  config: Omit<LangGraphRunnableConfig, "writer">,
): ResearchUpdate {
  const shown = state.messages.filter(isProgress);
  const removing = (stale: BaseMessage[]): BaseMessage[] => stale.map(({ id = "" }) => new RemoveMessage({ id }));
  const after = { ...state, ...update };
  const line = state.run.askedIn && !update.messages && after.stopReason !== "cancelled" && LINES[node]?.(after);
  if (!line) {
    const stale = update.messages || node === "plan" ? removing(shown) : [];
    return stale.length > 0 ? { ...update, messages: [...stale, ...(update.messages ?? [])] } : update;
  }

  // Named for the message before it, so that it moves below an answer that is typed in between.
  const id = PROGRESS_ID + state.messages.findLast((message) => !isProgress(message))?.id;
  const added = `${node === "plan" ? HEADING : ""}\n- ${line}`;
  const content = (node === "plan" ? "" : (shown.at(-1)?.text ?? HEADING)) + added;
  // A client shows only the outermost graph's state. It joins streamed pieces that have one id.
  if (isSubgraph(config)) pushMessage({ role: "ai", id, content: added }, { ...config, stateKey: null });
  // LangGraph streams a node's message objects as answers, but not a plain object, which becomes one in the state.
  const progress = { role: "ai", id, content } as unknown as BaseMessage;
  return { ...update, messages: [...removing(shown.filter((message) => message.id !== id)), progress] };
}
