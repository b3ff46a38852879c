import { SourceboundError } from "../../common/errors.js";
import { setOf } from "../../documents/html/tags.js";

/** Well under the 255 that file systems allow. */
const MAX_NAME_BYTES = 150;
const DEVICE = /^(?:con|prn|aux|nul|com\d|lpt\d) *(?:\.|$)/i;

/** What a system, a shell or an interpreter runs when the file is opened. */
const EXECUTABLE_ENDINGS = setOf(`
  exe dll com scr pif cpl sys msi msp msix appx bat cmd ps1 psm1 vbs vbe jse wsf wsh hta reg lnk url scf chm msc
  sh bash zsh fish csh ksh command tool scpt applescript app pkg dmg dylib so run bin appimage desktop deb rpm apk
  jar class wasm node js mjs cjs py pyw pyc pth rb pl php docm dotm xlsm xlam pptm`);
/** A script, then the programs of Linux, Windows and macOS. */
const EXECUTABLE_STARTS = /^(?:2321|7f454c46|4d5a(?:..){0,62}?00|feedfac[ef]|c[ef]faedfe|cafebabe)/;

/** A name that is visible, plain to read and valid on every system. */
export function cleanName(name: string): string {
  const plain = name
    .normalize("NFC")
    .replace(/[\p{C}\p{Default_Ignorable_Code_Point}]/gu, "")
    .replace(/[<>:"/\\|?*$`~]/g, "_")
    .replace(/\s+/g, " ");
  const ending = /\.\w{1,10}(?=[. ]*$)/.exec(plain)?.[0] ?? "";
  const stem = ending ? plain.slice(0, plain.lastIndexOf(ending)) : plain;
  const { read } = new TextEncoder().encodeInto(stem, new Uint8Array(MAX_NAME_BYTES - ending.length));
  const trimmed = `${stem.slice(0, read)}${ending}`.replace(/^[-. ]+|[. ]+$/g, "");
  return DEVICE.test(trimmed) ? `_${trimmed}` : trimmed || "file";
}

export function refuseExecutable(name: string, bytes: Uint8Array = new Uint8Array()): void {
  const ending = /\.(\w+)$/.exec(name)?.[1]?.toLowerCase() ?? "";
  if (EXECUTABLE_ENDINGS.has(ending)) {
    throw new SourceboundError("usage", `A .${ending} file can be run, so none is stored. Save text as .txt or .md.`);
  }
  if (EXECUTABLE_STARTS.test(Buffer.from(bytes.subarray(0, 64)).toString("hex"))) {
    throw new SourceboundError("usage", "The content is a program or script, which is not stored under any name.");
  }
}
