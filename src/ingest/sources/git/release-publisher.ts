import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { describeApp } from '../../../formats/aiidalab/app.js';
import { ShedError } from '../../../formats/errors/shed-error.js';
import { withoutBlanks } from '../../../formats/fields.js';
import { formatName, MAX_MESSAGE_LENGTH, type RevisionName } from '../../../formats/names.js';
import { inDependencyOrder } from '../../../formats/shed-yml/candidates.js';
import { metadataOfApp } from '../../../formats/shed-yml/metadata.js';
import { statementOf } from '../../../formats/statement.js';
import { clipped } from '../../../formats/text.js';
import { isPep440 } from '../../../formats/versions.js';
import { blobOfFile } from '../../../platform/blobs/blob-store.js';
import { Database } from '../../../platform/database/database.js';
import { authorize } from '../../../registry/access/policy.js';
import { UNDER_REVIEW } from '../../../registry/access/visibility.js';
import { RevisionOverridden } from '../../../registry/events.js';
import {
  findInstallable,
  lockInstallable,
  lookUpInstallable,
} from '../../../registry/installables/find-installable.js';
import type { Installable } from '../../../registry/installables/installable.entities.js';
import type { NewInstallable, RecordChange } from '../../../registry/installables/installables.schemas.js';
import { InstallablesService, updateInstallable } from '../../../registry/installables/installables.service.js';
import { PublishService } from '../../../registry/publishing/publish.service.js';
import type { Upload } from '../../../registry/publishing/upload.js';
import { Revision } from '../../../registry/revisions/revision.entities.js';
import type { Origin } from '../../../registry/revisions/revisions.schemas.js';
import { rememberRestated } from '../record-sources.js';
import { usableRecord } from '../usable-record.js';
import type { Visit } from '../visit.js';
import type { Packed, PackResult } from './packer.worker.js';
import { ReleaseChecker, type Result } from './release-checker.js';
import type { Release } from './select-releases.js';
import { leftPrivate, unchangedSince } from './unchanged.js';

/** The packages of a release are published like any upload, as the source's user. */
@Injectable()
export class ReleasePublisher {
  constructor(
    private readonly db: Database,
    private readonly installables: InstallablesService,
    private readonly publisher: PublishService,
    private readonly checker: ReleaseChecker,
  ) {}

  /** Returns the version that stands for each package that is here now, and whether all are. */
  async publishAll(
    visit: Visit,
    release: Release,
    { packed, refused }: PackResult,
    { message, setsRecord }: { message: string; setsRecord: boolean },
  ): Promise<{ isWhole: boolean; versions: Map<string, string> }> {
    const { owner } = visit.source;
    const labelOf = (name: string): string => formatName({ owner, name, version: release.version });
    for (const { name, faults } of refused) visit.refuse(labelOf(name), ShedError.of(faults));
    const names = [...refused, ...packed].map(({ name }) => name);
    const versions = new Map<string, string>();
    for (const candidate of inDependencyOrder(packed)) {
      await visit.attempt(labelOf(candidate.name), async () => {
        if (names.indexOf(candidate.name) !== names.lastIndexOf(candidate.name)) {
          throw new ShedError('duplicate-name', `Several packages are named ${candidate.name}.`);
        }
        const pins = pinsOf(candidate, names, versions);
        const version = await this.publishOne(visit, release, candidate, {
          setsRecord,
          pins,
          message: clipped(message, MAX_MESSAGE_LENGTH),
        });
        if (version !== undefined) versions.set(candidate.name, version);
      });
    }
    return { isWhole: versions.size === names.length, versions };
  }

