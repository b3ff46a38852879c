// How each OpenAI-compatible server refuses and replies, as options for `serveModel`.
import { refuse } from "./model.js";

const invalid = (message, param, code = null) => refuse(400, { message, type: "invalid_request_error", param, code });
export const withMessage = (completion, change) => {
  const [choice] = completion.choices;
  return { ...completion, choices: [{ ...choice, message: { ...choice.message, ...change(choice.message.content) } }] };
};

/** What Ollama 0.24 says of a model. */
export const ollamaRoutes = ({ window, thinks = false, ...rest }) => ({
  "/api/show": {
    details: { format: "gguf" },
    model_info: { "general.architecture": "llama", "llama.context_length": window },
    capabilities: ["completion", ...(thinks ? ["thinking"] : [])],
    ...rest,
  },
});

/** What llama.cpp says of itself. The window is that of one slot. */
export const llamaRoutes = ({ window, slots }) => ({
  "/props": { default_generation_settings: { n_ctx: window }, total_slots: slots, chat_template: "" },
});

/** Each takes the size of the context window. */
export const DIALECTS = {
  openai: (window) => ({
    model: "gpt-6-luna",
    intercept({ body, tokens }) {
      if ("max_tokens" in body)
        return invalid("Unsupported parameter. Use 'max_completion_tokens' instead.", "max_tokens");
      if ("temperature" in body) return invalid("Unsupported value.", "temperature");
      const loose = body.response_format && looseObjectIn(body.response_format.json_schema.schema);
      if (loose) return refuse(500, { message: `The test server was sent a schema that is not strict: ${loose}` });
      if (tokens > window)
        return invalid("Input tokens exceed the configured limit.", "messages", "context_length_exceeded");
    },
  }),

  ollama: (window) => ({
    model: "qwen3:8b",
    routes: ollamaRoutes({ window: 40_960 }),
    intercept({ body, tokens }) {
      if (body.think) return refuse(400, '"qwen3:8b" does not support thinking');
      if (tokens > Math.min(window, body.options.num_ctx))
        return refuse(400, "the input length exceeds the context length");
    },
  }),

  "ollama behind a gateway": (window) => ({
    model: "qwen3:8b",
    intercept(call) {
      if ((call.body.reasoning_effort ?? "none") !== "none") return invalid('"qwen3:8b" does not support thinking');
      call.maxTokens = call.body.max_tokens;
      if (call.tokens <= window) return;
      // It keeps the tail, so the instructions are lost, and answers all the same.
      Object.assign(call, { tokens: Math.floor(window / 2), task: "other", truncated: true });
    },
    reshape: (completion) =>
      withMessage(completion, (content) => ({ content: `<think>Let me {see}.</think>\n${content}` })),
  }),

  "llama.cpp": (window) => ({
    model: "local",
    intercept: ({ tokens }) =>
      tokens > window &&
      refuse(400, {
        code: 400,
        message: `request (${tokens} tokens) exceeds the available context size (${window} tokens), try increasing it`,
        type: "exceed_context_size_error",
        n_prompt_tokens: tokens,
        n_ctx: window,
      }),
    reshape: (completion) => withMessage(completion, () => ({ reasoning_content: "Hmm." })),
  }),

  vllm: (window) => ({
    model: "Qwen/Qwen3-8B",
    intercept: ({ tokens, maxTokens }) =>
      tokens + maxTokens > window && {
        status: 400,
        body: { object: "error", message: `This model's maximum context length is ${window} tokens.`, code: 400 },
      },
    reshape: (completion) => withMessage(completion, (content) => ({ content: `Thinking.</think>${content}` })),
  }),

  "lm-studio": (window) => ({
    model: "local",
    intercept({ body, tokens }) {
      if (body.response_format?.type === "json_object")
        return refuse(400, "'response_format.type' must be 'json_schema' or 'text'");
      if (tokens > window)
        return refuse(200, `The model is loaded with context length of only ${window} tokens, which is not enough.`);
    },
  }),

  openrouter: (window) => ({
    model: "vendor/new-model",
    intercept({ body, tokens }) {
      if (body.response_format)
        return refuse(404, { code: 404, message: "No endpoints found that can handle the requested parameters." });
      if (tokens > window)
        return refuse(400, { code: 400, message: "Too long.", metadata: { error_type: "context_length_exceeded" } });
    },
    reshape: (completion) => ({ ...completion, usage: { ...completion.usage, cost: 0.001 } }),
  }),

  anthropic: (window) => ({
    model: "claude-haiku-5-5",
    intercept({ body, tokens }) {
      if ("temperature" in body) return invalid("`temperature` is deprecated for this model.");
      if (tokens > window) return invalid(`prompt is too long: ${tokens} tokens > ${window} maximum`);
    },
    reshape: (completion, { body }) =>
      withMessage(completion, (content) =>
        body.response_format ? { content: `Here it is:\n\`\`\`json\n${content}\n\`\`\`` } : {},
      ),
  }),

  gemini: (window) => ({
    model: "gemini-3.8-flash",
    intercept({ body, tokens }) {
      const known = [
        "model",
        "messages",
        "max_tokens",
        "temperature",
        "response_format",
        "reasoning_effort",
        "stream",
        "stream_options",
      ];
      const unknown = Object.keys(body).find((field) => !known.includes(field));
      const wrapped = (message) => ({
        status: 400,
        body: [{ error: { code: 400, message, status: "INVALID_ARGUMENT" } }],
      });
      if (unknown) return wrapped(`Invalid JSON payload received. Unknown name "${unknown}".`);
      if (tokens > window)
        return wrapped(`The input token count exceeds the maximum number of tokens allowed (${window}).`);
    },
    reshape: (completion) => ({ ...completion, usage: { ...completion.usage, completion_tokens: 1 } }),
  }),
};

function looseObjectIn(schema) {
  if (!(schema instanceof Object)) return undefined;
  const names = Object.keys(schema.properties ?? {});
  const isLoose =
    schema.type === "object" && (schema.additionalProperties !== false || names.length !== schema.required?.length);
  const isUntyped = names.some((name) => Object.keys(schema.properties[name]).length === 0);
  if (isLoose || isUntyped || schema.oneOf || schema.allOf) return JSON.stringify(schema);
  return Object.values(schema).map(looseObjectIn).find(Boolean);
}
