const NUMBER = String.raw`\[\\?\[(\d{1,4})\\?\]\]\(\S+\)|\\?\[(\d{1,4})\\?\]|(\d{1,3})\\?[.)]?`;
const NUMBERS = new RegExp(`^(?:(?:${NUMBER})(?: +|$)){1,60}`);
const ENDS_IN_ADDRESS = /(?:https?|file):\/\/\S+\s*$/;
const MAX_LINES = 4;

/**
 * The references with which ChatGPT and Perplexity close an export, under no title: one or more numbers, perhaps a
 * title, and an address. They are read from the end, since only that tells them from prose.
 */
export function closingEntries(text: string): { prose: string; entries: Map<string, string> } {
  const lines = text.split("\n").flatMap((line, at) => (line.trim() ? { line: line.trim(), at } : []));
  const found: { numbers: string[]; entry: string; at: number }[] = [];
  for (let end = lines.length; ENDS_IN_ADDRESS.test(lines[end - 1]?.line.slice(-2100) ?? ""); ) {
    const reach = lines.slice(Math.max(0, end - MAX_LINES), end);
    const own = reach.slice(reach.findLastIndex(({ line }) => NUMBERS.test(line)));
    const [{ line = "", at = 0 } = {}] = own;
    const written = NUMBERS.exec(line)?.[0];
    if (!written || own.slice(0, -1).some((earlier) => ENDS_IN_ADDRESS.test(earlier.line.replace(written, "")))) break;
    const numbers = [...written.matchAll(new RegExp(NUMBER, "g"))].map((match) => match.slice(1).join(""));
    found.unshift({
      numbers,
      at,
      entry: own
        .map((part) => part.line)
        .join("\n")
        .slice(written.length),
    });
    end -= own.length;
  }

  // A title may begin with a number too, so an entry's first number outranks another's further ones.
  const entries = new Map(found.map(({ numbers, entry }) => [numbers[0] ?? "", entry]));
  for (const { numbers, entry } of found) {
    for (const number of numbers) if (!entries.has(number)) entries.set(number, entry);
  }
  return { prose: text.split("\n").slice(0, found[0]?.at).join("\n"), entries };
}
