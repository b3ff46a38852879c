import { isMainThread } from "node:worker_threads";
import { messageOf, SourceboundError } from "../common/errors.js";

export interface Tensor {
  data: Float32Array;
  dims: readonly number[];
}

export interface Session {
  inputNames: readonly string[];
  run(inputs: Record<string, unknown>): Promise<Record<string, Tensor | undefined>>;
}

/** The part of ONNX Runtime that we use. Its own types would tie the build to a package that may be absent. */
export interface Runtime {
  InferenceSession: { create(path: string, options: object): Promise<Session> };
  Tensor: new (type: "int64", data: BigInt64Array, dims: number[]) => unknown;
}

/** A name that bundlers cannot follow, so an app that does not want the runtime never gets it. */
const PACKAGE = "onnxruntime-node";

/** ONNX Runtime, an optional peer, with its telemetry off. */
export async function loadRuntime(): Promise<Runtime> {
  // The native library reads the process's own environment, which a worker thread cannot change.
  if (isMainThread) process.env.ORT_DISABLE_TELEMETRY ??= "1";
  if (process.env.ORT_DISABLE_TELEMETRY === undefined) {
    const message = "To run a model in a worker thread, start the process with ORT_DISABLE_TELEMETRY=1.";
    throw new SourceboundError("unavailable", message);
  }
  try {
    const loaded = await import(PACKAGE);
    return loaded.default ?? loaded;
  } catch (cause) {
    // Its install script only fetches CUDA libraries.
    const message =
      (cause as NodeJS.ErrnoException).code === "ERR_MODULE_NOT_FOUND"
        ? `A model on this machine needs ONNX Runtime. Run: npm install --ignore-scripts ${PACKAGE}`
        : `ONNX Runtime does not load on this machine (${messageOf(cause).split("\n")[0]}).`;
    throw new SourceboundError("unavailable", message, { cause });
  }
}
