/** Whether a URL's host name stands for this machine. Servers print 0.0.0.0 as their address, and it leads here too. */
export function isThisMachine(hostname: string): boolean {
  return /^((.+\.)?localhost\.?|127(\.\d+){3}|0\.0\.0\.0|\[::1?\]|\[::ffff:7f[\da-f]{2}:[\da-f]+\])$/i.test(hostname);
}
