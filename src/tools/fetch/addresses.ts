import { lookup as systemLookup } from "node:dns";
import { isIP, type LookupFunction } from "node:net";
import ipaddr from "ipaddr.js";
import { hasCode, SourceboundError } from "../../common/errors.js";

const GLOBAL_IPV6 = ipaddr.parseCIDR("2000::/3");
const NAT64 = ipaddr.parseCIDR("64:ff9b::/96");

/** Whether an IP address belongs to the open internet. Every special range counts as private. */
export function isPublicAddress(ip: string): boolean {
  if (!ipaddr.isValid(ip)) return false;
  const address = ipaddr.process(ip);
  if (address.kind() === "ipv6") {
    // An IPv6-only network reaches every IPv4 site through this prefix.
    if (address.match(NAT64)) return isPublicAddress(address.toByteArray().slice(12).join("."));
    if (!address.match(GLOBAL_IPV6)) return false;
  }
  return address.range() === "unicast";
}

function privateAddress(host: string): SourceboundError {
  return new SourceboundError("refused", `${host} is a private address. Pass --allow-private to read it.`);
}

/** Whether a host is private on its face. */
export function isPrivateHost({ hostname }: URL): boolean {
  const host = hostname.replace(/^\[|\]$|\.$/g, "");
  return isIP(host) ? !isPublicAddress(host) : /(^|\.)localhost$/.test(host);
}

/** Also true of a name that cannot be public. An intranet under a public domain does not show. */
export function isIntranet(url: URL): boolean {
  return (
    isPrivateHost(url) || /^[\w-]+\.?$|\.(?:corp|home|home\.arpa|internal|intranet|lan|local)\.?$/.test(url.hostname)
  );
}

/** An IP address never reaches the DNS check, so it is refused here. */
export function refusePrivateHost(url: URL): void {
  if (isPrivateHost(url)) throw privateAddress(url.hostname);
}

/** A DNS lookup for sockets that fails on a private answer, so the address checked is the address connected to. */
export function publicOnly(lookup: LookupFunction = systemLookup): LookupFunction {
  return (hostname, options, callback) => {
    lookup(hostname, options, (error, found, family) => {
      if (error) return callback(error, found, family);
      const addresses = Array.isArray(found) ? found.map(({ address }) => address) : [found];
      callback(addresses.every(isPublicAddress) ? null : privateAddress(hostname), found, family);
    });
  };
}

/** A proxy resolves names itself, so the check comes first. A name that only the proxy knows is let through. */
export function refusePrivateName({ hostname }: URL): Promise<void> {
  return new Promise((resolve, reject) => {
    publicOnly()(hostname, { all: true }, (error) => (hasCode(error, "refused") ? reject(error) : resolve()));
  });
}
