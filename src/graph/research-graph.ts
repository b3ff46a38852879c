import { type BaseMessage, type BaseMessageLike, coerceMessageLikeToMessage } from "@langchain/core/messages";
import type { RunnableConfig } from "@langchain/core/runnables";
import { Command, CompiledStateGraph, isCommand, type StateSnapshot } from "@langchain/langgraph";
import { editedQuestion } from "../nodes/shared/conversation.js";
import { isVerdict, ReviewRequest } from "../state/review.js";

/** More than the deepest run takes. The depth cap is what ends the loop. */
const RECURSION_LIMIT = 1000;

/**
 * Settles what must be settled before LangGraph's loop begins. Every way to run a graph goes through `stream`, and
 * `withConfig` copies a graph by its class, so a copy behaves alike.
 */
class CompiledResearchGraph extends CompiledStateGraph<unknown, unknown, string> {
  override async stream(given: unknown, options?: RunnableConfig): Promise<never> {
    // As a subgraph it is handed the parent's limit of 25 steps, which outranks a limit bound to the graph.
    const config = { ...options, recursionLimit: RECURSION_LIMIT };
    const configurable = { ...this.config?.configurable, ...options?.configurable };
    const hasOwnThread = this.checkpointer instanceof Object && configurable.thread_id && !configurable.checkpoint_ns;
    if (!hasOwnThread || !dependsOnThread(given)) return super.stream(given as never, config) as Promise<never>;

    const state = await this.getState({ configurable });
    const input = inputMeant(given, state);
    // A review that was answered keeps its answer, and LangGraph would use that again. A copy has none.
    if (isCommand(input) && input.resume !== undefined && reviewIn(state)?.result !== undefined) {
      const copy = await this.updateState({ configurable }, undefined, "__copy__");
      config.configurable = { ...config.configurable, checkpoint_id: copy.configurable?.checkpoint_id };
    }
    return super.stream(input as never, config) as Promise<never>;
  }
}

/** `createSupervisor` accepts, as a type, only a graph whose builder asks nothing of its state. */
type AnyAgent = Pick<CompiledStateGraph<unknown, unknown, string>, "builder">;

/** The same graph, of the class above. */
export function asResearchGraph<Graph extends object>(compiled: Graph): Graph & AnyAgent {
  return new CompiledResearchGraph({ ...compiled } as never) as unknown as Graph & AnyAgent;
}

function dependsOnThread(input: unknown): boolean {
  return input === null || input === undefined || isCommand(input) || typedVerdict(input) !== undefined;
}

function inputMeant(input: unknown, state: StateSnapshot): unknown {
  // As a new message, "approve" would abandon the review that it answers.
  const typed = typedVerdict(input);
  if (typed) return reviewIn(state) ? new Command({ resume: typed.text, update: { messages: [typed] } }) : input;

  // Going on after the question was edited would file the old findings under the new question.
  const isPlanned = !state.next.includes("plan") && !state.next.includes("__start__");
  const question = isPlanned ? editedQuestion(state.values) : undefined;
  return question === undefined ? input : { question };
}

/** The input's last message, if a person does nothing in it but approve or refuse. */
function typedVerdict(input: unknown): BaseMessage | undefined {
  const { messages }: { messages?: BaseMessageLike | BaseMessageLike[] } = Object(input);
  const last = (Array.isArray(messages) ? messages.at(-1) : messages) as BaseMessageLike | undefined;
  const message = last ? coerceMessageLikeToMessage(last) : undefined;
  return message?.type === "human" && isVerdict(message.text) ? message : undefined;
}

function reviewIn({ tasks }: StateSnapshot): StateSnapshot["tasks"][number] | undefined {
  return tasks.find(({ interrupts }) => interrupts.some(({ value }) => ReviewRequest.safeParse(value).success));
}
