/** The ledger lists what `shed sync` has written into a destination, which is all that it may change or remove. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ShedError } from '../../formats/errors/shed-error.js';
import { digestOfFiles } from '../../formats/files.js';
import { ifThere } from '../cache/cache.js';
import type { Tree } from '../cache/records.js';
import { unsealed } from '../cache/sealed.js';
import type { LockedRevision } from '../pins/toolbox-lock.js';

export const LEDGER_FILE = '.shed-ledger';
export const LEDGER_FORMAT = 1;

export interface LedgerEntry extends Tree {
  revision: LockedRevision;
}

export interface Ledger {
  format: number;
  /** The writer is the version of the command that wrote the ledger. */
  writer?: string;
  sheds: string[];
  /** The entries are keyed by the revision's id. */
  revisions: Record<string, LedgerEntry>;
  /** Each file outside the revisions has the hashes that it was written with. There are two while a run replaces it. */
  files: Record<string, string[]>;
}

/** Reads the ledger. With `verify`, it counts as damaged unless each list of files gives its content hash. */
export function readLedger(dest: string, verify: boolean): Ledger {
  const path = join(dest, LEDGER_FILE);
  const bytes = ifThere(() => readFileSync(path));
  if (!bytes) return { format: LEDGER_FORMAT, sheds: [], revisions: {}, files: {} };
  const ledger = unsealed(bytes) as Ledger | undefined;
  if (ledger && ledger.format > LEDGER_FORMAT) throw new ShedError('file-error', `${path} needs a newer shed command.`);
  const isSound = ({ files, contentHash }: Tree): boolean => digestOfFiles(files) === contentHash;
  if (ledger && (!verify || Object.values(ledger.revisions).every(isSound))) return ledger;
  throw new ShedError(
    'file-error',
    `${path} is damaged. Delete it, and sync the shed.lock beside it to write a new one.`,
  );
}
