import type { EntityManager } from 'typeorm';
import { ShedError } from '../../../formats/errors/shed-error.js';
import { formatName } from '../../../formats/names.js';
import { validate } from '../../../platform/http/validation.js';
import { lookUpInstallables } from '../../../registry/installables/find-installable.js';
import { Changesets } from '../changesets.js';
import { decode } from '../encoding.js';
import { loadSnapshots, type Snapshot } from '../snapshots.js';
import { ChangesetQuery } from './install.schemas.js';

const TUPLE_SEPARATOR = '__esepii__';
const FIELD_SEPARATOR = '__esep__';

/** Loads what Galaxy lists before an install, each once. A missing one fails all, or a suite would install in part. */
export async function loadRequired(db: EntityManager, encoded: string): Promise<Snapshot[]> {
  const tuples = decode(encoded)
    .split(TUPLE_SEPARATOR)
    .map((tuple) => {
      const [, name, owner, changeset] = tuple.toLowerCase().split(FIELD_SEPARATOR);
      return validate(ChangesetQuery, { name, owner, changeset_revision: changeset });
    });
  const installables = await lookUpInstallables(db, tuples);
  const histories = await Changesets.ofEach(db, installables);
  const byName = new Map(histories.map((history) => [formatName(history.installable), history]));
  const revisionIds = tuples.map((tuple) => {
    const history = byName.get(formatName(tuple));
    if (!history) throw new ShedError('not-found', `There is no installable ${formatName(tuple)}.`);
    return history.find(tuple.changeset_revision).revision.id;
  });
  return loadSnapshots(db, [...new Set(revisionIds)]);
}
