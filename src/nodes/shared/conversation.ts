import { randomUUID } from "node:crypto";
import { AIMessage, type BaseMessage, HumanMessage } from "@langchain/core/messages";
import type { PlanTask } from "../../analyst/analyst.js";
import { parseQuestion } from "../../state/question.js";
import type { ResearchState } from "../../state/research-state.js";
import { isVerdict } from "../../state/review.js";

type Run = ResearchState["run"];
type Conversation = Pick<ResearchState, "question" | "messages"> & { run?: Run };

/** A conversation may be shared with other agents, so our own messages are known by their ids. */
const REPLY_ID = "sourcebound-reply-";
export const PROGRESS_ID = "sourcebound-progress-";

export const isProgress = ({ id }: BaseMessage): boolean => id?.startsWith(PROGRESS_ID) === true;
const isReply = ({ id }: BaseMessage): boolean => id?.startsWith(REPLY_ID) === true;

interface Turn {
  asked: BaseMessage;
  /** Up to the next question: hand-overs, tool results and answers. */
  following: BaseMessage[];
}

function turnsOf(messages: BaseMessage[]): Turn[] {
  const turns: Turn[] = [];
  for (const message of messages) {
    const current = turns.at(-1);
    // "Approve" after a question that is still open answers its review, and asks nothing.
    const isAside = current && !current.following.some(isReply) && isVerdict(message.text);
    if (message.type === "human" && !isAside) turns.push({ asked: message, following: [] });
    else if (!isProgress(message)) current?.following.push(message);
  }
  return turns;
}

/** The question to research now, and the message that asked it. `run` is the thread's previous run, if it had one. */
export function questionAsked({ question, messages, run }: Conversation): Pick<Run, "question" | "askedIn"> {
  const turns = turnsOf(messages);
  const last = turns.pop();
  if (!last) return { question: parseQuestion(question) };

  const given = typeof question === "string" ? question.trim() : "";
  const text = last.asked.text.trim();
  const wasAnswered = last.following.some(isReply) || (text === run?.question && last.following.at(-1)?.type === "ai");
  // On a thread, `question` still holds the previous turn's until a new one is given, even if that turn never ended.
  const isNew = given !== text && given !== run?.question && !turns.some(({ asked }) => asked.text.trim() === given);
  if (given && (wasAnswered || isNew)) return { question: parseQuestion(given) };
  return { question: parseQuestion(text), askedIn: last.asked.id };
}

/** The turns that came before the question. */
export function turnsBefore({ messages, run }: Conversation): PlanTask["history"] {
  return turnsOf(messages)
    .filter(({ asked }) => asked.id !== run?.askedIn && asked !== messages.at(-1))
    .map(({ asked, following }) => {
      const answer = following.findLast(isReply) ?? following.findLast(({ type, text }) => type === "ai" && text);
      return { question: asked.text, answer: answer?.text ?? "" };
    });
}

/** What a finished run adds to the conversation. */
export function replyWith({ question, messages, run }: Conversation, reply: string): BaseMessage[] {
  const last = turnsOf(messages).at(-1);
  const isWaiting = last?.asked.text.trim() === question && last.following.every(({ type }) => type === "human");
  const answer = new AIMessage({ id: REPLY_ID + randomUUID(), content: reply, name: run?.agent });
  return run?.askedIn || isWaiting ? [answer] : [new HumanMessage(question), answer];
}

/** The new wording, if the question or the message that asked it was edited after the run began. */
export function editedQuestion({ question, messages = [], run }: Partial<Conversation>): string | undefined {
  if (!run) return undefined;
  const asked = messages.find(({ id }) => id === run.askedIn)?.text;
  return [question, asked].find((text) => typeof text === "string" && text.trim() !== run.question);
}
