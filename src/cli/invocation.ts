export function isNpmStart(): boolean {
  return process.env.npm_lifecycle_event === "start" && process.env.npm_package_name === "sourcebound";
}

/** A command to paste into a shell. In a clone there is no `sourcebound` on the PATH. */
export function commandLine(...words: string[]): string {
  return [isNpmStart() ? "npm start --" : "sourcebound", ...words.map(quoted)].join(" ");
}

function quoted(word: string): string {
  return /^[\w@+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
