import { Injectable } from '@nestjs/common';
import { type EntityManager, LessThan } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { isoTime } from '../../platform/database/columns.js';
import { Database } from '../../platform/database/database.js';
import { Slice } from '../../platform/http/pages.js';
import type { Caller } from '../../registry/access/caller.js';
import type { Edit } from '../edits/edit.entity.js';
import { keyOf } from '../edits/find-edit.js';
import { moderates } from '../edits/moderation.js';
import { patchBetween, type State } from '../edits/states.js';
import type { DiffView, EditDetail, EditQuery, EditView } from './edits.schemas.js';
import { publicState } from './hiding.js';
import { findEdit, refuseHidden, visibleEdits } from './visible-edits.js';

/** Moderators see the edit history as it was written. Everyone else sees it without what is hidden. */
@Injectable()
export class EditsService {
  constructor(private readonly db: Database) {}

  async list(caller: Caller | null, query: EditQuery): Promise<Slice<EditView>> {
    const { owner, name, list, author, layer, patrolled } = query;
    const found = visibleEdits(this.db.manager, caller).select('edit.id');
    if (owner) found.andWhere('(i.owner = :owner OR l.owner = :owner)', { owner });
    if (name) found.andWhere('i.name = :name', { name });
    if (list) found.andWhere({ listId: list });
    if (author) found.andWhere({ author });
    if (author && !moderates(caller)) found.andWhere('edit.hiddenThrough IS NULL');
    if (layer) found.andWhere("' ' || array_to_string(edit.fields, ' ') LIKE :layer", { layer: `% ${layer}.%` });
    if (patrolled) found.andWhere('(edit.patrolledBy IS NOT NULL) = :patrolled', { patrolled });
    const page = found.clone().orderBy('edit.id', 'DESC').offset(query.offset).limit(query.limit);
    const ids = (await page.getMany()).map(({ id }) => id);
    return new Slice(await viewEdits(this.db.manager, caller, ids), await found.getCount(), query);
  }

  async show(caller: Caller | null, id: string): Promise<EditDetail> {
    const edit = await this.readable(caller, id);
    const state = await this.stateOf(caller, edit);
    return { ...(await viewEdit(this.db.manager, caller, edit)), state: layered(edit, state) };
  }

  async diff(caller: Caller | null, toId: string, fromId?: number): Promise<DiffView> {
    const to = await this.readable(caller, toId);
    const earlier = visibleEdits(this.db.manager, caller).andWhere({ ...keyOf(to), id: LessThan(to.id) });
    const from = await (fromId ? this.readable(caller, fromId) : earlier.orderBy('edit.id', 'DESC').limit(1).getOne());
    if (from && (from.installableId !== to.installableId || from.listId !== to.listId)) {
      throw new ShedError('invalid-request', `from: The edits ${from.id} and ${to.id} are of different things.`);
    }
    const [before, after] = [
      layered(to, await this.stateOf(caller, from)),
      layered(to, await this.stateOf(caller, to)),
    ];
    return {
      from: from?.id ?? null,
      to: to.id,
      before,
      after,
      patch: patchBetween(before, after) as DiffView['patch'],
    };
  }

  private async readable(caller: Caller | null, id: string | number): Promise<Edit> {
    const edit = await findEdit(this.db.manager, caller, id);
    return moderates(caller) ? edit : refuseHidden(edit);
  }

  private async stateOf(caller: Caller | null, edit: Edit | null): Promise<State> {
    return moderates(caller) ? (edit?.state ?? {}) : publicState(this.db.manager, edit);
  }
}

export async function viewEdit(db: EntityManager, caller: Caller | null, { id }: Edit): Promise<EditView> {
  return (await viewEdits(db, caller, [id]))[0] as EditView;
}

function viewEdits(db: EntityManager, caller: Caller | null, ids: readonly number[]): Promise<EditView[]> {
  const unlessHidden = (column: string): string => `CASE WHEN $2 OR hidden_through IS NULL THEN ${column} END`;
  return db.query(
    `SELECT id, ${isoTime('at')} AS at,
       (SELECT json_build_object('owner', owner, 'name', name) FROM installables WHERE id = installable_id) AS installable,
       (SELECT json_build_object('id', id, 'title', title) FROM lists WHERE id = list_id) AS list,
       ${unlessHidden('author')} AS author, ${unlessHidden('comment')} AS comment, action, target_id AS target, fields,
       hidden_through IS NOT NULL AS hidden, patrolled_by IS NOT NULL AS patrolled
     FROM edits WHERE id = ANY($1) ORDER BY id DESC`,
    [ids, moderates(caller)],
  );
}

/** Returns the state with every layer, even an empty one, so that a patch only ever names fields. */
function layered(edit: Edit, state: State): EditDetail['state'] {
  const layers = edit.listId === null ? ['record', 'annotations'] : ['list'];
  return Object.fromEntries(layers.map((layer) => [layer, state[layer] ?? {}]));
}
