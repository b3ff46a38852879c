import { existsSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { resolve } from "node:path";
import { SourceboundError } from "../common/errors.js";

/** A model on the Hugging Face hub. */
export interface HubModel extends Precision {
  repo: string;
  /** A commit, branch or tag. */
  revision: string;
  /** For a pinned model: every file that it needs, with its SHA-256. */
  checksums?: Record<string, string>;
}

export type ModelSource = HubModel | ({ folder: string } & Precision);

interface Precision {
  /** Passes over 8-bit weights, where the model has others. */
  fullPrecision?: boolean;
}

/** Of each group, the first file that the model has is used. 8-bit weights are a quarter the size, and faster. */
export const REQUIRED_FILES = {
  tokenizer: ["tokenizer.json"],
  weights: ["onnx/model_quantized.onnx", "model_quantized.onnx", "onnx/model.onnx", "model.onnx"],
};

export function weightFiles({ fullPrecision }: Precision): string[] {
  return fullPrecision ? REQUIRED_FILES.weights.toReversed() : REQUIRED_FILES.weights;
}

export const OPTIONAL_FILES = [
  "config.json",
  "tokenizer_config.json",
  "config_sentence_transformers.json",
  "1_Pooling/config.json",
];

const HUB_NAME = /^(\w[\w.-]{0,95}\/\w[\w.-]{0,95})(?:@(\w[\w.-]{0,95}))?$/;

/** What a flag's value names: `local` for the usual model, a folder, or `OWNER/NAME[@REVISION]` on the hub. */
export function parseModelSource(value: string, { flag, local }: { flag: string; local: HubModel }): ModelSource {
  if (value === "local") return local;
  const folder = resolve(value.replace(/^~(?=$|[\\/])/, homedir));
  if (existsSync(folder) && statSync(folder).isDirectory()) return { folder };
  const [, repo, revision = "main"] = HUB_NAME.exec(value) ?? [];
  if (repo) return { repo, revision };
  const wayOut = `Give "local", "none", a folder, or a name such as ${local.repo}.`;
  throw new SourceboundError("usage", `${flag} "${value}" is neither a folder nor a model on the hub. ${wayOut}`);
}

export function nameOf(source: ModelSource): string {
  return "folder" in source ? source.folder : source.repo;
}

export function missingFile(source: ModelSource, names: string[]): SourceboundError {
  const wayOut = "Name a model that has been exported to ONNX, such as those for Transformers.js.";
  return new SourceboundError("usage", `${nameOf(source)} has no ${names.at(-1)}. ${wayOut}`);
}
