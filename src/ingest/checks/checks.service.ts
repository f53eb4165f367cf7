import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { warnOfMissingTools } from '../../discovery/workflows/look-up-tools.js';
import { ShedError, type Warning } from '../../formats/errors/shed-error.js';
import type { Snapshot } from '../../formats/galaxy/changed-tools.js';
import { readFileLine } from '../../formats/inspect/outline.js';
import { formatName, requireNewName } from '../../formats/names.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { type Pace, WEIGHTS } from '../../platform/http/pace.js';
import type { Caller } from '../../registry/access/caller.js';
import { authorize } from '../../registry/access/policy.js';
import { PRIVATE, PUBLIC, seesRevision } from '../../registry/access/visibility.js';
import { lookUpInstallable } from '../../registry/installables/find-installable.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { InstallablesService } from '../../registry/installables/installables.service.js';
import { Owner } from '../../registry/owners/owner.entities.js';
import { checkBumps } from '../../registry/publishing/bumps.js';
import { judgePins } from '../../registry/publishing/check-pins.js';
import { awaitsReview, warnIfYanked, warnUnlessLatest } from '../../registry/publishing/moves.js';
import { nextMove } from '../../registry/publishing/publish-sequence.js';
import { refuseQuarantinedTwin, requireBase } from '../../registry/publishing/publish.service.js';
import { lookUpPinnable, ownUrlsFor, pinAmong, type ResolvedPin } from '../../registry/publishing/resolve-pins.js';
import { warnOfSharedToolIds } from '../../registry/publishing/shared-tool-ids.js';
import { digestOfContent, repeatedRevision } from '../../registry/publishing/store-revision.js';
import { checkFitsType, requireHosted } from '../../registry/publishing/upload.js';
import { type Existing, finalVersion, firstVersion, versionsOf } from '../../registry/publishing/versioning.js';
import { compareRevisions } from '../../registry/revisions/latest.js';
import { summarize } from '../../registry/revisions/revision-views.js';
import { Revision } from '../../registry/revisions/revision.entities.js';
import { twinsOf } from '../../registry/revisions/twins.js';
import { warnIfTrustedOnly } from '../trusted-publishers/gatekeeper.js';
import type { Foreseen, PublishCheck, Verdict } from './checks.schemas.js';
import { Foresight, labelsOf, unstoredInstallable, unstoredRevision } from './foresight.js';
import { checkNewOwner } from './new-owner.js';

const ADVICE = 'Split the package.';

/** A case is one check, once its pins are resolved. */
interface Case {
  db: EntityManager;
  pace: Pace;
  request: PublishCheck;
  foresight: Foresight;
  pins: ResolvedPin[];
  /** These are the installable's other revisions, as far as they exist for the caller. */
  others: Existing[];
  unstored: readonly Snapshot[];
}

/**
 * A check takes the steps of a publish with the core's own judges, on a revision that exists only in memory. It opens
 * no transaction and takes no lock, and what the caller may not see has no part in its answer.
 */
@Injectable()
export class ChecksService {
  constructor(
    private readonly database: Database,
    private readonly settings: Settings,
    private readonly installables: InstallablesService,
  ) {}

