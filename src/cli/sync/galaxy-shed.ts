/** A Galaxy Shed gives archives, which get all the checks of `shed install`. */
import { rmSync } from 'node:fs';
import type { LockCheck, ResolvedRevision } from '../../discovery/locks/locks.schemas.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { isTestData } from '../../formats/files.js';
import type { Wanted } from '../../formats/galaxy/wanted.js';
import type { WorkflowNeed } from '../../formats/galaxy/workflow-needs.js';
import { shortId } from '../../formats/mercurial/nodes.js';
import { formatName, type InstallableName, LATEST, type RevisionName } from '../../formats/names.js';
import { SUITE_MANIFEST_PATH, type SuiteManifest } from '../../formats/suite-manifest.js';
import { idOf } from '../../formats/toolbox/toolbox.js';
import type { ReadTree } from '../cache/records.js';
import { cachedTree, storeTree } from '../cache/trees.js';
import type { Client } from '../client.js';
import { type Failure, failureFor, RemoteError } from '../failures.js';
import { withdrawalWarnings } from '../install/plan.js';
import { findSigners, requireTrust, type Signers } from '../install/trust.js';
import { inParallel, PARALLEL_REQUESTS } from '../parallel.js';
import type { Answered } from '../log/answers.js';
import { checkPins } from '../pins/check-pins.js';
import { resolve, type Resolved } from '../pins/resolve.js';
import { pinTo, type Revision } from '../pins/toolbox-lock.js';
import { fetchNeeds } from '../pins/workflow-needs.js';
import { checkManifest, downloadArchive, manifestIn, openArchive } from '../stored-archive.js';
import { remembered } from './grouping.js';
import type { Surroundings } from './sheds.js';
import type { Answer, Question, Supplier, Verdict } from './supplier.js';
import { hashAt } from './survey.js';

interface Unpacked {
  tree: ReadTree;
  manifest: SuiteManifest | undefined;
}

// A file up to this size is copied in one piece, which is quicker than a stream.
const SMALL_FILE_BYTES = 4 * 1024 * 1024;

export class GalaxyShedSupplier implements Supplier {
  readonly answers: Answered[] = [];
  /** What the shed has said in this run is kept by `owner/name@version`, and by id in lower case. */
  private readonly byName = new Map<string, ResolvedRevision>();
  private readonly byId = new Map<string, ResolvedRevision | Failure>();
  private readonly members = new Set<string>();
  private readonly signers = new Map<ResolvedRevision, Signers>();
  private readonly needs = new Map<string, WorkflowNeed[]>();
  /** Downloads take turns by the archive's sha256, since two revisions can have the same archive. */
  private readonly turns = new Map<string, Promise<unknown>>();

  constructor(
    private readonly host: string,
    private readonly client: Client,
    private readonly surroundings: Surroundings,
  ) {}

  async choose(questions: readonly Question[]): Promise<Answer[]> {
    const { outcomes, revisions: all } = await this.resolve(questions);
    const workflows = [...all].filter(([label, { type }]) => type === 'workflow' && !this.needs.has(label));
    await inParallel(workflows, PARALLEL_REQUESTS, async ([label, workflow]) => {
      this.needs.set(label, await fetchNeeds(this.client, workflow));
    });
    return outcomes.map(({ revision, problem, warnings }, index) => {
      const { sha256, dependencies } = questions[index] as Question;
      if (!revision) return { failure: failureFor(problem) };
      if (sha256 !== undefined && sha256 !== this.named(revision).sha256) {
        const message = `The lock file has the sha256 ${sha256}, and the shed ${revision.sha256}.`;
        return { failure: failureFor({ code: 'lock-mismatch', message }) };
      }
      const reached = new Set([this.named(revision)]);
      this.answers.push({ wish: questions[index] as Question, revision: this.named(revision), warnings });
      for (const each of reached) {
        for (const pin of [...each.members, ...(dependencies ? each.dependencies : [])]) reached.add(this.named(pin));
      }
      const revisions = [...reached].map((each) => this.revisionOf(each, dependencies)) as [Revision];
      // `review` tells of withdrawals, once for each revision.
      return { revisions, warnings: warnings.filter(({ code }) => code !== 'withdrawn-pin') };
    });
  }

