import { randomUUID } from "node:crypto";
import type { NodeContext, NodeLog } from "../../nodes/shared/node-context.js";
import type { NodeName } from "../../state/progress.js";
import { createNodeContext } from "./node-context.js";
import { openServices, type Services, type Setup } from "./services.js";

interface StandaloneOptions {
  /** The node whose work it is, as the usage will name it. */
  node: NodeName;
  /** Decides which keyless providers fit. */
  question?: string;
  /** Under which the journal keeps its calls. */
  runId?: string;
  signal?: AbortSignal;
}

/** A step outside any graph, for a command or tool that does one node's job. It has the whole of the caps. */
export async function standaloneContext(
  setup: Setup,
  errand: StandaloneOptions,
): Promise<{ context: NodeContext; log: NodeLog; services: Services }> {
  const { node, question = "", runId = randomUUID(), signal = new AbortController().signal } = errand;
  const services = await openServices({ ...setup, signal }, runId);
  const runInfo = { node, question, signal, startedAt: new Date().toISOString(), elapsedMs: 0 };
  return {
    ...createNodeContext(services, { ...runInfo, emit: () => undefined, share: { spend: 1, time: 1 } }),
    services,
  };
}
