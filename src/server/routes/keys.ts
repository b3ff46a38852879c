import { createRoute } from "@hono/zod-openapi";
import { z } from "zod";
import { SourceboundError } from "../../common/errors.js";
import { identifier } from "../../config/fields.js";
import { AccessKey, NewKey } from "../../state/access-key.js";
import { SpendingTotals } from "../../store/spending.js";
import { type Api, FAILURES, guard, json, jsonBody } from "../api.js";

const create = createRoute({
  method: "post",
  path: "/v1/keys",
  operationId: "createKey",
  summary: "Create an access key",
  ...guard("admin"),
  request: { body: jsonBody(NewKey) },
  responses: { 201: json(AccessKey.extend({ key: z.string() }), "The key, shown only now"), ...FAILURES },
});

const list = createRoute({
  method: "get",
  path: "/v1/keys",
  operationId: "listKeys",
  summary: "List the keys, with what each has spent this month",
  ...guard("admin"),
  responses: {
    200: json(z.object({ keys: z.array(AccessKey.extend({ month: SpendingTotals })) }), "The keys"),
    ...FAILURES,
  },
});

const revoke = createRoute({
  method: "delete",
  path: "/v1/keys/{keyId}",
  operationId: "revokeKey",
  summary: "Revoke a key",
  ...guard("admin"),
  request: { params: z.object({ keyId: identifier }) },
  responses: { 204: { description: "Revoked" }, ...FAILURES },
});

export function addKeyRoutes(api: Api): void {
  api.openapi(create, async (c) => c.json(await c.var.server.store.keys.create(c.req.valid("json")), 201));

  api.openapi(list, async (c) => c.json({ keys: await c.var.server.store.spending.byKey() }, 200));

  api.openapi(revoke, async (c) => {
    if (await c.var.server.store.keys.revoke(c.req.valid("param").keyId)) return c.body(null, 204);
    throw new SourceboundError("not-found", "There is no such key. GET /v1/keys lists them.");
  });
}
