import type { AnnotationRoot, LastValue } from "@langchain/langgraph";
import { z } from "zod";
import { SourceboundError } from "../common/errors.js";
import { CallerOptions } from "../config/run-options.js";
import { RunOptions } from "../config/settings.js";
import { defaultsOf } from "./runtime/caller-options.js";
import { modelsOnOffer } from "./runtime/model-choice.js";
import type { Setup } from "./runtime/services.js";

type Context = RunOptions & { model: string };

/** From a zod object, LangGraph would infer a context in which every option is required. */
type OptionalContext = AnnotationRoot<{ [Name in keyof Context]?: LastValue<Context[Name]> }>;

const DESCRIBED = Object.entries(z.toJSONSchema(CallerOptions).properties ?? {});

/**
 * The run options as Studio shows them. The fields only describe: LangChain cannot turn a schema that
 * converts its input into JSON Schema, and our own check, when the run starts, has clearer errors.
 * Defaults and models are the operator's, so getters look them up when the schema is asked for.
 */
export function contextSchemaFor(setup: () => Setup): OptionalContext {
  const field = (meta: z.GlobalMeta): z.ZodType => z.unknown().optional().meta(meta);
  const options = DESCRIBED.map(([name, described]) => [
    name,
    field({
      ...Object(described),
      get default() {
        const defaults: Record<string, unknown> =
          unlessMisconfigured(() => defaultsOf(setup())) ?? RunOptions.parse({});
        return defaults[name] ?? null;
      },
    }),
  ]);
  const models = (): string[] => unlessMisconfigured(() => modelsOnOffer(setup())) ?? [];
  const model = field({
    type: "string",
    description: "The model that plans and writes, among those that the operator lists",
    get default() {
      return models()[0] ?? null;
    },
    get enum() {
      return models().length > 0 ? models() : undefined;
    },
  });
  return z.object({ ...Object.fromEntries(options), model }) as unknown as OptionalContext;
}

/** A wrong setting is for the first run to report. */
function unlessMisconfigured<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof SourceboundError) return undefined;
    throw error;
  }
}
