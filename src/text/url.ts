/** One key for all the addresses of a page, or undefined for an address that can be no source. */
export function urlKey(address: string): string | undefined {
  const url = URL.parse(address);
  if (!url || !/^(https?|file):$/.test(url.protocol)) return undefined;
  url.hash = "";
  return url.href;
}

/** Whether the address is at one of the domains or below it. */
export function isWithin(address: string, domains: readonly string[]): boolean {
  const host = URL.parse(address)?.hostname.replace(/\.$/, "") ?? "";
  return domains.some((domain) => host === domain || host.endsWith(`.${domain}`));
}

/** Whether a run's allow and block lists let it read the address. */
export function isPermitted(address: string, lists: { allowDomain: string[]; blockDomain: string[] }): boolean {
  if (!/^https?:/i.test(address)) return true;
  return (
    !isWithin(address, lists.blockDomain) && (lists.allowDomain.length === 0 || isWithin(address, lists.allowDomain))
  );
}
