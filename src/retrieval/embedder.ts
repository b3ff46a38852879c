import { z } from "zod";
import { splitArray } from "../common/arrays.js";
import { hashOf } from "../common/hash.js";
import { untilAborted } from "../common/signals.js";
import type { BudgetGuard } from "../store/budget-guard.js";
import type { Cache } from "../store/cache.js";
import { calibrate, PROBES } from "./calibrate.js";
import type { EmbeddingModel, TextKind } from "./embedding-model.js";
import { cosine, fromBytes, quantize, toBytes, type Vector } from "./vectors.js";

/** An embedding model behind the cache and the budget, on a scale that is the same for every model. */
export interface Embedder {
  id: string;
  /** If not, it is used only where query and text are English: elsewhere it would spoil what words find. */
  isMultilingual: boolean;
  embed(texts: string[], kind: TextKind, call: CallContext): Promise<Vector[]>;
  /** About 0 for unrelated texts, and 1 for the same. */
  similarity(a: Vector, b: Vector): number;
}

/** Of the node on whose behalf a call is made. */
export interface CallContext {
  budgetGuard: BudgetGuard;
  signal: AbortSignal;
}

/** Gives undefined when the run has no embeddings, or when they fail; then it has been warned. */
export type WithEmbedder = <T>(work: (embedder: Embedder, call: CallContext) => Promise<T>) => Promise<T | undefined>;

const MAX_CHARACTERS = 2000;
/** Embeddings report no usage. Prose has about four bytes a token, so this errs on the dear side. */
const BYTES_A_TOKEN = 2;

/** For one run. Texts' vectors are kept by content for later runs; those of its queries end with it. */
export async function openEmbedder(model: EmbeddingModel, cache: Cache, first: CallContext): Promise<Embedder> {
  // A model without a name is known by what it makes of the probes.
  const probed = model.id ? undefined : await request(model, PROBES, "document", first);
  const id = model.id ?? hashOf(probed);
  const queries = new Map<string, string>();

  async function lookUp(text: string, kind: TextKind): Promise<string | undefined> {
    return kind === "query" ? queries.get(text) : (await cache.get("vector", [id, text], z.string()))?.value;
  }

  async function embed(whole: string[], kind: TextKind, call: CallContext): Promise<Vector[]> {
    const texts = whole.map((text) => text.slice(0, MAX_CHARACTERS).trim() || ".");
    const known = new Map<string, string | undefined>();
    for (const text of new Set(texts)) known.set(text, await lookUp(text, kind));
    const missing = [...known.keys()].filter((text) => known.get(text) === undefined);
    for (const batch of splitArray(missing, model.batchSize)) {
      const vectors = await request(model, batch, kind, call);
      for (const [i, text] of batch.entries()) {
        known.set(text, vectors[i]);
        if (kind === "query") queries.set(text, vectors[i] ?? "");
        else await cache.set("vector", [id, text], vectors[i]);
      }
    }
    return texts.map((text) => decode(known.get(text) ?? ""));
  }

  const { baseline, isMultilingual } = calibrate(probed?.map(decode) ?? (await embed(PROBES, "document", first)));
  return { id, isMultilingual, embed, similarity: (a, b) => (cosine(a, b) - baseline) / (1 - baseline) };
}

/** One call's vectors, in Base64. A paid one passes the budget guard, whose journal spares a resumed run the bill. */
async function request(model: EmbeddingModel, texts: string[], kind: TextKind, call: CallContext): Promise<string[]> {
  const { budgetGuard, signal } = call;
  signal.throwIfAborted();
  async function send(): Promise<{ reply: string[] }> {
    const vectors = await untilAborted(model.embed(texts, kind), signal);
    return { reply: vectors.map((values) => toBytes(quantize(values)).toString("base64")) };
  }
  if (model.price === 0) return (await send()).reply;

  const tokens = Buffer.byteLength(texts.join(" ")) / BYTES_A_TOKEN;
  return budgetGuard({
    kind: "model",
    identity: ["embeddings", model.id, kind, texts],
    // Only the dollars count: these tokens cost a hundredth of a chat model's, and would use up its cap.
    worstCase: { usd: (tokens * model.price) / 1e6, inputTokens: 0, outputTokens: 0 },
    schema: z.array(z.string()),
    send,
  });
}

function decode(base64: string): Vector {
  return fromBytes(Buffer.from(base64, "base64"));
}
