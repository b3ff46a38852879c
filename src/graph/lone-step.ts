import { randomUUID } from "node:crypto";
import type { Step } from "../nodes/step.js";
import type { NodeName } from "../state/progress.js";
import { type Log, openStep } from "./open-step.js";
import { openServices, type Services, type Setup } from "./services.js";

interface Errand {
  /** The node whose work it is, as the usage will name it. */
  node: NodeName;
  /** Decides which keyless providers fit. */
  question?: string;
  /** Under which the journal keeps its calls. */
  runId?: string;
  signal?: AbortSignal;
}

/** A step outside any graph, for a command or tool that does one node's job. It has the whole of the caps. */
export async function loneStep(setup: Setup, errand: Errand): Promise<{ step: Step; log: Log; services: Services }> {
  const { node, question = "", runId = randomUUID(), signal = new AbortController().signal } = errand;
  const services = await openServices({ ...setup, signal }, runId);
  const moment = { node, question, signal, startedAt: new Date().toISOString(), elapsedMs: 0 };
  return { ...openStep(services, { ...moment, tell: () => undefined, share: { spend: 1, time: 1 } }), services };
}
