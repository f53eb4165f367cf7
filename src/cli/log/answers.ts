/** The command checks that a shed answers with the revision that was asked for, before it asks the log about that. */
import type { Warning } from '../../formats/errors/shed-error.js';
import type { Wanted } from '../../formats/galaxy/wanted.js';
import { asChangesetId, formatName, LATEST, type RevisionName } from '../../formats/names.js';

/** The changeset is null for a private revision, and absent where the shed gives only a name. */
type Given = RevisionName & { changeset?: string | null };

export interface Answered {
  wish: Wanted;
  revision: RevisionName & { changeset: string | null };
  /** These are the shed's own warnings about its answer. */
  warnings?: readonly Warning[];
}

/**
 * The shed chooses the version for `latest`, for a changeset, and for a tool that the pin may lack. It never chooses a
 * private revision, which would be out of the log's reach.
 */
export function isAnswerTo({ owner, name, version = LATEST, toolId }: Wanted, given: Given): boolean {
  const isNamed =
    name === undefined ||
    formatName({ owner: owner ?? '', name }).toLowerCase() === formatName({ ...given, version: null });
  const shedChooses = version === LATEST || asChangesetId(version) !== null || toolId !== undefined;
  return isNamed && (version === given.version || (shedChooses && given.changeset !== null));
}

/** Returns the changeset that was asked for, if the shed has answered with another. */
export function passedOver({ wish: { version = LATEST }, revision }: Answered): string | undefined {
  const asked = version === revision.version ? null : asChangesetId(version);
  return asked === null || asked.startsWith(revision.changeset ?? '-') ? undefined : asked;
}
