import { z } from "zod";
import { askJson, askText } from "../../src/llm/ask.js";
import { chooseModels } from "../../src/llm/choose-models.js";
import { connect } from "../../src/llm/connection.js";
import { testServices } from "../support/services.js";

const Answer = z.object({ answer: z.string() });
export const ANSWER = { answer: "The Moon" };
/** A script for `serveModel` that answers every question of these tests. */
export const ANSWERS = { other: ANSWER };

/** A model as a step would have it, with a store and a budget of its own, and short ways to ask it. */
export async function bindModel({ model, ...options }, env = {}) {
  const isNamed = typeof model === "string";
  const { settings, store, budgetGuard } = await testServices({ ...options, model: isNamed ? model : undefined }, env);
  const { strong } = await chooseModels(settings, isNamed ? {} : { model });
  const connection = await connect(strong, { runId: "test", cache: store.cache });
  const warnings = [];
  const bound = { connection, budgetGuard, signal: new AbortController().signal, warn: (text) => warnings.push(text) };

  let asked = 0;
  function specOf(spec) {
    const user = `Question ${++asked}: what causes tides?`;
    return { system: "Be brief.", user: () => user, outputTokens: 500, ...spec };
  }
  const json = (spec) => askJson(bound, "answer", Answer, specOf(spec));
  return {
    bound,
    connection,
    warnings,
    json,
    text: (spec) => askText(bound, specOf(spec)),
    /** Asks many questions at once. */
    many: (count, spec) => Promise.allSettled(Array.from({ length: count }, () => json(spec))),
    usage: () => store.journal.usage("test"),
  };
}

export const answered = (outcomes) => outcomes.filter(({ status }) => status === "fulfilled").length;

/** A prompt that fills whatever room it is given, up to `tokens`. */
export const filling =
  (tokens, label = "") =>
  (room) =>
    label + "ab ".repeat(Math.min(room, tokens) - 10);

/** An `intercept` for a server with room for so many calls. It keeps them until one more has come and been refused. */
export function roomFor(calls, refusal) {
  let running = 0;
  let noteRefusal;
  const hasRefused = new Promise((resolve) => {
    noteRefusal = resolve;
  });
  return async () => {
    if (running >= calls) {
      noteRefusal();
      return refusal;
    }
    running++;
    await hasRefused;
    await new Promise((resolve) => setImmediate(resolve));
    running--;
  };
}
