import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { withChange } from '../../formats/fields.js';
import { formatName, type InstallableName } from '../../formats/names.js';
import { Database } from '../../platform/database/database.js';
import { updateIfChanged } from '../../platform/database/rows.js';
import { likePattern } from '../../platform/database/sql.js';
import { idsOf, type Pace, UNPACED, WEIGHTS } from '../../platform/http/pace.js';
import { Slice } from '../../platform/http/pages.js';
import { actingOwner, type Caller } from '../../registry/access/caller.js';
import { allows, authorize } from '../../registry/access/policy.js';
import { viewInstallables } from '../../registry/installables/installable-views.js';
import { EditEventKind } from '../edits/edits.events.js';
import { lastEdit } from '../edits/find-edit.js';
import { applyEdit, type Intent } from '../edits/keep-edit.js';
import { EditableList, EMPTY_LIST } from './editable-list.js';
import { findList, visibleLists } from './find-list.js';
import { judgeItems } from './item-pins.js';
import { CURATE_LIST, ownListOwners } from './list-access.js';
import { checkItems, isSame } from './list-items.js';
import { List } from './list.entities.js';
import { ListCreated, ListDeleted, ListFeatured, ListUnfeatured, ListUpdated } from './lists.events.js';
import {
  type ItemChange,
  type ListChange,
  type ListDetail,
  type ListQuery,
  type ListView,
  MAX_ITEMS,
  type NewList,
} from './lists.schemas.js';

@Injectable()
export class ListsService {
  constructor(private readonly db: Database) {}

  async search(pace: Pace, caller: Caller | null, query: ListQuery): Promise<Slice<ListView>> {
    const { owner, q, featured, mine, contains } = query;
    const found = visibleLists(this.db.manager, caller);
    if (owner) found.andWhere({ owner });
    if (q) found.andWhere("list.title || ' ' || list.description ILIKE :part", { part: likePattern(q) });
    if (featured) found.andWhere({ featured: featured === 'true' });
    if (mine) found.andWhere('list.owner = ANY(:mine)', { mine: ownListOwners(caller) });
    if (contains) {
      const [itemOwner, name = ''] = contains.split('/');
      found.andWhere('list.items @> :item', { item: JSON.stringify([{ owner: itemOwner, name }]) });
    }
    found.orderBy({ 'list.featured': 'DESC', 'list.updatedAt': 'DESC', 'list.id': 'DESC' });
    const listed = await found.clone().select('list.id').offset(query.offset).limit(query.limit).getMany();
    await pace.work(listed.length * WEIGHTS.record);
    // A list is loaded with all its items, so a batch has only a few lists.
    const page = listed.map(({ id }) => ({ id, weight: MAX_ITEMS * WEIGHTS.line }));
    const views = await pace.load(page, async (batch) =>
      (
        await found
          .clone()
          .andWhere('list.id = ANY(:ids)', { ids: idsOf(batch) })
          .getMany()
      ).map(viewList),
    );
    return new Slice(views, await found.getCount(), query);
  }

  async show(pace: Pace, caller: Caller | null, id: string): Promise<ListDetail> {
    const { list, edit } = await this.db.transaction(async (tx) => {
      // All the queries must see one moment, or `edit` could name a later state than the items.
      await tx.query('SET TRANSACTION ISOLATION LEVEL REPEATABLE READ');
      const list = await findList(tx, caller, id);
      return { list, edit: await lastEdit(tx, { listId: list.id }) };
    });
    return { ...(await detailList(this.db.manager, caller, list, pace)), edit: edit?.id ?? null };
  }

  create(caller: Caller, { owner = actingOwner(caller), ...change }: NewList): Promise<ListDetail> {
    authorize(caller, CURATE_LIST, { owner, published: false });
    return this.db.write(caller, async (tx) => {
      const list = await tx.save(tx.create(List, { ...EMPTY_LIST, owner, featured: false }), { transaction: false });
      return write(tx, caller, new EditableList(list), change, { event: ListCreated });
    });
  }

  update(caller: Caller, id: string, change: ListChange): Promise<ListDetail> {
    return this.curate(caller, id, (tx, editable) =>
      write(tx, caller, editable, change, { cautiousIn: 'list', event: ListUpdated }),
    );
  }