  /** `unstored` holds the revisions of this installable that the same run would make public first. */
  async check(
    pace: Pace,
    caller: Caller | null,
    request: PublishCheck,
    unstored: readonly Snapshot[] = [],
  ): Promise<Verdict> {
    const db = this.database.manager;
    const { outline, references, filesDigest, workflowTools } = request;
    const lines = outline.tools.reduce((sum, { usage }) => sum + 1 + (usage?.files.length ?? 0), outline.files.length);
    await pace.hold(
      lines * WEIGHTS.line + (references.length + request.pins.length + workflowTools.length) * WEIGHTS.record,
      ADVICE,
    );
    const { installable, isNewOwner } = await this.targetOf(caller, request);
    requireHosted(installable.type);
    const found = { tools: outline.tools, files: outline.files.map(readFileLine), references };
    const typeWarnings = checkFitsType(installable.type, found, request);

    const foresight = await Foresight.of(db, pace, caller, request.earlier);
    const ownUrls = await ownUrlsFor(db, this.settings.url, installable);
    const context = { tx: db, caller, target: installable, ownUrls, requested: request.pins };
    const known = foresight.addTo(await lookUpPinnable(context, references, { lock: false }));
    const { pins, warnings: pinWarnings } = pinAmong(known, context, references);

    const content = { installable, filesDigest, contentDigest: digestOfContent(filesDigest, pins) };
    for (const twin of await twinsOf(db, content)) if (PUBLIC.has(twin)) refuseQuarantinedTwin(twin);
    const exists = (revision: Pick<Revision, 'publishedAt'>): boolean =>
      seesRevision(caller, { publishedAt: revision.publishedAt, installable });
    const repeated = await repeatedRevision(db, content, request.version, exists);
    if (!repeated || PRIVATE.has(repeated)) await requireBase(db, installable, request.basedOn);

    const others = (await versionsOf(db, installable.id)).filter((each) => exists(each) && each.id !== repeated?.id);
    await pace.hold(others.length * WEIGHTS.line, ADVICE);
    const first = await firstVersion(() => Promise.resolve(others), request.version, outline.version);
    const warnings = [...typeWarnings, ...pinWarnings, ...first.warnings];
    const revision = repeated ?? unstoredRevision(installable, { ...first, filesDigest, warnings });
    const outcome = !repeated ? 'created' : nextMove(revision, request) === 'makePublic' ? 'released' : 'unchanged';
    const moved = await move({ db, pace, request, foresight, pins, others, unstored }, revision);
    const shared = outcome === 'unchanged' ? [] : await warnOfSharedToolIds(db, installable, outline.tools);
    const untrusted = outcome === 'unchanged' ? [] : await warnIfTrustedOnly(db, caller, installable.controller);
    const missing = repeated ? [] : await warnOfMissingTools(db, pace, this.settings.url, workflowTools);

    const { owner, name, type } = installable;
    const [stored] = repeated ? await summarize(db, [repeated.id]) : [];
    return {
      outcome,
      revision: { owner, name, type, version: revision.version, state: moved.state, ...labelsOf(pins) },
      stored: stored ? { sha256: stored.sha256, signed: stored.signed } : null,
      isNewOwner,
      warnings: [...revision.warnings, ...untrusted, ...missing, ...moved.warnings, ...shared],
    };
  }

  /** A caller must have the right to publish. Without one, the check stands for whoever has that right. */
  private async targetOf(
    caller: Caller | null,
    request: PublishCheck,
  ): Promise<{ installable: Installable; isNewOwner: boolean }> {
    const db = this.database.manager;
    const installable = await lookUpInstallable(db, request, caller);
    if (installable) {
      if (caller) authorize(caller, 'installable.publish', { installable });
      if (!installable.readOnly) return { installable, isNewOwner: false };
      throw new ShedError('read-only', `${formatName(installable)} follows the shed or the file that it came from.`);
    }
    const isNewOwner = !(await db.existsBy(Owner, { name: request.owner }));
    requireNewName('name', request.name);
    if (isNewOwner) requireNewName('owner', request.owner);
    if (isNewOwner) await checkNewOwner(db, caller, request.owner, request.ownerIsMeant);
    if (caller && isNewOwner) authorize(caller, 'installable.create', {});
    else if (caller) await this.installables.requireCreator(caller, request);
    return { installable: unstoredInstallable(request, this.installables.firstReview(caller)), isNewOwner };
  }
}

/** Judges the move that the publish would make, and gives `revision` the version that it would have afterwards. */
async function move(
  { db, pace, request, foresight, pins, others, unstored }: Case,
  revision: Revision,
): Promise<{ state: Foreseen['state']; warnings: Warning[] }> {
  if (PUBLIC.has(revision)) {
    return {
      state: revision.id === revision.installable.latestId ? 'latest' : 'public',
      warnings: warnIfYanked(revision),
    };
  }
  const next = nextMove(revision, request);
  if (next === 'makePublic') Object.assign(revision, finalVersion(revision, others), { publishedAt: new Date() });
  const direct = [...new Set(pins.map(({ pinned }) => pinned))];
  const pinWarnings = judgePins(direct, await foresight.reach(db, pace, revision, pins), next === 'makePublic');
  if (next === 'stay') return { state: revision.held ? 'held' : 'private', warnings: pinWarnings };
  if (next === 'hold') return { state: 'held', warnings: [...pinWarnings, awaitsReview(revision)] };

  const { tools, files } = request.outline;
  const parts = { tools, unstored, files: () => Promise.resolve(files.map(readFileLine)) };
  const bumpWarnings = await checkBumps(db, revision, parts, others, pace);
  const before = await db.findOneBy(Revision, { id: revision.installable.latestId ?? 0 });
  const latest = before && compareRevisions(before, revision) > 0 ? before : revision;
  const warnings = [...pinWarnings, ...bumpWarnings, ...warnUnlessLatest(revision, latest)];
  return { state: latest === revision ? 'latest' : 'public', warnings };
}
