import { Injectable } from '@nestjs/common';
import type { PackableFile } from '../../formats/archive/pack.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { suiteFile } from '../../formats/galaxy/suite-file.js';
import { LATEST } from '../../formats/names.js';
import { BlobStore } from '../../platform/blobs/blob-store.js';
import { Scratch } from '../../platform/blobs/scratch.js';
import { Database } from '../../platform/database/database.js';
import type { Caller } from '../access/caller.js';
import { NOT_QUARANTINED, PUBLIC } from '../access/visibility.js';
import { findInstallable } from '../installables/find-installable.js';
import { Installable } from '../installables/installable.entities.js';
import type { Planned } from '../installables/publish-targets.js';
import type { Published } from '../publishing/publish.schemas.js';
import { PublishService } from '../publishing/publish.service.js';
import { packInto, uploadedSources } from '../publishing/suite-archive.js';
import type { Upload } from '../publishing/upload.js';
import { findRevision, labelOf, lookUpRevisions, refuseQuarantined } from '../revisions/find-revision.js';
import { viewRevision } from '../revisions/revision-views.js';
import type { Revision } from '../revisions/revision.entities.js';
import { filesWithMembers, keyOf } from './suite-files.js';
import type { NewSuiteRevision, SuiteRefresh } from './suites.schemas.js';

const REFRESH_ATTEMPTS = 10;

/** A suite revision is an upload of a repository_dependencies.xml. The service writes that upload for the caller. */
@Injectable()
export class SuitesService {
  constructor(
    private readonly db: Database,
    private readonly blobs: BlobStore,
    private readonly scratch: Scratch,
    private readonly publisher: PublishService,
  ) {}

  async create(
    caller: Caller,
    suite: Installable | Planned,
    { members, from, ...options }: NewSuiteRevision,
  ): Promise<Published> {
    requireSuite(suite);
    const base = suite instanceof Installable && (await this.baseOf(caller, suite, from, options.version));
    const files = base
      ? await filesWithMembers(this.db.manager, this.blobs, base, members)
      : [suiteFile(suite, members)];
    // `shed suite create` sends a new synopsis after the members.
    return this.publishFiles(caller, suite, files, { ...options, pins: members, statement: { awaited: ['synopsis'] } });
  }

  /** A request that names an existing version goes on from that one, so that repeating it stays harmless. */
  private async baseOf(
    caller: Caller,
    suite: Installable,
    from?: string | null,
    version?: string,
  ): Promise<Revision | undefined> {
    if (from === null) return undefined;
    if (from !== undefined) return refuseQuarantined(await findRevision(this.db.manager, caller, suite, from));
    const selectors = [version ?? [], suite.latestId === null ? [] : LATEST].flat();
    const wanted = selectors.map((selector) => ({ installable: suite, selector }));
    const found = await lookUpRevisions(this.db.manager, caller, wanted);
    return found.find((revision) => revision && NOT_QUARANTINED.has(revision)) ?? undefined;
  }

  /** Publishes the files of a suite revision again, with its outdated members moved to their latest. */
  async refresh(caller: Caller, target: Installable, { from, ...request }: SuiteRefresh): Promise<Published> {
    requireSuite(target);
    // A refresh of the latest starts again from whatever revision overtakes it, so that it undoes nothing.
    const followsLatest = from === LATEST && request.basedOn === undefined;
    for (let attempt = 1, suite = target; ; attempt++) {
      const base = refuseQuarantined(await findRevision(this.db.manager, caller, suite, from));
      try {
        return await this.refreshFrom(caller, base, followsLatest ? { ...request, basedOn: base.version } : request);
      } catch (error) {
        const isOvertaken = followsLatest && error instanceof ShedError && error.code === 'suite-changed';
        if (!isOvertaken || attempt === REFRESH_ATTEMPTS) throw error;
      }
      suite = await findInstallable(this.db.manager, target, caller);
    }
  }

  private async refreshFrom(
    caller: Caller,
    base: Revision,
    { only, ...options }: Omit<SuiteRefresh, 'from'>,
  ): Promise<Published> {
    const { members } = await viewRevision(this.db.manager, base);
    const wanted = new Set((only ?? members).map(keyOf));
    const stranger = [...wanted].find((name) => !members.some((member) => keyOf(member) === name));
    if (stranger) throw new ShedError('invalid-request', `only: ${stranger} is not a member of ${labelOf(base)}.`);

    const moves = members.filter((member) => member.outdated && wanted.has(keyOf(member)));
    const pins = members.map((member) => {
      const { owner, name, version, latestVersion } = member;
      return { owner, name, version: moves.includes(member) ? (latestVersion ?? version) : version };
    });
    const lines = moves.map((member) => {
      // A move away from a withdrawn revision may lead to a lower version.
      const why = member.quarantined ? ' (quarantined)' : member.yanked ? ' (yanked)' : '';
      return `${keyOf(member)}: ${member.version}${why} -> ${member.latestVersion ?? ''}`;
    });
    // The message may become public, so it does not name a provisional version.
    const title = PUBLIC.has(base) || base.versionSource === 'named' ? `Refresh ${base.version}` : 'Refresh';
    const message = options.message || [title, '', ...lines].join('\n').trim();
    const files = await uploadedSources(this.db.manager, this.blobs, base);
    // If nothing moves, naming the base's version makes that revision the answer, even if it is not the tip.
    const version = options.version ?? (moves.length === 0 ? base.version : undefined);
    return this.publishFiles(caller, base.installable, files, { ...options, version, message, pins });
  }

  private publishFiles(
    caller: Caller,
    suite: Installable | Planned,
    files: readonly PackableFile[],
    options: Omit<Upload, 'archive'>,
  ): Promise<Published> {
    return this.scratch.use(async (folder) => {
      return this.publisher.publish(caller, suite, { ...options, archive: await packInto(folder, files) });
    });
  }
}

function requireSuite(installable: Installable | Planned): void {
  if (installable.type === 'suite') return;
  throw new ShedError('wrong-type', `${keyOf(installable)} is a ${installable.type}, not a suite.`);
}