  /** Returns the version that holds the package's files, or undefined if none does. */
  private async publishOne(
    visit: Visit,
    { version, origin, overrides }: Release,
    candidate: Packed,
    { setsRecord, ...upload }: { setsRecord: boolean; pins: RevisionName[]; message: string },
  ): Promise<string | undefined> {
    const [{ caller }, db] = [visit, this.db.manager];
    const { owner, name, type } = candidate;
    const label = formatName({ owner, name, version });
    const existing = await lookUpInstallable(db, candidate, caller);
    if (existing && existing.type !== type && ['suite', 'app'].includes(type)) {
      throw new ShedError('wrong-type', `${formatName(existing)} is a ${existing.type}, not a ${type}.`);
    }
    const skip = (existing?.type ?? type) === 'app' && whyNoAppRelease(version, candidate, overrides.metadata);
    if (skip) {
      visit.tell('warning', label, { code: 'invalid-app', message: `It is skipped: ${skip}.` });
      return undefined;
    }

    const comment = clipped(`From ${origin.url}${origin.ref ? ` at ${origin.ref}` : ''}`, 1000);
    const stated = usableRecord(visit, label, recordOf(candidate, overrides));
    const record = { ...stated, comment };
    if (existing) authorize(caller, 'installable.publish', { installable: existing });
    if (existing ? UNDER_REVIEW.has(existing) : this.installables.firstReview(caller)) visit.isProvisional = true;
    const settleOn = async (standing: string): Promise<string> => {
      if (!setsRecord) return standing;
      visit.announce([owner, name, stated]);
      if (!existing && visit.run.dryRun) return standing;
      const installable = existing ?? (await findInstallable(db, candidate, caller));
      if (await this.followRecord(visit, installable, standing, record)) {
        await rememberRestated(visit, name, origin, stated);
      }
      return standing;
    };

    const earlier =
      existing && version !== undefined ? await db.findOneBy(Revision, { installableId: existing.id, version }) : null;
    if (earlier?.origin && earlier.origin.commit !== origin.commit) {
      tellMoved(visit, label, origin, earlier.origin.commit);
      return undefined;
    }
    if (existing && earlier?.origin) {
      tellIfElsewhere(visit, label, origin, earlier.origin);
      await this.override(visit, existing, earlier, overrides);
      return settleOn(earlier.version);
    }
    const { filesDigest } = candidate;
    const content = filesDigest === undefined ? undefined : { filesDigest, pins: upload.pins };
    let standIn: string | undefined;
    if (content && version === undefined) {
      standIn = existing ? await leftPrivate(db, existing, content) : undefined;
    } else if (content && version !== undefined && visit.source.options.skipUnchanged && !earlier) {
      standIn = await unchangedSince(db, existing?.id ?? 0, { ...content, version }, visit.forecast.of(candidate));
    }
    if (standIn !== undefined) {
      visit.run.unchanged++;
      return settleOn(standIn);
    }

    const archive = await blobOfFile(candidate.archivePath);
    visit.announce([label, origin.commit ?? archive.sha256]);
    const whole = { ...upload, archive, version, origin, overrides, statement: statementOf(stated), public: true };
    const result = visit.run.dryRun
      ? await this.checker.foresee(visit, candidate, existing?.type ?? type, whole)
      : await this.publish(
          visit,
          existing,
          { synopsis: candidate.fallbackSynopsis, ...record, owner, name, type },
          whole,
        );
    tellResult(visit, candidate, origin, result);
    return settleOn(result.version);
  }

  private async publish(
    { caller }: Visit,
    existing: Installable | null,
    fields: NewInstallable,
    upload: Upload,
  ): Promise<Result> {
    if (!existing) await this.installables.requireCreator(caller, fields);
    return this.publisher.publish(caller, existing ?? fields, upload);
  }

  private async override(
    visit: Visit,
    installable: Installable,
    revision: Revision,
    overrides: Release['overrides'],
  ): Promise<void> {
    if (isDeepStrictEqual(revision.overrides ?? {}, JSON.parse(JSON.stringify(overrides)))) {
      visit.run.unchanged++;
      return;
    }
    const subject = { owner: installable.owner, name: installable.name, version: revision.version };
    await visit.write(async (tx) => {
      await lockMaintained(tx, visit, installable);
      await tx.update(Revision, revision.id, { overrides });
      RevisionOverridden.emit(tx, visit.caller, subject, { source: visit.source.id });
    });
    visit.tell('updated', formatName(subject), { message: 'Its overrides have changed.' });
  }

