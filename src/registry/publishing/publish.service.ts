import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { refuseWarnings } from '../../formats/errors/fail-on.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import { Scratch } from '../../platform/blobs/scratch.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import type { Caller } from '../access/caller.js';
import { authorize } from '../access/policy.js';
import { PRIVATE, QUARANTINED } from '../access/visibility.js';
import { lockInstallable } from '../installables/find-installable.js';
import { Installable } from '../installables/installable.entities.js';
import { lockRevision, refuseQuarantined } from '../revisions/find-revision.js';
import { viewRevision } from '../revisions/revision-views.js';
import { Revision } from '../revisions/revision.entities.js';
import { lockTwins } from '../revisions/twins.js';
import { ArchiveReader } from './archive-reader.js';
import { type Outcome, PublishSequence, type Terms } from './publish-sequence.js';
import { Published, type Release } from './publish.schemas.js';
import { ownUrlsFor, resolvePins } from './resolve-pins.js';
import { warnOfSharedToolIds } from './shared-tool-ids.js';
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
    private readonly reader: ArchiveReader,
    private readonly sequence: PublishSequence,
  ) {}

  publish(caller: Caller, target: Installable, upload: Upload): Promise<Published> {
    const { archive, signature, message, dryRun } = upload;
    return this.scratch.use(async (folder) => {
      const draft = await readUpload(upload, target.type, folder, this.reader);

      const work = async (tx: EntityManager): Promise<Published> => {
        await lockTwins(tx, draft);
        const installable = await lockInstallable(tx, target);
        // A source's publish has passed no guard, and a hand-over may have taken the lock meanwhile.
        authorize(caller, 'installable.publish', { installable });
        const content = await this.resolveContent(tx, caller, installable, draft, upload);
        const earlier = await repeatedRevision(tx, content, upload.version);
        const repeated = earlier && (await lockRevision(tx, earlier));
        if (!repeated || PRIVATE.has(repeated)) await requireBase(tx, installable, upload.basedOn);
        if (repeated) await restate(tx, caller, repeated, upload.statement);
        const candidate = repeated ?? { upload, content, stored: await packageOf(tx, content, folder) };
        const copies = repeated?.sha256 === archive.sha256 ? [archive, ...draft.files] : draft.files;
        const signed = signature && { signature, archive };
        const type = upload.chooseType?.(installable, draft.contents);
        const vet = failingOn(tx, upload.failOn);
        const terms = { public: upload.public, message, signed, type, dryRun, folder, copies, vet };
        return answer(tx, await this.sequence.run(tx, caller, candidate, terms), dryRun);
      };
      return dryRun ? this.db.rehearse(caller, work) : this.db.write(caller, work);
    });
  }

  /** Makes a private revision public, for good. */
  release(caller: Caller, target: Revision, { message, failOn }: Release): Promise<Published> {
    return this.scratch.use((folder) =>
      this.db.write(caller, async (tx) => {
        const revision = refuseQuarantined(await lockRevision(tx, target));
        const terms = { public: true, message, folder, vet: failingOn(tx, failOn) };
        return answer(tx, await this.sequence.run(tx, caller, revision, terms));
      }),
    );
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

/** An upload that changes nothing is never refused for its warnings, which are old. */
function failingOn(tx: EntityManager, codes: readonly string[] = []): Terms['vet'] {
  return async (result) => {
    if (codes.length > 0 && result.outcome !== 'unchanged') refuseWarnings((await answer(tx, result)).warnings, codes);
  };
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

async function answer(tx: EntityManager, { revision, outcome, warnings }: Outcome, dryRun = false): Promise<Published> {
  const view = await viewRevision(tx, revision);
  const shared = outcome === 'unchanged' ? [] : await warnOfSharedToolIds(tx, revision.installable, view.tools);
  return { ...view, warnings: [...view.warnings, ...warnings, ...shared], outcome, dryRun };
}
