import { createRoute } from "@hono/zod-openapi";
import { z } from "zod";
import { identifier } from "../../config/fields.js";
import { ATTACHMENT_LIMITS, attachFile } from "../../operations/attach-file.js";
import { Attachment } from "../../store/attachments.js";
import { type Api, FAILURES, guard, json, setupOf } from "../api.js";

const Upload = z.object({
  file: z
    .instanceof(File, { error: "one file in a multipart form, as from curl -F file=@report.pdf" })
    .meta({ type: "string", format: "binary" }),
});

const upload = createRoute({
  method: "post",
  path: "/v1/attachments",
  operationId: "attachFile",
  summary: 'Upload a document, whose id a run then takes in its "attachments" option',
  // The form's own lines come on top of the file.
  ...guard("research", ATTACHMENT_LIMITS.bytes / 1e6, { allowance: 10_000 }),
  request: { body: { content: { "multipart/form-data": { schema: Upload } }, required: true } },
  responses: { 201: json(Attachment.extend({ warnings: z.array(z.string()) }), "The attachment"), ...FAILURES },
});

const list = createRoute({
  method: "get",
  path: "/v1/attachments",
  operationId: "listAttachments",
  summary: "List your attachments, newest first",
  ...guard("read"),
  responses: { 200: json(z.object({ attachments: z.array(Attachment) }), "The attachments"), ...FAILURES },
});

const remove = createRoute({
  method: "delete",
  path: "/v1/attachments/{attachmentId}",
  operationId: "deleteAttachment",
  summary: "Delete an attachment that no run uses",
  ...guard("research"),
  request: { params: z.object({ attachmentId: identifier }) },
  responses: { 204: { description: "Deleted" }, ...FAILURES },
});

export function addAttachmentRoutes(api: Api): void {
  api.openapi(upload, async (c) => {
    const { file } = c.req.valid("form");
    const bytes = new Uint8Array(await file.arrayBuffer());
    return c.json(await attachFile(setupOf(c), { name: file.name, bytes }, c.req.raw.signal), 201);
  });

  api.openapi(list, async (c) => {
    return c.json({ attachments: await c.var.server.store.attachments.list(c.var.caller.owner) }, 200);
  });

  api.openapi(remove, async (c) => {
    const { store } = c.var.server;
    await store.attachments.delete(c.var.caller.owner, c.req.valid("param").attachmentId);
    await store.reclaim();
    return c.body(null, 204);
  });
}