  async review(revisions: readonly Revision[]): Promise<Map<Revision, Verdict>> {
    const verdicts = new Map<Revision, Verdict>();
    const unheard = new Map<string, Revision>();
    for (const revision of revisions) {
      const planned = this.servedAs(revision);
      if (planned) verdicts.set(revision, { warnings: withdrawalWarnings(planned) });
      else unheard.set(formatName(pinTo(revision) as RevisionName), revision);
    }
    for (const report of (await this.check([...unheard.keys()])).items) {
      const { states, quarantineReason, upgradePath } = report;
      const deprecationReason = states.includes('deprecated') ? report.deprecationReason : null;
      const warnings = withdrawalWarnings({ ...report, deprecationReason, replacement: upgradePath[0] ?? null });
      const message = report.problem?.message ?? `${this.client.url} lacks it.`;
      if (states.includes('missing')) warnings.push({ code: 'pin-not-found', message });
      const failure =
        quarantineReason !== null &&
        failureFor({ code: 'quarantined', message: `It is quarantined, for the reason "${quarantineReason}".` });
      const revision = unheard.get(report.pin);
      if (revision) verdicts.set(revision, failure ? { failure } : { warnings });
    }
    return verdicts;
  }

  async prepare(revisions: readonly Revision[]): Promise<void> {
    const { cache, options } = this.surroundings;
    const unknown = revisions.filter((revision) => !this.byId.has(idOf(revision).toLowerCase()));
    if (options.offline) {
      for (const revision of unknown) {
        const record = cache.read('plans', idOf(revision));
        if (record) this.learn(record.planned);
      }
      return;
    }
    for (const [index, { revision: given, problem }] of (await this.resolve(unknown.map(pinTo))).outcomes.entries()) {
      const id = idOf(unknown[index] as Revision).toLowerCase();
      const message = `${this.client.url} gives the changeset ${given?.changeset ?? ''} in its place.`;
      if (!this.byId.has(id)) this.byId.set(id, failureFor(given ? { code: 'lock-mismatch', message } : problem));
    }
  }

  async fetch(revision: Revision, again: boolean): Promise<ReadTree> {
    const { cache } = this.surroundings;
    await this.prepare([revision]);
    const planned = this.planned(revision);
    const turn = (this.turns.get(planned.sha256) ?? Promise.resolve()).then(
      async () => (again ? undefined : await this.fromCache(planned)) ?? this.download(planned, again),
    );
    this.turns.set(
      planned.sha256,
      turn.then(
        () => undefined,
        () => undefined,
      ),
    );
    const { tree, manifest } = await turn;
    if (planned.type === 'suite')
      checkManifest(
        planned,
        manifest,
        planned.members.map((pin) => this.named(pin)),
      );
    if (planned.signatures.length > 0 || planned.type === 'suite' || this.members.has(formatName(planned))) {
      cache.write('plans', idOf(revision), { contentHash: tree.contentHash, planned });
    }
    return { ...tree, warnings: [...(this.signers.get(planned)?.warnings ?? []), ...tree.warnings] };
  }

  servedAs(revision: Revision): ResolvedRevision | undefined {
    const found = this.byId.get(idOf(revision).toLowerCase());
    return found && 'sha256' in found ? found : undefined;
  }

  requireTrust(revisions: readonly Revision[]): void {
    const { policy } = this.surroundings.options;
    if (!policy?.required) return;
    const none: Signers = { fingerprints: [], warnings: [] };
    const all = revisions.map((revision) => this.planned(revision));
    requireTrust(new Map(all.map((each) => [each, this.signers.get(each) ?? none])), policy);
  }

  async updates(entries: readonly (InstallableName & { pins: string[] })[]): Promise<(string | undefined | Failure)[]> {
    const { outcomes } = await resolve(
      this.client,
      entries.map(({ owner, name }) => ({ owner, name, version: LATEST })),
    );
    return outcomes.map(({ revision, problem }, index) => {
      if (!revision) return failureFor(problem);
      // A shed of the first release answers this question too, and has no log to hold its answer against.
      if ('changesetNumber' in revision) this.learn(revision);
      const { version, changeset } = revision;
      const isListed = entries[index]?.pins.some((pin) => pin === version || shortId(pin.toLowerCase()) === changeset);
      return isListed ? undefined : (changeset ?? undefined);
    });
  }

  async versionsFor(tools: readonly Wanted[]): Promise<(string | undefined)[]> {
    return (await resolve(this.client, tools)).outcomes.map(({ name }) => name?.version);
  }

  check(pins: readonly string[]): Promise<LockCheck> {
    return checkPins(this.client, pins);
  }

