import type { BaseMessage } from "@langchain/core/messages";
import type { RunnableConfig } from "@langchain/core/runnables";
import {
  Command,
  CompiledStateGraph,
  isCommand,
  type Messages,
  messagesStateReducer,
  type StateSnapshot,
} from "@langchain/langgraph";
import { editedQuestion } from "../nodes/shared/conversation.js";
import { isVerdict, ReviewRequest } from "../state/review.js";

/** More than the deepest run takes. The depth cap is what ends the loop. */
const RECURSION_LIMIT = 1000;

/**
 * Settles what must be settled before LangGraph's loop begins. Every way to run a graph goes through `stream`, and
 * `withConfig` copies a graph by its class, so a copy behaves alike.
 */
class CompiledResearchGraph extends CompiledStateGraph<unknown, unknown, string> {
  override async stream(input: unknown, options?: RunnableConfig): Promise<never> {
    // As a subgraph it is handed the parent's limit of 25 steps, which outranks a limit bound to the graph.
    const config = { ...options, recursionLimit: RECURSION_LIMIT };
    return super.stream((await this.inputMeant(input, options)) as never, config) as Promise<never>;
  }

  /** Two inputs mean something else on a thread than LangGraph would make of them. */
  private async inputMeant(input: unknown, options?: RunnableConfig): Promise<unknown> {
    const configurable = { ...this.config?.configurable, ...options?.configurable };
    const hasOwnThread = this.checkpointer instanceof Object && configurable.thread_id && !configurable.checkpoint_ns;
    if (!hasOwnThread) return input;

    // Going on after the question was edited would file the old findings under the new question.
    if (input === null || input === undefined || (isCommand(input) && !input.update && !input.goto)) {
      const { values, next } = await this.getState({ configurable });
      const question = next.includes("plan") || next.includes("__start__") ? undefined : editedQuestion(values);
      return question === undefined ? input : { question };
    }

    // A new message would abandon the review that it answers.
    const messages = messagesIn(input);
    const last = messages.at(-1);
    const isAnswer =
      last?.type === "human" && isVerdict(last.text) && isInReview(await this.getState({ configurable }));
    return isAnswer ? new Command({ resume: last.text, update: { messages: [last] } }) : input;
  }
}

function messagesIn(input: unknown): BaseMessage[] {
  const { messages }: { messages?: Messages } = Object(input);
  return messages ? messagesStateReducer([], [messages].flat().slice(-1) as Messages) : [];
}

function isInReview({ tasks }: StateSnapshot): boolean {
  return tasks.some(({ interrupts }) => interrupts.some(({ value }) => ReviewRequest.safeParse(value).success));
}

/** The same graph, of the class above. */
export function asResearchGraph<Graph extends object>(compiled: Graph): Graph {
  return new CompiledResearchGraph({ ...compiled } as never) as unknown as Graph;
}
