import { createHash, randomBytes } from "node:crypto";

export function newSecret(): string {
  return randomBytes(32).toString("base64url");
}

/** What is stored in a secret's place. With 256 random bits there is nothing for a slow hash to protect. */
export function digestOf(secret: string): string {
  return createHash("sha256").update(secret).digest("hex");
}
