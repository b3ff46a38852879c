import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { etag } from "hono/etag";
import type { Api } from "../api.js";
import { type Bundle, bundleClient } from "./bundle.js";

/** All get the same empty page, whose script asks the API for the rest. */
const VIEWS = ["/", "/runs", "/runs/:runId", "/notebooks", "/notebooks/:name"];

const POLICY = [
  "default-src 'none'",
  ...["script", "style", "img", "connect"].map((kind) => `${kind}-src 'self'`),
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
  "trusted-types report",
].join("; ");

const SHELL = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>sourcebound</title>
<link rel="icon" href="/page/icon.svg">
<link rel="stylesheet" href="/page/style.css">
<script type="module" src="/page/script.js"></script>
</head>
<body><noscript><main>This page needs JavaScript. The API behind it is described at /openapi.json.</main></noscript></body>
</html>
`;

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="7" fill="#1b5a96"/>
<path d="M12 8H8v16h4M20 8h4v16h-4" fill="none" stroke="#fff" stroke-width="2.5"/><circle cx="16" cy="16" r="2.6" fill="#fff"/></svg>`;

let loading: Promise<Bundle> | undefined;

function loadBundle(): Promise<Bundle> {
  const built = new URL("bundle.json", import.meta.url);
  loading ??= existsSync(built)
    ? readFile(built, "utf8").then(JSON.parse)
    : bundleClient(fileURLToPath(new URL("client", import.meta.url)));
  return loading;
}

export function addPageRoutes(api: Api): void {
  api.on("GET", VIEWS, (c) => c.html(SHELL, 200, { "Content-Security-Policy": POLICY }));

  function addFile(name: string, type: string, content: (bundle: Bundle) => string): void {
    const headers = { "Content-Type": `${type}; charset=utf-8`, "Cache-Control": "no-cache" };
    api.get(`/page/${name}`, etag(), async (c) => c.body(content(await loadBundle()), 200, headers));
  }
  addFile("script.js", "text/javascript", ({ script }) => script);
  addFile("style.css", "text/css", ({ style }) => style);
  addFile("icon.svg", "image/svg+xml", () => ICON);
}
