import { Injectable } from '@nestjs/common';
import { ShedError } from '../../formats/errors/shed-error.js';
import { comparePaths } from '../../formats/files.js';
import { formatName, LATEST } from '../../formats/names.js';
import { tagOf } from '../../formats/version-tags.js';
import { Database } from '../../platform/database/database.js';
import { PUBLIC, SERVED } from '../../registry/access/visibility.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import {
  describeAbsence,
  findRevision,
  loadRevisions,
  refuseQuarantined,
} from '../../registry/revisions/find-revision.js';
import { Revision } from '../../registry/revisions/revision.entities.js';
import { versionOfTag } from '../addresses.js';
import { loadComponent } from '../exports/components.js';
import { writeArtifact } from './artifact.js';
import { OciDocument } from './oci-document.entity.js';

export const DIGEST = /^sha256:([0-9a-f]{64})$/;

@Injectable()
export class ArtifactsService {
  constructor(private readonly db: Database) {}

  /** Lists the tags. A yanked revision keeps its tag, since pins to it still work. */
  async tags({ id, latestId }: Installable): Promise<string[]> {
    const revisions = await this.db.manager.find(Revision, {
      select: { version: true },
      where: { installableId: id, ...SERVED.where },
    });
    return [...revisions.map(({ version }) => tagOf(version)), ...(latestId === null ? [] : [LATEST])].sort(
      comparePaths,
    );
  }

  /** Finds a manifest by its tag or its digest. */
  async manifest(installable: Installable, reference: string): Promise<OciDocument> {
    if (DIGEST.test(reference)) return this.document(installable, reference, ['manifest']);
    const version = await versionOfTag(this.db.manager, installable, reference);
    // An unknown tag is not tried as a version, because it would move once another revision had that tag.
    if (version === undefined) throw new ShedError('not-found', describeAbsence(installable, reference));
    const revision = refuseQuarantined(await findRevision(this.db.manager, null, installable, version));
    const key = { revisionId: revision.id, role: 'manifest' as const };
    const stored = await this.db.manager.findOneBy(OciDocument, key);
    if (stored) return stored;
    await this.store(revision);
    return this.db.manager.findOneByOrFail(OciDocument, key);
  }

  async document(installable: Installable, digest: string, roles: OciDocument['role'][]): Promise<OciDocument> {
    const lookUp = (): Promise<OciDocument | null> =>
      this.db.manager
        .createQueryBuilder(OciDocument, 'document')
        .innerJoin(Revision, 'revision', 'revision.id = document.revisionId')
        .where('installable_id = :id AND digest = :digest AND role = ANY(:roles)', {
          id: installable.id,
          digest,
          roles,
        })
        .getOne();
    // A client may know the digest from before a restore, so what is not stored yet has to be searched too.
    const document = (await lookUp()) ?? (await this.storeTheRest(installable).then(lookUp));
    if (!document)
      throw new ShedError('not-found', `${formatName(installable)} has nothing with the digest ${digest}.`);
    (await loadRevisions(this.db.manager, [document.revisionId])).forEach(refuseQuarantined);
    return document;
  }

  /** Returns the public revision whose archive has this digest. */
  async revisionOfArchive(installable: Installable, digest: string): Promise<Revision | null> {
    const [, sha256 = ''] = DIGEST.exec(digest) ?? [];
    const revision = await this.db.manager.findOne(Revision, {
      where: { installableId: installable.id, sha256, ...PUBLIC.where },
      order: { id: 'ASC' },
    });
    return revision && Object.assign(revision, { installable });
  }

  private async storeTheRest({ id }: Installable): Promise<void> {
    const missing = await this.db.manager.query<{ id: number }[]>(
      `SELECT id FROM revisions WHERE installable_id = $1 AND ${PUBLIC.sql('revisions')}
       AND NOT EXISTS (SELECT FROM oci_documents WHERE revision_id = id)`,
      [id],
    );
    const ids = missing.map((each) => each.id);
    for (const revision of await loadRevisions(this.db.manager, ids)) await this.store(revision);
  }

  /** Stores all three documents in one statement, so of two instances that race, one stores all and the other none. */
  private async store(revision: Revision): Promise<void> {
    const documents = writeArtifact(await loadComponent(this.db.manager, null, revision));
    await this.db.manager.createQueryBuilder().insert().into(OciDocument).values(documents).orIgnore().execute();
  }
}
