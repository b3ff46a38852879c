import { AIMessage, type BaseMessage, HumanMessage } from "@langchain/core/messages";
import type { PlanTask } from "../../analyst/analyst.js";
import { parseQuestion } from "../../state/question.js";
import type { ResearchState } from "../../state/research-state.js";

type Conversation = Pick<ResearchState, "question" | "messages">;

/** The question to research now. `run` is the thread's previous run, if it had one. */
export function questionAsked({ question, messages, run }: Conversation & Partial<Pick<ResearchState, "run">>): string {
  const last = messages.at(-1);
  if (last?.type !== "human") return parseQuestion(question);
  // On a thread, `question` still holds the previous turn's until a new one is given, even if that turn never ended.
  const askedBefore = [run?.question, ...turnsBefore(messages).map((turn) => turn.question.trim())];
  return parseQuestion(!question || askedBefore.includes(question.trim()) ? last.text : question);
}

/** The turns that came before the question. */
export function turnsBefore(messages: BaseMessage[]): PlanTask["history"] {
  const earlier = messages.at(-1)?.type === "human" ? messages.slice(0, -1) : messages;
  return earlier.flatMap((message, i) => {
    if (message.type !== "human") return [];
    const answer = earlier.slice(i + 1).find(({ type }) => type === "ai" || type === "human");
    return { question: message.text, answer: answer?.type === "ai" ? answer.text : "" };
  });
}

/** What a finished run adds to the conversation. */
export function replyWith({ question, messages }: Conversation, reply: string): BaseMessage[] {
  const last = messages.at(-1);
  const wasAsked = last?.type === "human" && last.text.trim() === question;
  return [...(wasAsked ? [] : [new HumanMessage(question)]), new AIMessage(reply)];
}
