import { z } from "zod";
import { SourceboundError } from "../common/errors.js";
import type { LocalModel } from "./load-model.js";
import type { Tensor } from "./load-runtime.js";
import type { HubModel } from "./model-source.js";

/** all-MiniLM-L6-v2 by Sentence Transformers, with 8-bit weights: English, 24 MB, Apache-2.0. */
export const DEFAULT_EMBEDDING_MODEL: HubModel = {
  repo: "Xenova/all-MiniLM-L6-v2",
  revision: "751bff37182d3f1213fa05d7196b954e230abad9",
  checksums: {
    "tokenizer.json": "da0e79933b9ed51798a3ae27893d3c5fa4a201126cef75586296df9b4d2c62a0",
    "tokenizer_config.json": "9261e7d79b44c8195c1cada2b453e55b00aeb81e907a6664974b4d7776172ab3",
    "onnx/model_quantized.onnx": "afdb6f1a0e45b715d0bb9b11772f032c399babd23bfc31fed1c170afc848bdb1",
  },
};

/** Passages are shorter; this bounds what a table of figures costs. */
const MAX_TOKENS = 192;

const Pooling = z.object({ pooling_mode_cls_token: z.boolean() });
const Prompts = z.object({ prompts: z.record(z.string(), z.string()) });

/** Embeds one text with a sentence transformer, pooled and prompted as the model's own files say. */
export function localEmbeddings(model: LocalModel): (text: string, kind: "query" | "document") => Promise<number[]> {
  const firstOnly = model.readConfig("1_Pooling/config.json", Pooling)?.pooling_mode_cls_token;
  const prompts = model.readConfig("config_sentence_transformers.json", Prompts)?.prompts ?? {};
  return async (text, kind) => {
    const prompt = (kind === "query" ? prompts.query : (prompts.document ?? prompts.passage)) ?? "";
    const outputs = await model.run(prompt + text, { maxTokens: MAX_TOKENS });
    if (outputs.sentence_embedding) return [...outputs.sentence_embedding.data];
    const tokens = outputs.last_hidden_state ?? outputs.token_embeddings;
    if (!tokens) throw new SourceboundError("usage", "--embeddings names a model that makes no embeddings.");
    return firstOnly ? [...tokens.data.subarray(0, tokens.dims.at(-1))] : meanOf(tokens);
  };
}

function meanOf({ data, dims: [, count = 0, width = 0] }: Tensor): number[] {
  return Array.from({ length: width }, (_, column) => {
    let sum = 0;
    for (let row = 0; row < count; row++) sum += data[row * width + column] ?? 0;
    return sum / count;
  });
}
