import { AIMessage, type BaseMessage, HumanMessage } from "@langchain/core/messages";
import type { PlanTask } from "../analyst/analyst.js";
import { parseQuestion } from "../state/question.js";
import type { ResearchState } from "../state/research-state.js";

type Conversation = Pick<ResearchState, "question" | "messages">;

/** The question to research now, and the turns that came before it. */
export function readConversation({ question, messages }: Conversation): Pick<PlanTask, "question" | "history"> {
  const last = messages.at(-1);
  const earlier = last?.type === "human" ? messages.slice(0, -1) : messages;
  // On a thread, `question` still holds the previous turn's until a new one is given.
  const isStale =
    !question || earlier.some((message) => message.type === "human" && message.text.trim() === question.trim());
  const asked = isStale && last?.type === "human" ? last.text : question;

  const history = earlier.flatMap((message, i) => {
    if (message.type !== "human") return [];
    const answer = earlier.slice(i + 1).find(({ type }) => type === "ai" || type === "human");
    return { question: message.text, answer: answer?.type === "ai" ? answer.text : "" };
  });
  return { question: parseQuestion(asked), history };
}

/** What a finished run adds to the conversation. */
export function replyWith({ question, messages }: Conversation, reply: string): BaseMessage[] {
  const last = messages.at(-1);
  const wasAsked = last?.type === "human" && last.text.trim() === question;
  return [...(wasAsked ? [] : [new HumanMessage(question)]), new AIMessage(reply)];
}
