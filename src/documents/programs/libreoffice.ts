import { existsSync } from "node:fs";
import { mkdir, readFile, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { SourceboundError } from "../../common/errors.js";
import type { OldOffice } from "../detect-format.js";
import { checkSize } from "../limits.js";
import { type Control, findProgram, inTemporaryFolder, runProgram } from "./run-program.js";

const MODERN = { doc: "docx", xls: "xlsx", xlsb: "xlsx", ppt: "pptx" };

/** No macro runs, no link is updated, and nothing is fetched. */
const SETTINGS = [
  ["Office.Common/Security/Scripting", "DisableMacrosExecution", true],
  ["Office.Common/Security/Scripting", "MacroSecurityLevel", 3],
  ["Office.Common/Security/Scripting", "DisableActiveContent", true],
  ["Office.Common/Security/Scripting", "BlockUntrustedRefererLinks", true],
  ["Office.Writer/Content/Update", "Link", 2],
  ["Office.Calc/Content/Update", "Link", 1],
  // Linked pictures are loaded whatever those say. With a proxy whose name is no address, each request fails unsent.
  ["Inet/Settings", "ooInetProxyType", 2],
  ...["HTTP", "HTTPS", "FTP"].flatMap((scheme) => [
    ["Inet/Settings", `ooInet${scheme}ProxyName`, "[no network"],
    ["Inet/Settings", `ooInet${scheme}ProxyPort`, 1],
  ]),
  ["Office.Jobs/Jobs/org.openoffice.Office.Jobs:Job['UpdateCheck']/Arguments", "AutoCheckEnabled", false],
];

/** An old Office file in today's format. `kinds` are what it may be, the likeliest first. */
export async function modernize(
  bytes: Uint8Array,
  kinds: OldOffice[],
  control: Control,
): Promise<{ bytes: Uint8Array; kind: OldOffice }> {
  const [likeliest = "doc"] = kinds;
  const saveAs = `save it as ${MODERN[likeliest].toUpperCase()}`;
  const program = findProgram("soffice", "libreoffice");
  if (!program) {
    throw new SourceboundError(
      "unavailable",
      `This is an old Office file (.${likeliest}). Install LibreOffice, with soffice on PATH, or ${saveAs}.`,
    );
  }
  return inTemporaryFolder(async (folder) => {
    const profile = await writeProfile(join(folder, "profile"));
    for (const kind of kinds) {
      const [source, target] = [join(folder, `file.${kind}`), join(folder, `file.${MODERN[kind]}`)];
      await writeFile(source, bytes);
      const args = [
        `-env:UserInstallation=${profile}`,
        "--headless",
        "--norestore",
        "--convert-to",
        MODERN[kind],
        "--outdir",
        folder,
        source,
      ];
      await runProgram(program, args, { ...control, folder });
      if (!existsSync(target)) continue;
      checkSize((await stat(target)).size);
      return { bytes: await readFile(target), kind };
    }
    // It says the same of a damaged file as of one whose part of LibreOffice is missing.
    throw new SourceboundError(
      "unavailable",
      `LibreOffice could not open this .${likeliest} file. It may be damaged or have a password, or Writer, Calc or Impress is not installed.`,
    );
  });
}

/** A profile for one conversion, which leaves the user's own alone and works while that is open. */
async function writeProfile(folder: string): Promise<string> {
  const items = SETTINGS.map(
    ([path, name, value]) =>
      `<item oor:path="/org.openoffice.${path}"><prop oor:name="${name}" oor:op="fuse"><value>${value}</value></prop></item>`,
  );
  await mkdir(join(folder, "user"), { recursive: true });
  await writeFile(
    join(folder, "user", "registrymodifications.xcu"),
    `<?xml version="1.0" encoding="UTF-8"?><oor:items xmlns:oor="http://openoffice.org/2001/registry">${items.join("")}</oor:items>`,
  );
  return pathToFileURL(folder).href;
}
