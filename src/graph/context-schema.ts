import type { AnnotationRoot, LastValue } from "@langchain/langgraph";
import { z } from "zod";
import { CallerOptions } from "../config/run-options.js";
import type { RunOptions } from "../config/settings.js";

/** From a zod object, LangGraph would infer a context in which every option is required. */
type OptionalContext = AnnotationRoot<{ [Name in keyof RunOptions]?: LastValue<RunOptions[Name]> }>;

/**
 * The run options as Studio shows them. The fields only describe: LangChain cannot turn a schema that
 * converts its input into JSON Schema, and our own check, when the run starts, has clearer errors.
 */
export const ContextSchema = z.object(
  Object.fromEntries(
    Object.entries(z.toJSONSchema(CallerOptions).properties ?? {}).map(([name, description]) => [
      name,
      z.unknown().optional().meta(Object(description)),
    ]),
  ),
) as unknown as OptionalContext;
