/** Text from pages and models must not reach the terminal as escape sequences. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "");
}

/** The command's result, on stdout. */
export function print(text: string): void {
  process.stdout.write(`${printable(text).trimEnd()}\n`);
}

export function printJson(value: unknown): void {
  const spelledOut = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  process.stdout.write(`${JSON.stringify(value, null, 2).replace(/[\u007f-\u009f]/g, spelledOut)}\n`);
}

/** Everything else, on stderr. */
export function say(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

/** Who will be sent text. */
export function sayServices(inUse: { model: string | null; search: string[]; folders: string[] }): void {
  const search = [...inUse.folders, ...inUse.search].join(", ") || "none";
  say(`Model: ${inUse.model ?? "none, so reports are made of quotes"}. Search: ${search}.`);
}

/** Rows as aligned columns; the last may run on. */
export function table(rows: string[][]): string {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const widths = rows[0]?.map((_, column) => widthOf(column)) ?? [];
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}
