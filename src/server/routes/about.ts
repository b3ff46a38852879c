import { basename } from "node:path";
import { createRoute } from "@hono/zod-openapi";
import { z } from "zod";
import { CallerOptions, ceilingsOf, pickRunOptions, withRunOptions } from "../../config/run-options.js";
import { Ceilings, type Settings } from "../../config/settings.js";
import { describeModels, openServices } from "../../graph/runtime/services.js";
import { AccessKey, Scope } from "../../state/access-key.js";
import { monthStart, SpendingTotals } from "../../store/spending.js";
import { needsKey } from "../access.js";
import { type Api, FAILURES, guard, json } from "../api.js";
import { isLocal } from "../exposure.js";

const InUse = z.object({
  model: z.string().nullable().describe("Null when reports are made of quotes"),
  search: z.array(z.string()),
  folders: z.array(z.string()),
});

const Config = InUse.extend({
  defaults: CallerOptions.describe("What a run gets for each option that it leaves out"),
  ceilings: Ceilings.describe("A higher cap is lowered to these"),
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
  summary: "Whether the server and its store answer",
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
    // Asked even where the answer is known, to see that the store is there.
    await server.store.keys.exist();
    return c.json({ status: "ok" as const, needsKey: await needsKey(server.store.keys, isLocal(server)) }, 200);
  });

  api.openapi(config, async (c) => {
    const { settings } = c.var.server;
    const { scopes, key } = c.var.caller;
    const defaults = pickRunOptions({ ...withRunOptions(settings, {}) });
    return c.json({ ...(await servicesInUse(settings)), defaults, ceilings: ceilingsOf(settings), scopes, key }, 200);
  });

  api.openapi(usage, async (c) => {
    const { spending } = c.var.server.store;
    const { owner } = c.var.caller;
    const [month, total, reserved, { usd, tokens }] = await Promise.all([
      spending.totals(owner, monthStart()),
      spending.totals(owner, 0),
      spending.reserved(owner),
      spending.left(owner),
    ]);
    const left = { usd: Number.isFinite(usd) ? usd : null, tokens: Number.isFinite(tokens) ? tokens : null };
    return c.json({ month, total, reserved, left }, 200);
  });
}
