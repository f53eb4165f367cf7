import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { withoutBlanks } from '../../formats/fields.js';
import { formatName } from '../../formats/names.js';
import type { Caller } from '../../registry/access/caller.js';
import { authorize } from '../../registry/access/policy.js';
import { lookUpInstallables } from '../../registry/installables/find-installable.js';
import type { Editable } from '../edits/editable.js';
import { type EditDetails, EditEventKind } from '../edits/edits.events.js';
import type { EditableKey } from '../edits/find-edit.js';
import type { State } from '../edits/states.js';
import { findList } from './find-list.js';
import { CURATE_LIST } from './list-access.js';
import { isSame } from './list-items.js';
import { List } from './list.entities.js';
import { MAX_ITEMS } from './lists.schemas.js';

type ListFields = Pick<List, 'title' | 'description' | 'published' | 'items'>;

export const EMPTY_LIST: ListFields = { title: '', description: '', published: false, items: [] };

export class EditableList implements Editable {
  readonly key: EditableKey;
  /** Going back to an earlier wording must not publish a list, or withdraw it. */
  readonly unreverted = ['list.published'];

  constructor(readonly list: List) {
    this.key = { listId: list.id };
  }

  static async lock(tx: EntityManager, caller: Caller, id: string): Promise<EditableList> {
    return new EditableList(await findList(tx, caller, id, { lock: true }));
  }

  async read(tx: EntityManager): Promise<State> {
    const { title, description, published, items } = await tx.findOneByOrFail(List, { id: this.list.id });
    return { list: withoutBlanks({ title, description, published: published || null, items }) };
  }

  async write(tx: EntityManager, _caller: Caller, _before: State, after: State): Promise<void> {
    // Hiding the edit that gave a list its first title leaves the list without one.
    const fields = { ...EMPTY_LIST, title: 'Untitled', ...after.list };
    // An earlier state may name an installable that has been deleted since.
    const existing = await lookUpInstallables(tx, fields.items);
    fields.items = fields.items.filter((item) => existing.some((each) => isSame(each, item)));
    const names = fields.items.map(({ owner, name }) => formatName({ owner, name }));
    const twice = names.find((name, index) => names.indexOf(name) !== index);
    if (twice || names.length > MAX_ITEMS) {
      const message = twice ? `${twice} would be on the list twice.` : `A list holds at most ${MAX_ITEMS}.`;
      throw ShedError.of([{ code: 'invalid-request', path: 'items', message }]);
    }
    const featured = this.list.featured && fields.published;
    await tx.update(List, this.list.id, { ...fields, featured, updatedAt: new Date() });
  }

  authorize(caller: Caller): void {
    authorize(caller, CURATE_LIST, this.list);
  }

  emit(tx: EntityManager, caller: Caller, kind: EditEventKind, details: EditDetails): void {
    kind.emit(tx, caller, { owner: this.list.owner }, { list: this.list.id, ...details });
  }
}
