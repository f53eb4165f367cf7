import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import { Scratch } from '../../platform/blobs/scratch.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import type { Caller } from '../access/caller.js';
import { PRIVATE, QUARANTINED } from '../access/visibility.js';
import { Installable } from '../installables/installable.entities.js';
import { type Planned, PublishTargets } from '../installables/publish-targets.js';
import { lockRevision, refuseQuarantined } from '../revisions/find-revision.js';
import { Revision } from '../revisions/revision.entities.js';
import { lockTwins } from '../revisions/twins.js';
import { answer, vetting } from './answer.js';
import { ArchiveReader } from './archive-reader.js';
import { PublishSequence } from './publish-sequence.js';
import { Published, type Release } from './publish.schemas.js';
import { ownUrlsFor, resolvePins } from './resolve-pins.js';
import { restate } from './restate.js';
import { type Content, contentOf, packageOf, repeatedRevision } from './store-revision.js';
import { type Draft, readUpload, type Upload } from './upload.js';

/** Takes uploads and releases from every client, finds the revision that each means, and runs the publish sequence. */
@Injectable()
export class PublishService {
  constructor(
    private readonly db: Database,
    private readonly scratch: Scratch,
    private readonly settings: Settings,
    private readonly targets: PublishTargets,
    private readonly reader: ArchiveReader,
    private readonly sequence: PublishSequence,
  ) {}

  publish(caller: Caller, target: Installable | Planned, upload: Upload): Promise<Published> {
    const { archive, signature, message, dryRun } = upload;
    return this.scratch.use(async (folder) => {
      const draft = await readUpload(upload, target.type, folder, this.reader);

      const work = async (tx: EntityManager): Promise<Published> => {
        await lockTwins(tx, draft);
        const { installable, isFirst } = await this.targets.lock(tx, caller, target);
        const content = await this.resolveContent(tx, caller, installable, draft, upload);
        const earlier = await repeatedRevision(tx, content, upload.version);
        const repeated = earlier && (await lockRevision(tx, earlier));
        if (!repeated || PRIVATE.has(repeated)) await requireBase(tx, installable, upload.basedOn);
        if (repeated) await restate(tx, caller, repeated, upload.statement);
        const candidate = repeated ?? { upload, content, stored: await packageOf(tx, content, folder) };
        const copies = repeated?.sha256 === archive.sha256 ? [archive, ...draft.files] : draft.files;
        const signed = signature && { signature, archive };
        const type = upload.chooseType?.(installable, draft.contents);
        const vet = vetting(tx, upload);
        const terms = { public: upload.public, message, signed, type, isFirst, dryRun, folder, copies, vet };
        return answer(tx, await this.sequence.run(tx, caller, candidate, terms), dryRun);
      };
      return this.db.writeOrRehearse(caller, dryRun, work);
    });
  }

  /** Makes a private revision public, for good. */
  release(caller: Caller, target: Revision, { message, dryRun, ...conditions }: Release): Promise<Published> {
    return this.scratch.use((folder) => {
      const work = async (tx: EntityManager): Promise<Published> => {
        const revision = refuseQuarantined(await lockRevision(tx, target));
        const terms = { public: true, message, dryRun, folder, vet: vetting(tx, conditions) };
        return answer(tx, await this.sequence.run(tx, caller, revision, terms), dryRun);
      };
      return this.db.writeOrRehearse(caller, dryRun, work);
    });
  }

  private async resolveContent(
    tx: EntityManager,
    caller: Caller,
    installable: Installable,
    draft: Draft,
    upload: Upload,
  ): Promise<Content> {
    const ownUrls = await ownUrlsFor(tx, this.settings.url, installable);
    const context = { tx, caller, target: installable, ownUrls, requested: upload.pins ?? [] };
    const content = await contentOf(tx, installable, draft, await resolvePins(context, draft.contents.references));
    refuseQuarantinedTwin(content);
    return content;
  }
}

export function refuseQuarantinedTwin(twin: Pick<Revision, 'quarantineReason'>): void {
  if (QUARANTINED.has(twin)) throw new ShedError('quarantined', 'These files are those of a quarantined revision.');
}

/** Refuses an upload that was made from another revision than the latest, because it would undo what came between. */
export async function requireBase(
  tx: EntityManager,
  installable: Installable,
  basedOn: string | undefined,
): Promise<void> {
  if (basedOn === undefined) return;
  const latest = await tx.findOneBy(Revision, { id: installable.latestId ?? 0 });
  if (latest?.version === basedOn) return;
  const state = latest ? `its latest is ${latest.version}` : 'it has no latest';
  throw new ShedError('suite-changed', `The change is based on ${formatName(installable)}@${basedOn}, but ${state}.`);
}