  /** Returns what the cache has. Signatures were checked at the download, and are checked again only if required. */
  private async fromCache(planned: ResolvedRevision): Promise<Unpacked | undefined> {
    const { cache, options } = this.surroundings;
    const record = cache.read('archives', planned.sha256);
    const tree = cachedTree(cache, record?.contentHash);
    if (tree && planned.signatures.length > 0 && options.policy?.required) {
      if (hashAt(cache.pathOf(planned.sha256)) !== planned.sha256) return undefined;
      this.signers.set(planned, await findSigners(planned, cache.pathOf(planned.sha256)));
    }
    return tree && { tree, manifest: record?.manifest };
  }

  private async download(planned: ResolvedRevision, replace: boolean): Promise<Unpacked> {
    const { cache, options } = this.surroundings;
    const { sha256 } = planned;
    const [path, spool] = [cache.claimDownload(sha256), cache.draftPath()];
    await downloadArchive(this.client, planned, path);
    if (planned.signatures.length > 0) this.signers.set(planned, await findSigners(planned, path));
    const archive = await openArchive(path, spool);
    const isSuite = planned.type === 'suite';
    const files = archive.files.filter((file) => !isSuite || file.path !== SUITE_MANIFEST_PATH);
    for (const file of files) {
      if ((options.testData === false && isTestData(file.path)) || (!replace && cache.has(file.sha256))) continue;
      if (file.size > SMALL_FILE_BYTES) await cache.keepStream(file.sha256, archive.open(file.path));
      else cache.keep(file.sha256, await archive.read(file.path));
    }
    const tree = await storeTree(cache, files, archive.read);
    const manifest = isSuite ? await manifestIn(archive) : undefined;
    cache.write('archives', sha256, { sha256, contentHash: tree.contentHash, manifest });
    if (planned.signatures.length > 0) cache.keepFile(sha256, path);
    for (const draft of [path, spool]) rmSync(draft, { force: true });
    return { tree, manifest };
  }

  private async resolve(wanted: readonly Wanted[]): Promise<Resolved> {
    const resolved = await resolve(this.client, wanted);
    for (const revision of resolved.revisions.values()) this.learn(revision);
    return resolved;
  }

  private learn(revision: ResolvedRevision): void {
    if (!('changesetNumber' in revision)) {
      throw new ShedError(
        'unreachable',
        `${this.client.url} runs a release without \`shed sync\`, and needs an upgrade.`,
      );
    }
    const first = remembered(this.byName, formatName(revision), () => revision);
    const id = this.idOf(first).toLowerCase();
    const twin = this.byId.get(id);
    // Only one of two could be proven. Two private revisions may have the same archive, and so the same id.
    if (twin && 'sha256' in twin && twin !== first && (twin.changeset ?? first.changeset) !== null) {
      throw new ShedError(
        'checksum-mismatch',
        `The shed gives ${formatName(first)} and ${formatName(twin)} one changeset.`,
      );
    }
    this.byId.set(id, first);
    for (const member of first.members) this.members.add(formatName(member));
  }

  private planned(revision: Revision): ResolvedRevision {
    const found = this.byId.get(idOf(revision).toLowerCase());
    if (!found) throw new ShedError('not-cached', 'The cache has neither its files nor a signature that covers it.');
    if ('sha256' in found) return found;
    throw new RemoteError(found);
  }

  private named(name: RevisionName): ResolvedRevision {
    const found = this.byName.get(formatName(name));
    if (!found) throw new ShedError('checksum-mismatch', `The shed's plan lacks ${formatName(name)}.`);
    return found;
  }

  /** Describes the revision for a lock. A private one has no changeset, so the start of its sha256 stands in. */
  private revisionOf(planned: ResolvedRevision, withDependencies: boolean): Revision {
    const { owner, name, version, changeset, sha256, changesetNumber: number } = planned;
    const ids = (pins: readonly RevisionName[]): string[] => pins.map((pin) => this.idOf(this.named(pin)));
    return {
      ...{ host: this.host, owner, name, changeset: changeset ?? shortId(sha256), number },
      privateVersion: changeset === null ? version : undefined,
      members: ids(planned.members),
      dependencies: withDependencies ? ids(planned.dependencies) : undefined,
      needs: this.needs.get(formatName(planned)),
    };
  }

  private idOf({ owner, name, changeset, sha256 }: ResolvedRevision): string {
    return idOf({ host: this.host, owner, name, changeset: changeset ?? shortId(sha256) });
  }
}
