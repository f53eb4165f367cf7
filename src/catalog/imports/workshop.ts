import type { Remote } from '../../formats/toolshed/remote.js';
import type { BlobStore } from '../../platform/blobs/blob-store.js';
import type { Scratch } from '../../platform/blobs/scratch.js';
import type { Settings } from '../../platform/config/settings.js';
import type { Database } from '../../platform/database/database.js';
import { type Caller, FIRST_ADMIN } from '../../registry/auth/caller.js';
import { InstallablesService } from '../../registry/installables/installables.service.js';
import type { ArchiveReader } from '../../registry/revisions/publish/archive-reader.js';
import { RecordHistory } from '../records/record-history.js';

/** What the steps of one import work with. */
export interface Workshop {
  settings: Settings;
  db: Database;
  blobs: BlobStore;
  scratch: Scratch;
  reader: ArchiveReader;
  remote: Remote;
  /** Owners that were created here, and may get imported installables all the same. */
  existingOwners: readonly string[];
}

/** Whoever has the server's settings is its admin. */
export const OPERATOR: Caller = {
  name: FIRST_ADMIN,
  via: 'setting',
  siteAdmin: true,
  moderator: false,
  sessionEpoch: 0,
  groups: new Map(),
  token: null,
};

export function installablesOf({ db, settings }: Workshop): InstallablesService {
  return new InstallablesService(db, settings, new RecordHistory());
}
