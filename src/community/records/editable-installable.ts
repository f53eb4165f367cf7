import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import type { Caller } from '../../registry/access/caller.js';
import { allows, authorize, notCoveredFor, type OuterRule } from '../../registry/access/policy.js';
import { lockInstallable } from '../../registry/installables/find-installable.js';
import { Installable } from '../../registry/installables/installable.entities.js';
import { updateInstallable } from '../../registry/installables/installables.service.js';
import { AnnotationRow } from '../annotations/annotations.js';
import type { Editable } from '../edits/editable.js';
import { type EditDetails, EditEventKind } from '../edits/edits.events.js';
import type { EditableKey } from '../edits/find-edit.js';
import { moderates } from '../edits/moderation.js';
import { changedFields, except, type State, valueIn } from '../edits/states.js';
import { readState } from './read-record.js';
import { NO_RECORD } from './records.schemas.js';
import { forgetStatements } from './statements.js';

/** Anyone who is signed in may annotate an installable, even a read-only one. */
export const ANNOTATE: OuterRule = {
  name: 'installable.annotate',
  check: (caller, { installable }) => notCoveredFor(caller, installable, 'annotate'),
};

/** A route that edits both layers takes the right to either. The service then checks each layer that is given. */
export const EDIT_A_LAYER: OuterRule = {
  name: 'installable.edit',
  check: (caller, target) =>
    allows(caller, 'installable.publish', target) ? undefined : ANNOTATE.check(caller, target),
};

export const VOLUNTEERS = ['annotations.testers', 'annotations.helpers'];

/** An installable's record and annotations are one editable, so they share one edit history. */
export class EditableInstallable implements Editable {
  readonly key: EditableKey;
  /** People sign only themselves up, so a revert must not change the volunteers. */
  readonly unreverted = VOLUNTEERS;

  constructor(readonly installable: Installable) {
    this.key = { installableId: installable.id };
  }

  static async lock(tx: EntityManager, installable: { id: number }): Promise<EditableInstallable> {
    return new EditableInstallable(await lockInstallable(tx, installable));
  }

  read(tx: EntityManager): Promise<State> {
    return readState(tx, this.installable);
  }

  async write(tx: EntityManager, caller: Caller, before: State, after: State): Promise<void> {
    const { id } = this.installable;
    await tx.upsert(AnnotationRow, { installableId: id, fields: after.annotations ?? {} }, ['installableId']);
    if (changedIn('record', before, after).length === 0) return;
    await updateInstallable(tx, caller, this.installable, { ...NO_RECORD, ...after.record });
  }

  authorize(caller: Caller, before: State, after: State): void {
    const target = { installable: this.installable };
    const changesRecord = changedIn('record', before, after).length > 0;
    if (changesRecord) authorize(caller, 'installable.publish', target);
    if (!changesRecord || changedIn('annotations', before, after).length > 0) {
      authorize(caller, ANNOTATE, target);
    }
    const mayDismiss = allows(caller, 'installable.publish', target) || moderates(caller);
    for (const field of VOLUNTEERS) {
      const [was, is] = [valueIn(before, field), valueIn(after, field)];
      const other = [...except(is, was), ...(mayDismiss ? [] : except(was, is))].find((name) => name !== caller.name);
      if (typeof other !== 'string') continue;
      throw new ShedError('forbidden', `Only ${other} can say whether they help with ${formatName(this.installable)}.`);
    }
  }

  /** Deletes the unused tags that a hidden edit made, because a tag outlives its last use and would show that text. */
  async forget(tx: EntityManager, before: State, after: State): Promise<void> {
    await forgetStatements(tx, this.installable.id, before.record ?? {}, after.record ?? {});
    await tx.query(
      `DELETE FROM tags WHERE id IN (SELECT id FROM tags WHERE name = ANY($1) AND implicit FOR UPDATE SKIP LOCKED)
       AND NOT EXISTS (SELECT FROM taggings WHERE tag_id = tags.id)`,
      [except(after.record?.tags, before.record?.tags)],
    );
  }

  emit(tx: EntityManager, caller: Caller, kind: EditEventKind, details: EditDetails): void {
    kind.emit(tx, caller, this.installable, details);
  }
}

function changedIn(layer: string, before: State, after: State): string[] {
  return changedFields(before, after).flatMap((field) =>
    field.startsWith(`${layer}.`) ? field.slice(layer.length + 1) : [],
  );
}
