import { basename } from "node:path";
import { createRoute } from "@hono/zod-openapi";
import { z } from "zod";
import { CallerOptions, ceilingsOf, pickRunOptions, withRunOptions } from "../../config/run-options.js";
import { Ceilings, Effort, MAX_ATTACHMENTS, type Settings } from "../../config/settings.js";
import { describeModels, openServices } from "../../graph/runtime/services.js";
import { ATTACHMENT_LIMITS } from "../../operations/attach-file.js";
import { findLocalModels, LocalServer } from "../../operations/find-local-models.js";
import { FORMATS } from "../../report/formats.js";
import { AccessKey, Scope } from "../../state/access-key.js";
import { monthStart, SpendingTotals } from "../../store/spending.js";
import { needsKey } from "../access.js";
import { type Api, FAILURES, guard, json } from "../api.js";
import { isLocal } from "../exposure.js";
import { capsFor } from "../run-settings.js";

const InUse = z.object({
  model: z.string().nullable().describe("Null when reports are made of quotes"),
  search: z.array(z.string()),
  folders: z.array(z.string()),
});

const Config = InUse.extend({
  defaults: CallerOptions.describe("What a run gets for each option that it leaves out"),
  ceilings: Ceilings.describe("A higher cap is lowered to these"),
  efforts: z.record(Effort, Ceilings).describe("The caps that each effort gives a run that names none"),
  attachmentLimits: z.object({ files: z.number(), bytes: z.number(), characters: z.number() }),
  formats: z.array(z.string()).describe("In which a report can be downloaded"),
  scopes: z.array(Scope),
  key: AccessKey.nullable().describe("Yours; null on a server that needs none"),
});

const Totals = z.object({
  month: SpendingTotals.describe("In this calendar month, in UTC"),
  total: SpendingTotals,
  reserved: z.object({ usd: z.number(), tokens: z.number() }).describe("What unfinished runs may still spend"),
  left: z.object({ usd: z.number().nullable(), tokens: z.number().nullable() }).describe("Null without a limit"),
});

const health = createRoute({
  method: "get",
  path: "/health",
  operationId: "getHealth",
  summary: "Whether the server answers, and its store can be read and written",
  security: [],
  responses: { 200: json(z.object({ status: z.literal("ok"), needsKey: z.boolean() }), "They do"), ...FAILURES },
});

const config = createRoute({
  method: "get",
  path: "/v1/config",
  operationId: "getConfig",
  summary: "The model and search in use, the defaults and ceilings, and your key",
  ...guard(null),
  responses: { 200: json(Config, "The configuration"), ...FAILURES },
});

const localModels = createRoute({
  method: "get",
  path: "/v1/local-models",
  operationId: "findLocalModels",
  summary: "Look for Ollama and LM Studio on the server's machine",
  ...guard("admin"),
  responses: { 200: json(z.object({ servers: z.array(LocalServer) }), "What was found"), ...FAILURES },
});

const usage = createRoute({
  method: "get",
  path: "/v1/usage",
  operationId: "getUsage",
  summary: "What you have spent, deleted runs included",
  ...guard("read"),
  responses: { 200: json(Totals, "The totals"), ...FAILURES },
});

/** Who will be sent text. Throws when a setting is wrong. */
export async function servicesInUse(settings: Settings): Promise<z.infer<typeof InUse>> {
  const services = await openServices({ settings }, "config");
  const folders = settings.docs.map((dir) => basename(dir));
  return { model: describeModels(services), search: services.gateway.searcher.services(""), folders };
}

export function addAboutRoutes(api: Api): void {
  api.openapi(health, async (c) => {
    const { server } = c.var;
    await server.store.check();
    return c.json({ status: "ok" as const, needsKey: await needsKey(server.store.keys, isLocal(server)) }, 200);
  });

  api.openapi(config, async (c) => {
    const { settings } = c.var.server;
    const { scopes, key } = c.var.caller;
    const capsOf = (effort: Effort): Ceilings => capsFor(settings, { effort });
    const limits = {
      defaults: pickRunOptions({ ...withRunOptions(settings, {}), ...capsFor(settings, {}) }),
      ceilings: ceilingsOf(settings),
      efforts: { quick: capsOf("quick"), standard: capsOf("standard"), deep: capsOf("deep") },
      attachmentLimits: { files: MAX_ATTACHMENTS, ...ATTACHMENT_LIMITS },
    };
    return c.json({ ...(await servicesInUse(settings)), ...limits, formats: [...FORMATS], scopes, key }, 200);
  });

  api.openapi(localModels, async (c) => {
    return c.json({ servers: await findLocalModels(c.var.server.settings, c.req.raw.signal) }, 200);
  });

  api.openapi(usage, async (c) => {
    const { spending, pastSpending } = c.var.server.store;
    const { owner } = c.var.caller;
    const [month, total, past, reserved, { usd, tokens }] = await Promise.all([
      spending.totals(owner, monthStart()),
      spending.totals(owner, 0),
      pastSpending.of(owner),
      spending.reserved(owner),
      spending.left(owner),
    ]);
    for (const sum of SpendingTotals.keyof().options) total[sum] += past[sum];
    const left = { usd: Number.isFinite(usd) ? usd : null, tokens: Number.isFinite(tokens) ? tokens : null };
    return c.json({ month, total, reserved, left }, 200);
  });
}