  /** Adds an item at the end of the list, or changes it in its place. */
  putItem(caller: Caller, id: string, name: InstallableName, change: ItemChange): Promise<ListDetail> {
    const { comment, basedOn, ...details } = change;
    const item = { ...name, ...details };
    return this.curate(caller, id, (tx, editable) => {
      const items = editable.list.items.some((each) => isSame(each, item))
        ? editable.list.items.map((each) => (isSame(each, item) ? { ...each, ...item } : each))
        : [...editable.list.items, item];
      return write(tx, caller, editable, { items, comment, basedOn }, { cautiousIn: 'list', event: ListUpdated });
    });
  }

  removeItem(caller: Caller, id: string, name: InstallableName): Promise<ListDetail> {
    return this.curate(caller, id, (tx, editable) => {
      const items = editable.list.items.filter((each) => !isSame(each, name));
      if (items.length === editable.list.items.length) {
        throw new ShedError('not-found', `${formatName(name)} is not on the list.`);
      }
      return write(tx, caller, editable, { items }, { event: ListUpdated });
    });
  }

  /** Deletes a list with its edit history. A suite that was made from the list stays. */
  remove(caller: Caller, id: string): Promise<void> {
    return this.curate(caller, id, async (tx, editable) => {
      await tx.delete(List, editable.list.id);
      editable.emit(tx, caller, ListDeleted, {});
    });
  }

  feature(caller: Caller, id: string, featured: boolean): Promise<ListView> {
    return this.db.write(caller, async (tx) => {
      const editable = await EditableList.lock(tx, caller, id);
      if (featured && !editable.list.published) throw new ShedError('not-published', `The list ${id} is private.`);
      if (await updateIfChanged(tx, List, { id: editable.list.id }, { featured })) {
        editable.emit(tx, caller, featured ? ListFeatured : ListUnfeatured, {});
      }
      return viewList(Object.assign(editable.list, { featured }));
    });
  }

  private curate<Result>(
    caller: Caller,
    id: string,
    work: (tx: EntityManager, editable: EditableList) => Promise<Result>,
  ): Promise<Result> {
    return this.db.write(caller, async (tx) => {
      const editable = await EditableList.lock(tx, caller, id);
      editable.authorize(caller);
      return work(tx, editable);
    });
  }
}

async function write(
  tx: EntityManager,
  caller: Caller,
  editable: EditableList,
  { comment, basedOn, items, published, ...texts }: ListChange,
  intent: Intent & { event: EditEventKind },
): Promise<ListDetail> {
  const before = await editable.read(tx);
  const list = withChange(before.list ?? {}, {
    ...texts,
    published: published === false ? null : published,
    items: items && (await checkItems(tx, items)),
  });
  const edit = await applyEdit(tx, caller, editable, [before, { list }], { ...intent, comment, basedOn });
  const detail = await detailList(tx, caller, await tx.findOneByOrFail(List, { id: editable.list.id }));
  return { ...detail, changed: edit?.fields ?? [] };
}

function viewList({ id, owner, title, description, published, featured, items, createdAt, updatedAt }: List): ListView {
  const times = { createdAt: createdAt.toISOString(), updatedAt: updatedAt.toISOString() };
  return { id, owner, title, description, published, featured, size: items.length, ...times };
}

async function detailList(db: EntityManager, caller: Caller | null, list: List, pace = UNPACED): Promise<ListDetail> {
  const judged = await judgeItems(db, pace, list.items);
  const ids = judged.flatMap(({ installable }) => installable?.id ?? []);
  const views = await viewInstallables(db, ids);
  return {
    ...viewList(list),
    items: judged.flatMap(({ item: { owner, name, version = null, note = '' }, standing, obstacle, objection }) => {
      const installable = views.find((view) => isSame(view, { owner, name }));
      return installable ? { owner, name, version, note, installable, standing, obstacle, objection } : [];
    }),
    edit: (await lastEdit(db, { listId: list.id }))?.id ?? null,
    editable: allows(caller, CURATE_LIST, list),
  };
}
