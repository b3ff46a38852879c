import { serveModel } from "./model.js";

/**
 * A loopback model that calls tools. Each move gets the last message and returns `[tool, arguments]`; after the last
 * move, the model answers with what the last tool said.
 */
export function serveToolCaller(moves) {
  function intercept({ body: { messages, model } }) {
    const made = messages.filter(({ role }) => role === "tool").length;
    const last = messages.at(-1).content;
    const [name, args] = moves[made]?.(last) ?? [];
    const call = { id: `call_${made}`, type: "function", function: { name, arguments: JSON.stringify(args) } };
    const message = { role: "assistant", ...(name ? { content: null, tool_calls: [call] } : { content: last }) };
    const choices = [{ index: 0, message, finish_reason: name ? "tool_calls" : "stop" }];
    const usage = { prompt_tokens: 1, completion_tokens: 1, total_tokens: 2 };
    return { status: 200, body: { id: `reply_${made}`, object: "chat.completion", model, choices, usage } };
  }
  return serveModel({}, { intercept });
}
