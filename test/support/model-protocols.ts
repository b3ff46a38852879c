// How each model API words a request and a reply. The shapes of OpenAI's and Ollama's streams were taken from real servers.
import { sendJson } from "./http.js";

const textOf = (content = "") => (Array.isArray(content) ? content.map((part) => part.text ?? "").join("") : content);
const halves = (text) => [text.slice(0, text.length / 2), text.slice(text.length / 2)];

function promptOf(messages) {
  const [first, second] = messages.map(({ content }) => textOf(content));
  // A client that may send no system message puts the instructions first.
  return { system: first, user: second ?? first };
}

function partsOf({ choices: [{ message, finish_reason }], usage }) {
  const [input, output] = [usage.prompt_tokens, usage.completion_tokens];
  return { text: message.content, thinking: message.reasoning_content, ending: finish_reason, input, output };
}

export const asEvent = (data) => `${data.type ? `event: ${data.type}\n` : ""}data: ${JSON.stringify(data)}\n\n`;

function sendEvents(response, events, end = "") {
  response.writeHead(200, { "content-type": "text/event-stream" }).end(events.map(asEvent).join("") + end);
}

const openai = {
  path: /^(\/v1|\/openai\/deployments\/[^/]+)\/chat\/completions$/,
  read: (body) => ({ ...promptOf(body.messages), maxTokens: body.max_completion_tokens ?? body.max_tokens }),
  write(response, completion, { stream, stream_options }) {
    if (!stream) return sendJson(response, completion);
    const { choices, usage, ...rest } = completion;
    if (!choices) return sendEvents(response, [completion]);
    const [{ message: { content, ...opening } = {}, ...closing }] = choices;
    const pieces = typeof content === "string" ? halves(content) : [content];
    const chunk = (choice) => ({ ...rest, object: "chat.completion.chunk", choices: [{ index: 0, ...choice }] });
    const events = [
      chunk({ delta: { ...opening, content: null }, finish_reason: null }),
      ...pieces.map((piece) => chunk({ delta: { content: piece }, finish_reason: null })),
      chunk({ delta: {}, ...closing }),
      ...(stream_options?.include_usage ? [{ ...rest, choices: [], usage }] : []),
    ];
    sendEvents(response, events, "data: [DONE]\n\n");
  },
};

const ollama = {
  path: /^\/api\/chat$/,
  read: (body) => ({ ...promptOf(body.messages), maxTokens: body.options?.num_predict }),
  write(response, completion, { model }) {
    const { text, thinking, ending, input, output } = partsOf(completion);
    const line = (message, rest) =>
      JSON.stringify({ model, message: { role: "assistant", content: "", ...message }, done: false, ...rest });
    const lines = [
      ...(thinking ? [line({ thinking })] : []),
      ...halves(text).map((content) => line({ content })),
      line({}, { done: true, done_reason: ending, prompt_eval_count: input, eval_count: output }),
    ];
    response.writeHead(200, { "content-type": "application/x-ndjson" }).end(`${lines.join("\n")}\n`);
  },
};

const anthropic = {
  path: /^\/v1\/messages$/,
  read: (body) => ({ system: textOf(body.system), user: textOf(body.messages[0].content), maxTokens: body.max_tokens }),
  write(response, completion, { model, stream }) {
    const { text, thinking, ending, input, output } = partsOf(completion);
    const stop_reason = { stop: "end_turn", length: "max_tokens", content_filter: "refusal" }[ending];
    const content = [...(thinking ? [{ type: "thinking", thinking }] : []), ...(text ? [{ type: "text", text }] : [])];
    const usage = { input_tokens: input, output_tokens: output };
    const message = { id: "m", type: "message", role: "assistant", model, content, stop_reason, usage };
    if (!stream) return sendJson(response, message);
    sendEvents(response, [
      {
        type: "message_start",
        message: { ...message, content: [], stop_reason: null, usage: { ...usage, output_tokens: 1 } },
      },
      ...content.flatMap(({ type, ...words }, index) => [
        { type: "content_block_start", index, content_block: { type, [type]: "" } },
        { type: "content_block_delta", index, delta: { type: `${type}_delta`, ...words } },
        { type: "content_block_stop", index },
      ]),
      { type: "message_delta", delta: { stop_reason }, usage: { output_tokens: output } },
      { type: "message_stop" },
    ]);
  },
};

const google = {
  path: /^\/v1beta\/models\/[^/]+:generateContent$/,
  read: ({ systemInstruction, contents, generationConfig }) => ({
    system: textOf(systemInstruction?.parts),
    user: textOf(contents[0].parts),
    maxTokens: generationConfig.maxOutputTokens,
  }),
  write(response, completion) {
    const { text, ending, input, output } = partsOf(completion);
    const finishReason = { stop: "STOP", length: "MAX_TOKENS", content_filter: "SAFETY" }[ending];
    // It hides its thinking, and counts that only in the total.
    const shown = Math.min(output, Math.ceil(text.length / 4));
    sendJson(response, {
      candidates: [
        {
          ...(ending === "content_filter" ? {} : { content: { role: "model", ...(text && { parts: [{ text }] }) } }),
          finishReason,
        },
      ],
      usageMetadata: { promptTokenCount: input, candidatesTokenCount: shown, totalTokenCount: input + output },
    });
  },
};

export const PROTOCOLS = [openai, ollama, anthropic, google];
