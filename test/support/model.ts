import { sendJson, serve } from "./http.js";
import { replyTo, taskOf } from "./scripted-model.js";

const textOf = (content) => (Array.isArray(content) ? content.map((part) => part.text ?? "").join("") : content);

/**
 * A loopback server that speaks OpenAI's chat completions and keeps its own bill.
 * `script` replaces replies by task (see scripted-model.ts). `intercept(call)` may return `{ status, body, headers }`
 * to refuse a call, or "hang"; `reshape(completion, call)` may alter a reply after it was billed.
 */
export async function serveModel(script = {}, { intercept, reshape, price = [1, 4], bytesPerToken = 4, host } = {}) {
  const calls = [];
  const bill = { usd: 0, inputTokens: 0, outputTokens: 0 };
  const load = { now: 0, peak: 0 };
  const count = (text) => Math.ceil(Buffer.byteLength(text) / bytesPerToken);

  async function answer(request, response) {
    const body = JSON.parse(request.body);
    const [system, user] = body.messages.map(({ content }) => textOf(content));
    const maxTokens = body.max_completion_tokens ?? body.max_tokens;
    const call = {
      task: taskOf(system),
      system,
      user,
      body,
      maxTokens,
      headers: request.headers,
      tokens: count(system + user),
    };
    calls.push(call);

    const refusal = await intercept?.(call);
    if (refusal === "hang") return new Promise((resolve) => response.on("close", resolve));
    if (refusal) return sendJson(response, refusal.body ?? {}, refusal.status, refusal.headers);

    const whole = await replyTo(call, script);
    const cutShort = count(whole) > call.maxTokens;
    const content = cutShort ? whole.slice(0, call.maxTokens * bytesPerToken) : whole;
    const usage = { prompt_tokens: call.tokens, completion_tokens: cutShort ? call.maxTokens : count(content) };
    bill.inputTokens += usage.prompt_tokens;
    bill.outputTokens += usage.completion_tokens;
    bill.usd += (usage.prompt_tokens * price[0] + usage.completion_tokens * price[1]) / 1e6;
    call.finished = true;

    const choice = { index: 0, message: { role: "assistant", content }, finish_reason: cutShort ? "length" : "stop" };
    const total_tokens = usage.prompt_tokens + usage.completion_tokens;
    const completion = {
      id: "c",
      object: "chat.completion",
      model: body.model,
      choices: [choice],
      usage: { ...usage, total_tokens },
    };
    sendJson(response, reshape?.(completion, call) ?? completion);
  }

  const server = await serve(async (request, response) => {
    if (request.path !== "/v1/chat/completions")
      return sendJson(response, { error: { message: "No such route" } }, 404);
    load.peak = Math.max(load.peak, ++load.now);
    await answer(request, response);
    load.now--;
  }, host);

  return {
    ...server,
    calls,
    bill,
    load,
    callsFor: (task) => calls.filter((call) => call.task === task),
    /** Options for `research` and the graph. */
    options: { baseUrl: server.url("/v1"), model: "scripted", price },
  };
}

export const refuse = (status, error, headers) => ({ status, body: { error }, headers });
