import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { withChange } from '../../formats/fields.js';
import { formatName, type InstallableName } from '../../formats/names.js';
import { Database, likePattern } from '../../platform/database/database.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import { Slice } from '../../platform/http/pages.js';
import { allows, authorize, ownListOwners } from '../../registry/auth/access-policy.js';
import type { Caller } from '../../registry/auth/caller.js';
import { lookUpInstallables } from '../../registry/installables/find-installable.js';
import { viewInstallables } from '../../registry/installables/installable-views.js';
import { lastEdit } from '../history/find-edit.js';
import { applyEdit, type Intent } from '../history/keep-edit.js';
import { findList, visibleLists } from './find-list.js';
import { List } from './list.entities.js';
import { checkItems, isSame } from './list-items.js';
import { ListSubject, NO_CONTENT } from './list-subject.js';
import type { ItemChange, ListChange, ListDetail, ListQuery, ListView, NewList } from './lists.schemas.js';

@Injectable()
export class ListsService {
  constructor(private readonly db: Database) {}

  async search(caller: Caller | null, query: ListQuery): Promise<Slice<ListView>> {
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
    const [lists, total] = await found.offset(query.offset).limit(query.limit).getManyAndCount();
    return new Slice(lists.map(viewList), total, query);
  }

  show(caller: Caller | null, id: string): Promise<ListDetail> {
    return this.db.transaction(async (tx) => {
      // One moment for all of it, or `edit` could name a later state than the items.
      await tx.query('SET TRANSACTION ISOLATION LEVEL REPEATABLE READ');
      return detailList(tx, caller, await findList(tx, caller, id));
    });
  }

  create(caller: Caller, { owner = caller.token?.groupName ?? caller.name, ...change }: NewList): Promise<ListDetail> {
    authorize(caller, 'list.curate', { list: { owner, published: false } });
    return this.db.transaction(async (tx) => {
      const list = await tx.save(tx.create(List, { ...NO_CONTENT, owner, featured: false }), { transaction: false });
      return write(tx, caller, new ListSubject(list), change, { audited: 'list.create' });
    });
  }

  update(caller: Caller, id: string, change: ListChange): Promise<ListDetail> {
    return this.curate(caller, id, (tx, subject) =>
      write(tx, caller, subject, change, { cautious: true, audited: 'list.update' }),
    );
  }

  /** Adds it at the end, or changes it in its place. */
  putItem(caller: Caller, id: string, name: InstallableName, change: ItemChange): Promise<ListDetail> {
    const { comment, basedOn, ...details } = change;
    const item = { ...name, ...details };
    return this.curate(caller, id, (tx, subject) => {
      const items = subject.list.items.some((each) => isSame(each, item))
        ? subject.list.items.map((each) => (isSame(each, item) ? { ...each, ...item } : each))
        : [...subject.list.items, item];
      return write(tx, caller, subject, { items, comment, basedOn }, { cautious: true, audited: 'list.update' });
    });
  }

  removeItem(caller: Caller, id: string, name: InstallableName): Promise<ListDetail> {
    return this.curate(caller, id, (tx, subject) => {
      const items = subject.list.items.filter((each) => !isSame(each, name));
      if (items.length === subject.list.items.length) {
        throw new ShedError('not-found', `${formatName(name)} is not on the list.`);
      }
      return write(tx, caller, subject, { items }, { audited: 'list.update' });
    });
  }

  /** With its history. A suite that was made from it stays. */
  remove(caller: Caller, id: string): Promise<void> {
    return this.curate(caller, id, async (tx, subject) => {
      await tx.delete(List, subject.list.id);
      await subject.audit(tx, caller, 'list.delete', {});
    });
  }

  feature(caller: Caller, id: string, featured: boolean): Promise<ListView> {
    return this.db.transaction(async (tx) => {
      const subject = await ListSubject.lock(tx, caller, id);
      if (featured && !subject.list.published) throw new ShedError('not-published', `The list ${id} is private.`);
      await tx.update(List, subject.list.id, { featured });
      await subject.audit(tx, caller, featured ? 'list.feature' : 'list.unfeature', {});
      return viewList(Object.assign(subject.list, { featured }));
    });
  }

  private curate<Result>(
    caller: Caller,
    id: string,
    work: (tx: EntityManager, subject: ListSubject) => Promise<Result>,
  ): Promise<Result> {
    return this.db.transaction(async (tx) => {
      const subject = await ListSubject.lock(tx, caller, id);
      subject.authorize(caller);
      return work(tx, subject);
    });
  }
}

async function write(
  tx: EntityManager,
  caller: Caller,
  subject: ListSubject,
  { comment, basedOn, items, published, ...texts }: ListChange,
  intent: Intent & { audited: `list.${string}` },
): Promise<ListDetail> {
  const before = await subject.read(tx);
  const list = withChange(before.list ?? {}, {
    ...texts,
    published: published === false ? null : published,
    items: items && (await checkItems(tx, items)),
  });
  await applyEdit(tx, caller, subject, [before, { list }], { ...intent, comment, basedOn });
  return detailList(tx, caller, await tx.findOneByOrFail(List, { id: subject.list.id }));
}

function viewList({ id, owner, title, description, published, featured, items, createdAt, updatedAt }: List): ListView {
  const times = { createdAt: createdAt.toISOString(), updatedAt: updatedAt.toISOString() };
  return { id, owner, title, description, published, featured, size: items.length, ...times };
}

async function detailList(db: EntityManager, caller: Caller | null, list: List): Promise<ListDetail> {
  const ids = (await lookUpInstallables(db, list.items)).map(({ id }) => id);
  const views = await viewInstallables(db, ids);
  return {
    ...viewList(list),
    items: list.items.flatMap(({ owner, name, version = null, note = '' }) => {
      const installable = views.find((view) => isSame(view, { owner, name }));
      return installable ? { owner, name, version, note, installable } : [];
    }),
    edit: (await lastEdit(db, { listId: list.id }))?.id ?? null,
    editable: allows(caller, 'list.curate', { list }),
  };
}
