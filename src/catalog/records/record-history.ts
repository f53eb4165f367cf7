import type { EntityManager } from 'typeorm';
import type { Caller } from '../../registry/auth/caller.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import type { EditNote } from '../../registry/installables/installables.schemas.js';
import { RecordKeeper } from '../../registry/installables/record.js';
import { keepEdit } from '../history/keep-edit.js';
import { InstallableSubject } from './installable-subject.js';

/** Puts the core's writes into the history, whichever client made them. */
export class RecordHistory extends RecordKeeper {
  async keep(tx: EntityManager, caller: Caller, installable: Installable, note: EditNote): Promise<void> {
    await keepEdit(tx, caller, new InstallableSubject(installable), note);
  }
}
