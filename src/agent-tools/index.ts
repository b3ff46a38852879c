// First, so that a bundled copy says what is wrong before anything else fails.
import "../graph/runtime/assert-installed.js";
import { dispatchCustomEvent } from "@langchain/core/callbacks/dispatch";
import { type StructuredToolInterface, tool } from "@langchain/core/tools";
import { assertInstalled } from "../graph/runtime/assert-installed.js";
import { type Options, setupFrom } from "../graph/runtime/options.js";
import { openToolkit } from "./toolkit.js";

/** An agent in the same process has no timeout to beat. */
const WAIT_SECONDS = 3600;

/**
 * Search, read, research and the rest as LangChain tools. The options are the operator's: whatever the agent asks for
 * stays within them. A tool that fails returns the cause and the next step as its text.
 * @example
 * const agent = createAgent({ model, tools: createTools({ docs: ["./docs"], budget: 0.25 }) });
 */
export function createTools(options: Options = {}): StructuredToolInterface[] {
  assertInstalled();
  return openToolkit({ ...setupFrom(options), mayUseMemory: true }, { waitSeconds: WAIT_SECONDS }).map(
    ({ name, description, schema, call }) =>
      tool(
        async (input, config) => {
          const tell = (message: string): void => {
            dispatchCustomEvent("sourcebound_progress", { message }, config).catch(() => undefined);
          };
          return (await call(input, { signal: config.signal, tell })).text;
        },
        { name, description, schema, verboseParsingErrors: true },
      ),
  );
}
