/** Long enough for a request to have left, so that the work does not hold it up. */
const HEAD_START_MS = 500;

/** Gives what `awaited` gives. If that takes a while, `work` is done meanwhile, and is waited for too. */
export async function whileWaiting<T>(awaited: Promise<T>, work: () => Promise<unknown>): Promise<T> {
  const isSlow = await new Promise<boolean>((resolve, reject) => {
    const timer = setTimeout(() => resolve(true), HEAD_START_MS);
    awaited.then(() => resolve(false), reject).finally(() => clearTimeout(timer));
  });
  const [value] = await Promise.all([awaited, isSlow && work()]);
  return value;
}
