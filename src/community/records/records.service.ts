import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { withChange } from '../../formats/fields.js';
import { Database } from '../../platform/database/database.js';
import { validate } from '../../platform/http/validation.js';
import type { Caller } from '../../registry/access/caller.js';
import { authorize } from '../../registry/access/policy.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { Annotations, NO_ANNOTATIONS } from '../annotations/annotations.js';
import { InstallableAnnotated } from '../edits/edits.events.js';
import { applyEdit } from '../edits/keep-edit.js';
import { requireTerms } from '../vocabularies/vocabularies.service.js';
import { ANNOTATE, EditableInstallable, VOLUNTEERS } from './editable-installable.js';
import { readLayers } from './read-record.js';
import { type LayersChange, type LayersView, NO_RECORD } from './records.schemas.js';

@Injectable()
export class RecordsService {
  constructor(private readonly db: Database) {}

  async layers(installable: Installable, db: EntityManager = this.db.manager): Promise<LayersView> {
    const { edit, record, fromArchive, annotations } = await readLayers(db, installable);
    return {
      edit,
      record: { ...NO_RECORD, ...record },
      fromArchive,
      annotations: { ...NO_ANNOTATIONS, ...annotations },
    };
  }

  /** Changes both layers as one edit. `prefix` is what the request has before the name of an annotation. */
  edit(caller: Caller, installable: Installable, change: LayersChange, prefix = 'annotations.'): Promise<LayersView> {
    const { comment, basedOn } = change;
    return this.db.write(caller, async (tx) => {
      const editable = await EditableInstallable.lock(tx, installable);
      if (change.record) authorize(caller, 'installable.publish', editable);
      if (change.annotations) authorize(caller, ANNOTATE, editable);
      const { record, annotations } = await readLayers(tx, installable);
      await requireTerms(tx, change.annotations ?? {}, annotations, prefix);
      const next = {
        record: withChange(record, change.record ?? {}),
        annotations: annotated(annotations, caller, change.annotations),
      };
      const edit = await applyEdit(tx, caller, editable, [{ record, annotations }, next], {
        comment,
        basedOn,
        // Signing up or off touches nobody else's entry, so it cannot conflict.
        commuting: VOLUNTEERS,
        cautiousIn: 'annotations',
        // The core emits the event for a change to the record.
        event: isDeepStrictEqual(annotations, next.annotations) ? undefined : InstallableAnnotated,
      });
      return { ...(await this.layers(installable, tx)), changed: edit?.fields ?? [] };
    });
  }
}

function annotated(
  current: Partial<Annotations>,
  caller: Caller,
  { broken, tester, helper, ...fields }: LayersChange['annotations'] = {},
): Partial<Annotations> {
  const isNews = broken && broken.reason !== current.broken?.reason;
  const next = withChange(current, {
    ...fields,
    broken: isNews ? { ...broken, by: caller.name, at: new Date().toISOString() } : broken && current.broken,
    testers: signedUp(current.testers, caller, tester),
    helpers: signedUp(current.helpers, caller, helper),
  });
  validate(Annotations, next);
  return next;
}

function signedUp(names: string[] = [], { name }: Caller, wanted: boolean | undefined): string[] {
  if (wanted === undefined || wanted === names.includes(name)) return names;
  return wanted ? [...names, name] : names.filter((other) => other !== name);
}
