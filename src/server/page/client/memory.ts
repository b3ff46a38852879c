// What outlives a reload. It is kept for the tab alone, and a browser that refuses storage only loses that.

const KEY = "sourcebound.key";

function tryTo<T>(use: () => T): T | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}

export interface Memory<T> {
  read(): T | undefined;
  write(value: T): void;
  forget(): void;
}

export function memory<T>(name: string): Memory<T> {
  const item = `sourcebound.${name}`;
  return {
    read: () => tryTo(() => JSON.parse(sessionStorage.getItem(item) ?? "") as T),
    write: (value) => tryTo(() => sessionStorage.setItem(item, JSON.stringify(value))),
    forget: () => tryTo(() => sessionStorage.removeItem(item)),
  };
}

let heldKey = tryTo(() => sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY)) ?? undefined;

export const accessKey = (): string | undefined => heldKey;

export function keepAccessKey(key: string, onThisDevice: boolean): void {
  dropAccessKey();
  heldKey = key;
  tryTo(() => (onThisDevice ? localStorage : sessionStorage).setItem(KEY, key));
}

export function dropAccessKey(): void {
  heldKey = undefined;
  tryTo(() => [sessionStorage, localStorage].map((storage) => storage.removeItem(KEY)));
}

/** For whoever uses the browser next. */
export function forgetEverything(): void {
  dropAccessKey();
  tryTo(() => sessionStorage.clear());
}
