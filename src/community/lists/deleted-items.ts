import { Injectable } from '@nestjs/common';
import { JsonContains } from 'typeorm';
import { formatName } from '../../formats/names.js';
import { Database } from '../../platform/database/database.js';
import { InstallableDeleted } from '../../registry/events.js';
import { keepEdit } from '../edits/keep-edit.js';
import { EditableList } from './editable-list.js';
import { isSame } from './list-items.js';
import { List } from './list.entities.js';

/** A deleted installable leaves every list, or the list would recommend whatever gets its name next. */
@Injectable()
export class DeletedItems {
  constructor({ events }: Database) {
    events.on([InstallableDeleted], async (tx, deletions) => {
      for (const { actor, subject } of deletions) {
        const item = { owner: subject.owner, name: subject.name };
        const where = { items: JsonContains([item]) };
        for (const list of await tx.find(List, { where, order: { id: 'ASC' }, lock: { mode: 'for_no_key_update' } })) {
          await tx.update(List, list.id, { items: list.items.filter((each) => !isSame(each, item)) });
          await keepEdit(tx, actor, new EditableList(list), { comment: `${formatName(item)} was deleted.` });
        }
      }
    });
  }
}
