import { Injectable } from '@nestjs/common';
import { LogRecovery } from '../../feeds/log/log-recovery.js';
import type { Remote } from '../../formats/toolshed/remote.js';
import { BlobStore } from '../../platform/blobs/blob-store.js';
import { Scratch } from '../../platform/blobs/scratch.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { type Caller, FIRST_ADMIN, FULL_COVERAGE, userNamed } from '../../registry/access/caller.js';
import { InstallablesService } from '../../registry/installables/installables.service.js';
import { KeysService } from '../../registry/keys/keys.service.js';
import { ArchiveReader } from '../../registry/publishing/archive-reader.js';
import { PublishSequence } from '../../registry/publishing/publish-sequence.js';
import { WithdrawalsService } from '../../registry/revisions/withdrawals.service.js';
import { RepositoryTurns } from './import-turns.js';

/** `shed admin import` gets all the services that an import needs from this one provider. */
@Injectable()
export class ImportServices {
  readonly turns = new RepositoryTurns();

  constructor(
    readonly settings: Settings,
    readonly db: Database,
    readonly blobs: BlobStore,
    readonly scratch: Scratch,
    readonly reader: ArchiveReader,
    readonly sequence: PublishSequence,
    readonly installables: InstallablesService,
    readonly withdrawals: WithdrawalsService,
    readonly keys: KeysService,
    readonly recovery: LogRecovery,
  ) {}
}

/** A workshop is what the steps of one import share. */
export interface Workshop extends ImportServices {
  remote: Remote;
  /** These owners were created here, and may get imported installables all the same. */
  existingOwners: readonly string[];
}

/** An import acts as the first admin, because whoever has the server's settings is its admin. */
export const OPERATOR: Caller = {
  ...userNamed(FIRST_ADMIN),
  ...FULL_COVERAGE,
  via: 'setting',
  siteAdmin: true,
  moderator: false,
  sessionEpoch: 0,
  groups: new Map(),
};
