import { formatName } from '../../formats/names.js';
import { type Claim, namesRevision } from '../../formats/tlog/checked-log.js';
import type { PinEntry } from '../../formats/tlog/entries.js';

/** These entries have been proven on this machine. They are kept by installable, since a claim may lack its version. */
export class KnownEntries {
  private readonly byInstallable = new Map<string, PinEntry[]>();

  constructor(entries: readonly PinEntry[]) {
    for (const entry of entries) this.insert(entry);
  }

  entryFor(claim: Claim): PinEntry | undefined {
    return this.byInstallable.get(keyOf(claim))?.find((entry) => namesRevision(claim, entry));
  }

  /** Returns whether the entry is new. The first entry of a version stays, so that a second one cannot take its place. */
  add(entry: PinEntry): boolean {
    if (this.entryFor(entry)) return false;
    this.insert(entry);
    return true;
  }

  private insert(entry: PinEntry): void {
    const key = keyOf(entry);
    if (!this.byInstallable.get(key)?.push(entry)) this.byInstallable.set(key, [entry]);
  }
}

function keyOf({ owner, name }: Claim): string {
  return formatName({ owner, name }).toLowerCase();
}