  /** Updates the record only from the latest revision, because a backport does not speak for the installable. */
  private async followRecord(
    visit: Visit,
    target: Installable,
    version: string,
    change: RecordChange & { comment: string },
  ): Promise<boolean> {
    const isForeseenLatest = visit.forecast
      .of(target)
      .some(({ revision }) => revision.version === version && revision.state === 'latest');
    const { isLatest, isChanged } = await visit.write(async (tx) => {
      const { latestId } = await lockMaintained(tx, visit, target);
      const isLatest =
        isForeseenLatest || latestId === null || (await tx.existsBy(Revision, { id: latestId, version }));
      return { isLatest, isChanged: isLatest && (await updateInstallable(tx, visit.caller, target, change)) };
    });
    if (isChanged && visit.run.dryRun) {
      visit.tell('updated', formatName(target), { message: `Its record would be overwritten. ${change.comment}.` });
    }
    return isLatest;
  }
}

/** A visit passes no guard, so each of its writes applies the rule itself, under the lock. */
async function lockMaintained(tx: EntityManager, { caller }: Visit, target: Installable): Promise<Installable> {
  const installable = await lockInstallable(tx, target);
  authorize(caller, 'installable.publish', { installable });
  return installable;
}

function tellResult(visit: Visit, candidate: Packed, origin: Origin, { outcome, version, warnings }: Result): void {
  if (outcome === 'unchanged') {
    visit.run.unchanged++;
    return;
  }
  const subject = formatName({ owner: candidate.owner, name: candidate.name, version });
  const held = warnings.some(({ code }) => code === 'awaits-review') || undefined;
  visit.tell('published', subject, { message: origin.commit ?? origin.url, held });
  for (const warning of [...candidate.warnings, ...warnings]) visit.tell('warning', subject, warning);
}

export function tellMoved(visit: Visit, subject: string, { ref, commit }: Origin, published: string | null): void {
  const [now, then] = [commit, published].map((id) => id?.slice(0, 12) ?? 'an archive');
  const message = `${ref ?? 'It'} is at ${now ?? ''} now. The revision stays as it was published, from ${then ?? ''}.`;
  visit.tell('warning', subject, { code: 'moved-tag', message });
}

/** Warns if a release has moved to another folder or archive. A commit is the same in any repository. */
function tellIfElsewhere(visit: Visit, subject: string, origin: Origin, published: Origin): void {
  const [now, then] = [origin, published].map(({ commit, subdirectory, url }) =>
    commit ? `the folder "/${subdirectory}"` : url,
  );
  if (now === then) return;
  const message = `It is in ${now} now. The revision stays as it was published, from ${then}.`;
  visit.tell('warning', subject, { code: 'moved-tag', message });
}

/** Pins a package to the packages that come from the same commit, whatever their latest is. */
function pinsOf(
  { owner, name, references }: Packed,
  names: readonly string[],
  versions: ReadonlyMap<string, string>,
): RevisionName[] {
  const siblings = references.filter(
    (each) => each.revision === null && each.owner === owner && each.name !== name && names.includes(each.name),
  );
  return siblings.flatMap((sibling) => {
    const version = versions.get(sibling.name);
    if (version !== undefined) return { owner, name: sibling.name, version };
    if (sibling.legacy) return [];
    throw new ShedError('missing-dependency', `${formatName(sibling)} was not published from this commit.`);
  });
}

function whyNoAppRelease(
  version: string | undefined,
  { isDescribed }: Packed,
  override: object | undefined,
): string | undefined {
  if (version !== undefined && !isPep440(version)) return 'AiiDAlab needs a version by PEP 440';
  return isDescribed || override ? undefined : 'it has no metadata in setup.cfg, and none is given in its place';
}

function recordOf({ metadata: own }: Packed, { metadata, categories }: Release['overrides']): RecordChange {
  const record = { ...own, ...(metadata && { ...metadataOfApp(metadata), ...withoutBlanks(describeApp(metadata)) }) };
  return { ...record, tags: record.tags?.map((tag) => categories?.[tag]?.title ?? tag) };
}
