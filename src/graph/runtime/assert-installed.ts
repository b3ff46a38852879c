import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { SourceboundError } from "../../common/errors.js";

const BUNDLED =
  "sourcebound has been bundled, and cannot find its reader thread and data files. Keep the package external " +
  '(esbuild: --packages=external; Next.js: serverExternalPackages: ["sourcebound"]), and install it beside the bundle.';

// In a CommonJS bundle there is no address at all, and the next module to load would fail with no word of why.
if (!import.meta.url) throw new SourceboundError("usage", BUNDLED);

const reader = join(fileURLToPath(import.meta.url), "../../../documents/worker");
const isBundled = !existsSync(`${reader}.js`) && !existsSync(`${reader}.ts`);
// One of our dependencies may yet fail as it loads, before any run can be refused.
if (isBundled) console.warn(BUNDLED);

/** A bundled copy would start, fail to read every page, and report that it found nothing. */
export function assertInstalled(): void {
  if (isBundled) throw new SourceboundError("usage", BUNDLED);
}
