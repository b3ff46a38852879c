import { join } from "node:path";
import { STYLE } from "../../report/html/style.js";

export interface Bundle {
  script: string;
  style: string;
}

/** Compiles the client in `folder`. Needs esbuild, so it runs at build time and from source, never once installed. */
export async function bundleClient(folder: string): Promise<Bundle> {
  const { build } = await import("esbuild");
  async function compile(entry: string): Promise<string> {
    const entryPoints = [join(folder, entry)];
    const { outputFiles } = await build({ entryPoints, bundle: true, minify: true, format: "esm", write: false });
    return outputFiles.map(({ text }) => text).join("");
  }
  const [script, controls] = await Promise.all([compile("main.ts"), compile("style/main.css")]);
  // The report's own sheet is the base, so that a report looks the same in the page as on its own.
  return { script, style: STYLE + controls };
}
