import { Injectable } from '@nestjs/common';
import { type EntityManager, IsNull, LessThan, Not } from 'typeorm';
import { manages } from '../../feeds/automation/automation-scope.js';
import { Smtp } from '../../feeds/mail/smtp.js';
import { formatName, type InstallableName } from '../../formats/names.js';
import { detailRun } from '../../ingest/sources/runs.js';
import { type Source, SourceRun } from '../../ingest/sources/source.entities.js';
import { VisitsService } from '../../ingest/sources/visits.service.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import type { Actor, ShedEvent } from '../../platform/database/events.js';
import { seesPrivate, UNDER_REVIEW } from '../../registry/access/visibility.js';
import {
  InstallableApproved,
  InstallableCreated,
  InstallableRejected,
  InstallableResubmitted,
  RevisionQuarantined,
  RevisionUnquarantined,
} from '../../registry/events.js';
import { loadInstallable } from '../../registry/installables/find-installable.js';
import { User } from '../../registry/owners/owner.entities.js';
import { Revision } from '../../registry/revisions/revision.entities.js';
import { Notifier, quoted } from './notifier.js';
import type { Notice } from './topics.js';

type Named = InstallableName & { version?: string };

/** A visit's outcome is an index into this list, so a higher one is worse. */
const VISIT_OUTCOMES = ['went well', 'was partly refused', 'failed'];

/** Tells people what has become of their work: reviews, quarantines and failed sources. */
@Injectable()
export class WorkNotices {
  constructor(
    { events }: Database,
    private readonly settings: Settings,
    private readonly notifier: Notifier,
    visits: VisitsService,
    smtp: Smtp,
  ) {
    if (!smtp.isOn) return;
    if (settings.env.SHED_REQUIRE_REVIEW) events.on([InstallableCreated], (tx, all) => this.askForReviews(tx, all));
    events.on([InstallableResubmitted], (tx, all) => this.askForReviews(tx, all));
    events.on([InstallableApproved], async (tx, all) => {
      for (const event of all) await this.tellAuthors(tx, 'review-decision', event, 'was approved.');
    });
    events.on([InstallableRejected], async (tx, all) => {
      for (const event of all) await this.tellAuthors(tx, 'review-decision', event, `was rejected: ${why(event)}`);
    });
    events.on([RevisionQuarantined], async (tx, all) => {
      for (const event of all) await this.tellAuthors(tx, 'quarantine', event, `was quarantined: ${why(event)}`);
    });
    events.on([RevisionUnquarantined], async (tx, all) => {
      for (const event of all) await this.tellAuthors(tx, 'quarantine', event, 'is out of quarantine.');
    });
    visits.onFinished((tx, source, run) => this.tellOfFailure(tx, source, run));
  }

  private async askForReviews(tx: EntityManager, events: { actor: Actor; subject: Named }[]): Promise<void> {
    for (const { actor, subject } of events) {
      const installable = await loadInstallable(tx, subject);
      if (!installable || !UNDER_REVIEW.has(installable)) continue;
      const owners = (await tx.findBy(User, { siteAdmin: true })).map(({ name }) => name);
      const line = `${formatName(installable)}, from ${actor.name}: ${this.pageOf(installable)}`;
      await this.notifier.tell(tx, 'review-request', [{ owners, line }]);
    }
  }

  /** The authors are whoever controls the installable, and those of the uploaders who still maintain it. */
  private async tellAuthors(
    tx: EntityManager,
    notice: Notice,
    { actor, subject }: { actor: Actor; subject: Named },
    what: string,
  ): Promise<void> {
    const installable = await loadInstallable(tx, subject);
    if (!installable) return;
    const { version } = subject;
    const revisions = await tx.find(Revision, {
      select: { id: true, uploader: true },
      where: { installableId: installable.id, ...(version !== undefined && { version }) },
    });
    await this.notifier.tell(tx, notice, [
      {
        owners: [installable.controller, ...new Set(revisions.map(({ uploader }) => uploader))],
        line: `${formatName(subject)} ${what} ${this.pageOf(installable)}`,
        isFor: (reader) => reader.name !== actor.name && seesPrivate(reader, installable),
      },
    ]);
  }

  /** Only a visit that went worse than the one before is news. The log stays on the site, as it may name anything. */
  private async tellOfFailure(tx: EntityManager, source: Source, run: SourceRun): Promise<void> {
    const outcome = outcomeOf(run);
    if (run.dryRun || outcome === 0) return;
    const previous = await tx.findOne(SourceRun, {
      where: { sourceId: source.id, id: LessThan(run.id), dryRun: false, finishedAt: Not(IsNull()) },
      order: { id: 'DESC' },
    });
    if (previous && outcomeOf(previous) >= outcome) return;
    const { id, owner, name, userName } = source;
    const installable = name === null ? null : await loadInstallable(tx, { owner, name });
    const fed = name === null ? owner : formatName({ owner, name });
    await this.notifier.tell(tx, 'source-failure', [
      {
        owners: [installable?.controller ?? owner, userName],
        line: `A visit to a source of ${fed} ${VISIT_OUTCOMES[outcome]}: ${this.settings.url}/sources/${id}`,
        isFor: (reader) => manages(tx, reader, source),
      },
    ]);
  }

  private pageOf({ owner, name }: InstallableName): string {
    return `${this.settings.url}/view/${owner}/${name}`;
  }
}

function why({ details }: Pick<ShedEvent<Named, { reason: string | null }>, 'details'>): string {
  return quoted(details.reason ?? '');
}

function outcomeOf(run: SourceRun): number {
  if (run.status === 'ok') return 0;
  return run.status === 'failed' || detailRun(run).allRefused ? 2 : 1;
}
