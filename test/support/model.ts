import { sendJson, serve } from "./http.js";
import { PROTOCOLS } from "./model-protocols.js";
import { replyTo, taskOf } from "./scripted-model.js";

/**
 * A loopback model server that keeps its own bill. It speaks OpenAI's chat completions, and the own APIs of Ollama,
 * Anthropic and Google. `script` replaces replies by task (see scripted-model.ts).
 *
 * - `intercept(call, response)` may return `{ status, body, headers }` to refuse a call, "hang", "reset", or
 *   "answered" once it has written a reply itself.
 * - `thinks(call)` gives the tokens that the model thinks first. They count against the output limit.
 * - `reshape(completion, call)` may alter a reply, in OpenAI's shape, after it was billed, or return "reset".
 * - `streams` overrules the request. `routes` answers other paths, with JSON.
 */
export async function serveModel(script = {}, options = {}) {
  const { intercept, reshape, thinks, streams, routes = {}, price = [1, 4], bytesPerToken = 4, host } = options;
  const calls = [];
  const bill = { usd: 0, inputTokens: 0, outputTokens: 0 };
  const load = { now: 0, peak: 0 };
  const count = (text) => Math.ceil(Buffer.byteLength(text) / bytesPerToken);

  async function generate(call) {
    const limit = call.maxTokens ?? Infinity;
    const thought = Math.min(thinks?.(call) ?? 0, limit);
    const whole = await replyTo(call, script);
    const cutShort = thought + count(whole) > limit;
    const content = cutShort ? whole.slice(0, (limit - thought) * bytesPerToken) : whole;
    const output = cutShort ? limit : thought + count(content);
    bill.inputTokens += call.tokens;
    bill.outputTokens += output;
    bill.usd += (call.tokens * price[0] + output * price[1]) / 1e6;
    Object.assign(call, { finished: true, cutShort, thought });

    const reasoning = thought > 0 ? { reasoning_content: "".padEnd(thought * bytesPerToken, "Hmm ") } : {};
    const message = { role: "assistant", content, ...reasoning };
    return {
      id: "c",
      object: "chat.completion",
      model: call.body.model,
      choices: [{ index: 0, message, finish_reason: cutShort ? "length" : "stop" }],
      usage: { prompt_tokens: call.tokens, completion_tokens: output, total_tokens: call.tokens + output },
    };
  }

  async function answer(protocol, request, response) {
    const body = JSON.parse(request.body);
    const { system, user, maxTokens } = protocol.read(body);
    const { headers, url } = request;
    const call = { task: taskOf(system), system, user, body, maxTokens, headers, url, tokens: count(system + user) };
    calls.push(call);

    const refusal = await intercept?.(call, response);
    if (refusal === "answered") return undefined;
    if (refusal === "reset") return response.socket.resetAndDestroy();
    if (refusal === "hang") return new Promise((resolve) => response.on("close", resolve));
    if (refusal) return sendJson(response, refusal.body ?? {}, refusal.status, refusal.headers);

    const completion = await generate(call);
    const reply = reshape?.(completion, call) ?? completion;
    if (reply === "reset") return response.socket.resetAndDestroy();
    return protocol.write(response, reply, { ...body, stream: streams ?? body.stream });
  }

  const server = await serve(async (request, response) => {
    if (request.path in routes) return sendJson(response, routes[request.path]);
    const protocol = PROTOCOLS.find(({ path }) => path.test(request.path));
    if (!protocol) return sendJson(response, { error: { message: "No such route" } }, 404);
    load.peak = Math.max(load.peak, ++load.now);
    await answer(protocol, request, response);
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
