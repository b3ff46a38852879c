// What agent-chat-ui sends, and what it asks of an interrupt before it draws buttons.
import { randomUUID } from "node:crypto";

export const typed = (text) => ({ messages: [{ id: randomUUID(), type: "human", content: [{ type: "text", text }] }] });

/** The action and its buttons, or undefined where the client would show raw JSON. */
export function buttonsFor({ value }) {
  const [action] = value.action_requests ?? [];
  const config = value.review_configs?.find(({ action_name }) => action_name === action?.name);
  return config && { ...action, decisions: config.allowed_decisions };
}

export const decide = (decision) => ({ decisions: [decision] });

/** Every argument goes back, changed or not. */
export const edit = ({ name, args }, changes) =>
  decide({ type: "edit", edited_action: { name, args: { ...args, ...changes } } });
