import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { asChangesetId, formatName, type InstallableName } from '../../formats/names.js';
import { unseen } from '../../platform/database/sql.js';
import type { Pace } from '../../platform/http/pace.js';
import { ON_OFFER, QUARANTINED } from '../../registry/access/visibility.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { compareRevisions } from '../../registry/revisions/latest.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';

type Standing = Pick<Revision, 'id' | 'baseVersion' | 'rebuild' | 'publishedAt' | 'yankReason' | 'quarantineReason'>;

interface Entry {
  number: number;
  node: string;
  series: number;
  revision: Standing | null;
}

/** A release is a changeset that has a revision. Only imported history has changesets without one. */
export interface Release extends Entry {
  revision: Standing;
}

/** Returns SQL that does what `lookUp` does: it gives the id of the revision that the start of a node stands for. */
export function releaseId(installableId: string, prefix: string): string {
  return `(SELECT revision_id FROM changesets WHERE installable_id = ${installableId} AND revision_id IS NOT NULL
    AND number >= (SELECT number FROM changesets
      WHERE installable_id = ${installableId} AND node >= ${prefix} AND node < ${prefix} || 'g' ORDER BY node LIMIT 1)
    ORDER BY number LIMIT 1)`;
}

/** Answers Galaxy's questions about the changesets of one installable. A private revision has no changeset. */
export class Changesets {
  private readonly releases: Release[];
  /** A changeset without a revision stands for the next release. */
  private readonly standsFor = new Map<Entry, Release | undefined>();

  private constructor(
    readonly installable: Installable,
    private readonly entries: readonly Entry[],
  ) {
    this.releases = entries.filter(isRelease);
    let next: Release | undefined;
    for (const entry of entries.toReversed()) {
      if (isRelease(entry)) next = entry;
      else this.standsFor.set(entry, next);
    }
  }

  static async of(db: EntityManager, pace: Pace, installable: Installable): Promise<Changesets> {
    const query = (limit: number): Promise<(Omit<Entry, 'revision'> & Standing)[]> =>
      db.query(
        `SELECT number, node, series, r.id, base_version AS "baseVersion", rebuild, published_at AS "publishedAt",
           yank_reason AS "yankReason", quarantine_reason AS "quarantineReason"
         FROM changesets c LEFT JOIN revisions r ON r.id = revision_id
         WHERE c.installable_id = $1 ORDER BY number LIMIT ${unseen('$2', 'int')}`,
        [installable.id, limit],
      );
    const entries = await pace.map(await pace.rows(query, 'Install it with `shed install`.'), (row) => {
      return { number: row.number, node: row.node, series: row.series, revision: row.id ? row : null };
    });
    return new Changesets(installable, entries);
  }

  get tip(): Release | undefined {
    return this.releases.at(-1);
  }

  get latest(): Release | undefined {
    return this.releases.find(({ revision }) => revision.id === this.installable.latestId);
  }

  /** Returns the releases from the lowest version to the highest, so that the last of those on offer is the latest. */
  ranked(withWithdrawn = false): Release[] {
    return this.releases
      .filter((release) => withWithdrawn || ON_OFFER.has(release.revision))
      .sort((left, right) => compareRevisions(left.revision, right.revision));
  }

  /** Returns the changeset with this id or, if it has no revision, the next that has one. */
  lookUp(id: string): Release | undefined {
    const entry = this.entry(id);
    return entry && this.resolve(entry);
  }

  find(id: string): Release {
    const release = this.lookUp(id);
    if (!release) throw noChangeset(this.installable, id);
    return release;
  }

  /** Returns the release and the earlier changesets that it would update in place in a Galaxy, the newest first. */
  replacedBy({ number, series }: Release): Entry[] {
    return this.entries.filter((entry) => entry.number <= number && this.resolve(entry)?.series === series).reverse();
  }

  next(id: string): Release | undefined {
    const after = this.entry(id)?.number ?? Infinity;
    return this.releases.find((release) => release.number > after && !isQuarantined(release));
  }

  /** Returns the rest of the changeset's series, and at least all changesets up to the next release, newest first. */
  following(id: string): Entry[] {
    const [start, next] = [this.entry(id), this.next(id)];
    if (!start || !next) return [];
    const series = this.resolve(start)?.series;
    return this.entries
      .filter((entry) => entry.number > start.number && !isQuarantined(entry))
      .filter((entry) => entry.number <= next.number || this.resolve(entry)?.series === series)
      .reverse();
  }

  /** Tells whether a changeset has an update, which replaces it, or an upgrade, which is installed beside it. */
  newsFor(id: string): { isLatest: boolean; update: boolean; upgrade: boolean } | undefined {
    const release = this.lookUp(id);
    if (!release) return undefined;
    const higher = this.ranked().filter(({ revision }) => compareRevisions(revision, release.revision) > 0);
    const inPlace = ({ series, number }: Release): boolean => series === release.series && number > release.number;
    const isItself = release === this.entry(id);
    return {
      isLatest: isItself && release === this.latest,
      update: !isItself || higher.some(inPlace),
      upgrade: !higher.every(inPlace),
    };
  }

  private entry(id: string): Entry | undefined {
    const prefix = asChangesetId(id);
    return prefix === null ? undefined : this.entries.find(({ node }) => node.startsWith(prefix));
  }

  private resolve(entry: Entry): Release | undefined {
    return isRelease(entry) ? entry : this.standsFor.get(entry);
  }
}

export function noChangeset(installable: InstallableName, id: string): ShedError {
  return new ShedError('not-found', `${formatName(installable)} has no changeset "${id}".`);
}

function isRelease(entry: Entry): entry is Release {
  return entry.revision !== null;
}

function isQuarantined(entry: Entry): boolean {
  return isRelease(entry) && QUARANTINED.has(entry.revision);
}
