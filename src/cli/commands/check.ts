import { buffer } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import type { Command } from "commander";
import { SourceboundError } from "../../common/errors.js";
import { detectBinary, detectText, isGzip } from "../../documents/detect-format.js";
import { checkSize } from "../../documents/limits.js";
import { readInBackground } from "../../documents/read-in-background.js";
import { describeModels } from "../../graph/runtime/services.js";
import { standaloneContext } from "../../graph/runtime/standalone-context.js";
import type { NodeContext } from "../../nodes/shared/node-context.js";
import { auditClaims } from "../../operations/audit-claims.js";
import { parseHtmlReport } from "../../report/parse-html-report.js";
import { parseReport } from "../../report/parse-report.js";
import { renderAudit } from "../../report/render-audit.js";
import { decodeText } from "../../text/decode.js";
import { counted } from "../../text/format.js";
import { loadFile } from "../../tools/folder/read-file.js";
import { EXIT } from "../exit-status.js";
import { settingsOf } from "../flags.js";
import { interruption } from "../interruption.js";
import { print, printJson, say } from "../terminal.js";

const WITHOUT_SUPPORT = ["partial", "unsupported", "contradicted"];

export async function checkCommand(command: Command): Promise<void> {
  const target = command.args[0] ?? "";
  const { json, quiet } = command.optsWithGlobals<{ json?: boolean; quiet?: boolean }>();
  const settings = await settingsOf(command);
  const { context, services } = await standaloneContext(
    { settings },
    { node: "verify", signal: interruption.signal() },
  );

  const { claims } = await readReport(target, context);
  if (claims.length === 0) throw new SourceboundError("usage", `${target} makes no claim that could be checked.`);
  const checker = settings.checker === "none" ? undefined : settings.checker;
  const model = describeModels(services) ?? (checker ? "none" : "none (rules only)");
  if (!quiet)
    say(`Checking ${counted(claims.length, "claim")} · model: ${model}${checker ? ` · checker: ${checker}` : ""}`);

  // A report may name any file. That is harmless only while no passage can leave the machine.
  const audit = await auditClaims(claims, context, { anyFile: !context.model });
  for (const warning of audit.warnings) say(`warning: ${warning}`);
  if (json) printJson(audit);
  else print(renderAudit(audit));

  if (audit.sources.length === 0) {
    say(
      audit.skipped.length > 0
        ? "None of the cited pages could be read."
        : "The report cites no page that could be read.",
    );
    process.exitCode = EXIT.noSource;
  } else if (audit.claims.some(({ verdict }) => WITHOUT_SUPPORT.includes(verdict))) process.exitCode = EXIT.unsupported;
}

async function readReport(target: string, { gateway, signal }: NodeContext): Promise<ReturnType<typeof parseReport>> {
  const { url, bytes } = /^https?:\/\//i.test(target)
    ? await gateway.fetcher.download(target, { signal })
    : { url: pathToFileURL(target).href, bytes: target === "-" ? await buffer(process.stdin) : await loadFile(target) };

  checkSize(bytes.length);
  if (!isGzip(bytes) && !detectBinary(bytes)) {
    // As it was written: converting a page would lose its footnotes.
    const { text } = decodeText(bytes);
    const format = detectText(text, { name: new URL(url).pathname });
    if (format === "html") return parseHtmlReport(text, url);
    if (format === "markdown" || format === "text") return parseReport(text, url);
  }
  const { markdown, links } = await readInBackground(bytes, { url, signal });
  return parseReport(markdown, url, links);
}
