import type { ResearchState } from "../../state/research-state.js";
import type { Manuscript, Shortfalls } from "../../state/result.js";
import { countWords } from "../../text/count-words.js";
import { hadOnlyEncyclopedia } from "../../tools/search/encyclopedia.js";
import type { NodeContext } from "../shared/node-context.js";

const LENGTH_LEEWAY = 0.15;

export function shortfallsOf(
  state: ResearchState,
  { body, unmet }: { body: string; unmet: string[] },
  context: NodeContext,
): Shortfalls {
  const shortfalls: Shortfalls = {};
  const tasks = [...state.modelTasks, ...context.log.modelTasks];
  const steps = tasks.filter((isDone) => !isDone).length;
  if (steps > 0) shortfalls.withoutModel = { steps, total: tasks.length };
  if (hadOnlyEncyclopedia([...state.readings, ...state.candidates])) shortfalls.onlyEncyclopedia = true;
  if (unmet.length > 0) shortfalls.unmet = unmet;

  const asked = context.settings.words ?? state.map.requirements?.words;
  const written = countWords(body);
  if (asked && Math.abs(written / asked - 1) > LENGTH_LEEWAY) shortfalls.length = { asked, written };
  return shortfalls;
}

export function creditOf(
  { modelNodes, map }: ResearchState,
  isDiscarded: boolean,
  { model, warn }: NodeContext,
): Pick<Manuscript, "writtenBy" | "modelFailed"> {
  if (!model) return { writtenBy: null };
  const modelFailed = modelNodes.length === 0 || isDiscarded;
  const fault = isDiscarded ? "wrote too little that its sources support" : "never gave a usable reply";
  if (modelFailed) warn(`The model ${model.name} ${fault}. This report is made of quotes instead.`);
  const wrote =
    !isDiscarded && (map.change !== undefined || modelNodes.includes("chunk-report") || modelNodes.includes("merge"));
  return { writtenBy: wrote ? model.name : null, modelFailed };
}
