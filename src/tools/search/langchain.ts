import { z } from "zod";
import { messageOf, SourceboundError } from "../../common/errors.js";
import { hide } from "./failure.js";
import { readOutput } from "./langchain-output.js";
import type { Provider } from "./provider.js";

/** A LangChain retriever, search tool or other runnable that takes a query. */
export interface LangChainSearch {
  name?: string | undefined;
  invoke(input: never, config?: { signal?: AbortSignal }): Promise<unknown>;
}

const TIMEOUT_MS = 60_000;
const KEY = /_(KEY|TOKEN|SECRET)$/;
const Arguments = z.object({ properties: z.record(z.string(), z.unknown()), required: z.string().array().optional() });

/** We cannot know what it costs or when its index changes, so it counts as free and is never cached. */
export function fromLangChain(search: LangChainSearch, position: number): Provider {
  if (typeof search?.invoke !== "function") {
    throw new SourceboundError("usage", 'The option "search" takes provider names, LangChain retrievers and tools.');
  }
  const name = search.name || search.constructor.name;
  return {
    name,
    identity: ["langchain", position, name],
    cacheable: false,
    rules: {},
    price: () => 0,
    async search({ text }, signal) {
      try {
        return { found: readOutput(await invokeSearch(search, text, signal), name) };
      } catch (cause) {
        // Such tools find their own keys in the environment.
        const keys = Object.entries(process.env).flatMap(([variable, key]) => (KEY.test(variable) && key) || []);
        const [reason = ""] = hide(messageOf(cause), keys).split("\n");
        throw new SourceboundError("unavailable", `${name} failed: ${reason.slice(0, 200)}`, { cause });
      }
    },
  };
}

/** Returns on abort or timeout even if the tool, like many, ignores its signal. */
export async function invokeSearch(search: LangChainSearch, text: string, outer?: AbortSignal): Promise<unknown> {
  const input = await inputFor(search, text);
  outer?.throwIfAborted();
  const controller = new AbortController();
  const { signal } = controller;
  const stopped = new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
  const abort = (): void => controller.abort(outer?.reason);
  const timer = setTimeout(() => controller.abort(new Error(`no reply in ${TIMEOUT_MS / 1000} s.`)), TIMEOUT_MS);
  outer?.addEventListener("abort", abort);
  try {
    return await Promise.race([search.invoke(input as never, { signal }), stopped]);
  } finally {
    clearTimeout(timer);
    outer?.removeEventListener("abort", abort);
  }
}

/** A retriever takes the text, and a tool takes it under the name that its schema gives. */
async function inputFor(search: LangChainSearch, text: string): Promise<unknown> {
  if (!("schema" in search)) return text;
  const { toJsonSchema } = await import("@langchain/core/utils/json_schema");
  const { properties = {}, required = [] } = Arguments.safeParse(toJsonSchema(search.schema as never)).data ?? {};
  const field = "query" in properties ? "query" : (required[0] ?? Object.keys(properties)[0]);
  const args = field ? { [field]: text } : text;
  // Such a tool hands over its documents only when it is called as a model would call it.
  const hasArtifact = "responseFormat" in search && search.responseFormat === "content_and_artifact";
  return hasArtifact ? { type: "tool_call", id: "search", name: search.name, args } : args;
}
