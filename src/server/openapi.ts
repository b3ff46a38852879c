import type { Api } from "./api.js";

const ABOUT = {
  title: "sourcebound",
  version: "1",
  description: "Research runs whose every claim leads to the passage behind it.",
};

/** Describes every route that `api` has by the time of the first request. */
export function addOpenApiRoute(api: Api): void {
  api.openAPIRegistry.registerComponent("securitySchemes", "accessKey", { type: "http", scheme: "bearer" });
  let document: string | undefined;
  api.get("/openapi.json", (c) => {
    document ??= JSON.stringify(api.getOpenAPI31Document({ openapi: "3.1.0", info: ABOUT }), withoutFlags);
    return c.body(document, 200, { "Content-Type": "application/json" });
  });
}

/** The generator leaves an expression's flags at the end of its pattern, which then matches nothing. */
function withoutFlags(name: string, value: unknown): unknown {
  return name === "pattern" && typeof value === "string" ? value.replace(/\$\/[a-z]+$/, "$$") : value;
}
