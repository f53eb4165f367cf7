import type { EntityManager } from 'typeorm';
import { formatName } from '../../formats/names.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import { audit } from '../../registry/audit/audit-log.js';
import { allows, authorize } from '../../registry/auth/access-policy.js';
import type { Caller } from '../../registry/auth/caller.js';
import { AnnotationRow } from '../../registry/installables/annotations.js';
import { lockInstallable } from '../../registry/installables/find-installable.js';
import { Installable } from '../../registry/installables/installable.entities.js';
import { writeRecord } from '../../registry/installables/record.js';
import { indexForSearch } from '../../registry/search/search-index.js';
import type { SubjectKey } from '../history/find-edit.js';
import { changedFields, except, type State, valueIn } from '../history/states.js';
import type { Subject } from '../history/subject.js';
import { readLayers } from './read-record.js';
import { NO_RECORD } from './records.schemas.js';

export const VOLUNTEERS = ['annotations.testers', 'annotations.helpers'];

/** An installable's record and annotations, which share one history. */
export class InstallableSubject implements Subject {
  readonly key: SubjectKey;
  /** People sign only themselves up. */
  readonly unreverted = VOLUNTEERS;

  constructor(private readonly installable: Installable) {
    this.key = { installableId: installable.id };
  }

  static async lock(tx: EntityManager, installable: { id: number }): Promise<InstallableSubject> {
    return new InstallableSubject(await lockInstallable(tx, installable));
  }

  async read(tx: EntityManager): Promise<State> {
    const { record, annotations } = await readLayers(tx, this.installable);
    return { record, annotations };
  }

  async write(tx: EntityManager, caller: Caller, before: State, after: State): Promise<void> {
    const { id } = this.installable;
    await tx.upsert(AnnotationRow, { installableId: id, fields: after.annotations ?? {} }, ['installableId']);
    const fields = changedIn('record', before, after);
    if (fields.length === 0) return indexForSearch(tx, id);
    await writeRecord(tx, this.installable, { ...NO_RECORD, ...after.record });
    await tx.update(Installable, id, { updatedAt: new Date() });
    // For the change feed, which mirrors follow.
    await this.audit(tx, caller, 'installable.update', { fields });
  }

  authorize(caller: Caller, before: State, after: State): void {
    const subject = { installable: this.installable };
    const changesRecord = changedIn('record', before, after).length > 0;
    if (changesRecord) authorize(caller, 'installable.publish', subject);
    if (!changesRecord || changedIn('annotations', before, after).length > 0) {
      authorize(caller, 'installable.annotate', subject);
    }
    const mayDismiss = allows(caller, 'installable.publish', subject) || allows(caller, 'site.moderate');
    for (const field of VOLUNTEERS) {
      const [was, is] = [valueIn(before, field), valueIn(after, field)];
      const other = [...except(is, was), ...(mayDismiss ? [] : except(was, is))].find((name) => name !== caller.name);
      if (typeof other !== 'string') continue;
      throw new ShedError('forbidden', `Only ${other} can say whether they help with ${formatName(this.installable)}.`);
    }
  }

  /** A tag outlives its last use, and its name is text of the edit that made it. */
  async forget(tx: EntityManager, before: State, after: State): Promise<void> {
    await tx.query(
      `DELETE FROM tags WHERE name = ANY($1) AND implicit AND NOT EXISTS (SELECT FROM taggings WHERE tag_id = tags.id)`,
      [except(after.record?.tags, before.record?.tags)],
    );
  }

  audit(tx: EntityManager, caller: Caller, action: `${string}.${string}`, details: object): Promise<void> {
    return audit(tx, caller, action, this.installable, details);
  }
}

function changedIn(layer: string, before: State, after: State): string[] {
  return changedFields(before, after).flatMap((field) =>
    field.startsWith(`${layer}.`) ? field.slice(layer.length + 1) : [],
  );
}
