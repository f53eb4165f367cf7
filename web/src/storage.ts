/** Web storage that may be switched off or full: the site then forgets more, but works. */
type Area = 'localStorage' | 'sessionStorage';

/** Several sheds may share an origin, under different prefixes. */
export function storageKey(name: string): string {
  return `shed:${new URL(document.baseURI).pathname}${name}`;
}

export function readStored(area: Area, name: string): unknown {
  try {
    return JSON.parse(window[area].getItem(storageKey(name)) ?? '');
  } catch {
    return undefined;
  }
}

export function store(area: Area, name: string, value: unknown): void {
  try {
    if (value === undefined) window[area].removeItem(storageKey(name));
    else window[area].setItem(storageKey(name), JSON.stringify(value));
  } catch {
    // The value lives on in memory.
  }
}
