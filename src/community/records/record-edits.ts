import { Injectable } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import { InstallableCreated, InstallableUpdated } from '../../registry/events.js';
import { keepEdit } from '../edits/keep-edit.js';
import { readState } from './read-record.js';
import { completeStatement } from './statements.js';

/** Each of the core's writes to a record is kept as an edit. The listener refuses a write whose `basedOn` is stale. */
@Injectable()
export class RecordEdits {
  constructor(db: Database) {
    db.events.on([InstallableCreated, InstallableUpdated], async (tx, events) => {
      for (const { actor, subject, details } of events) {
        const editable = { key: { installableId: subject.id }, read: () => readState(tx, subject) };
        await keepEdit(tx, actor, editable, details.note ?? {});
        if ('fields' in details) await completeStatement(tx, actor, subject.id, details.fields);
      }
    });
  }
}
