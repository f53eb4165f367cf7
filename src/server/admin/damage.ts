import type { EntityManager } from 'typeorm';
import type { BlobStore } from '../../platform/blobs/blob-store.js';

export interface Damage {
  subject: string;
  problem: string;
  /** The sha256, where a good copy of that blob would mend it. */
  blob?: string;
}

/** What each part of a check works with. */
export interface Inspection {
  tx: EntityManager;
  blobs: BlobStore;
  /** Already reported. What follows from them is not reported again. */
  badBlobs: ReadonlySet<string>;
  damage: Damage[];
}

/** SQL, for the revision `r` of the installable `i`. */
export const REVISION_LABEL = "i.owner || '/' || i.name || '@' || r.version";
