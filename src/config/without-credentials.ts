/** An address as it may be stored or shown: without its user, its password, or a key in its query. */
export function withoutCredentials(address: string): string {
  const url = new URL(address);
  const secrets = [...url.searchParams.keys()].filter((name) => name !== "api-version");
  if (!url.username && !url.password && secrets.length === 0) return address;
  url.username = "";
  url.password = "";
  for (const name of secrets) url.searchParams.delete(name);
  return url.href;
}
