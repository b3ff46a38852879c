#!/usr/bin/env node
import { existsSync, readFileSync } from "node:fs";

const [first, ...rest] = process.argv.slice(2);
const builtHelp = new URL("help.txt", import.meta.url);

if ((first === "--help" || first === "-h") && rest.length === 0 && existsSync(builtHelp)) {
  process.stdout.write(readFileSync(builtHelp));
} else {
  const { main } = await import("./main.js");
  await main();
}
