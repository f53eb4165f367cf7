/** A Tool Shed gives Mercurial histories, in which every node is verified. It has no signatures. */
import type { LockCheck } from '../../discovery/locks/locks.schemas.js';
import { hasStatus } from '../../formats/errors/fetch-error.js';
import { ShedError, type Warning } from '../../formats/errors/shed-error.js';
import { isTestData } from '../../formats/files.js';
import type { Wanted } from '../../formats/galaxy/wanted.js';
import type { WorkflowNeed } from '../../formats/galaxy/workflow-needs.js';
import { mayBeWorkflow } from '../../formats/galaxy/workflow.js';
import { shortId } from '../../formats/mercurial/nodes.js';
import { asChangesetId, formatName, type InstallableName } from '../../formats/names.js';
import { SUITE_MANIFEST_PATH } from '../../formats/suite-manifest.js';
import { idOf, labelOf } from '../../formats/toolbox/toolbox.js';
import type { Remote } from '../../formats/toolshed/remote.js';
import {
  inAnySpelling,
  installableChangesets,
  revisionGivenFor,
  throwUnlessWithheld,
} from '../../formats/toolshed/repositories.js';
import type { ReadTree, StoredHistory } from '../cache/records.js';
import { storeTree } from '../cache/trees.js';
import { type Failure, hasCode, orFailure, unless } from '../failures.js';
import { inParallel } from '../parallel.js';
import { groupPins } from '../pins/check-pins.js';
import type { Revision } from '../pins/toolbox-lock.js';
import { LOCAL_LIMITS } from '../stored-archive.js';
import { remembered } from './grouping.js';
import { Histories, numberIn } from './histories.js';
import type { Surroundings } from './sheds.js';
import type { Answer, Question, Supplier, Verdict } from './supplier.js';
import {
  Catalogue,
  choose,
  DEPRECATED,
  type Forward,
  lookUp,
  MALICIOUS,
  reportOn,
  type Repository,
} from './tool-shed-catalogue.js';

// A history's largest file is in memory while it is verified.
const PARALLEL_REPOSITORIES = 4;

export class ToolShedSupplier implements Supplier {
  private readonly catalogue: Catalogue;
  private readonly histories: Histories;
  private readonly pins = new Map<string, Promise<{ members: Revision[]; dependencies: Revision[] }>>();
  private readonly needs = new Map<string, Promise<WorkflowNeed[] | undefined>>();
  /** Remarks are keyed by the id of the revision that they are about. */
  private readonly remarks = new Map<string, Warning[]>();

  constructor(
    private readonly host: string,
    private readonly remote: Remote,
    private readonly surroundings: Surroundings,
  ) {
    this.catalogue = new Catalogue(remote);
    this.histories = new Histories(host, remote, surroundings.cache);
  }

  choose(questions: readonly Question[]): Promise<Answer[]> {
    this.requireTrust();
    return this.eachOf(questions, (question) => orFailure(this.answer(question)));
  }

  /** Tells only what this run has heard already, since asking would take two requests for each repository. */
  review(revisions: readonly Revision[]): Promise<Map<Revision, Verdict>> {
    return Promise.resolve(new Map(revisions.map((each) => [each, { warnings: this.remarks.get(idOf(each)) ?? [] }])));
  }

  prepare(): Promise<void> {
    this.requireTrust();
    return Promise.resolve();
  }

  async fetch(revision: Revision, again: boolean): Promise<ReadTree> {
    const { cache, options } = this.surroundings;
    if (options.offline) throw new ShedError('not-cached', 'The cache lacks its files, or they are damaged there.');
    const repository = await this.catalogue.require(revision);
    if (again) await this.histories.renew(repository);
    const { number } = await this.revisionOf(repository, revision.changeset);
    const history = await this.historyOf(repository, revision.changeset);
    try {
      const { files: all, warnings } = await this.histories.checkOut(history, number);
      const files = all.filter(({ path }) => !repository.isSuite || path !== SUITE_MANIFEST_PATH);
      const hashes = new Map(files.map(({ path, sha256 }) => [path, sha256]));
      const tree = await storeTree(cache, files, (path) => Promise.resolve(cache.content(hashes.get(path) ?? '')));
      return { ...tree, warnings: [...warnings, ...tree.warnings] };
    } catch (error) {
      if (again || !hasCode(error, 'not-cached')) throw error;
      return this.fetch(revision, true);
    }
  }

  requireTrust(): void {
    if (!this.surroundings.options.policy?.required) return;
    throw new ShedError('signature-required', `${this.remote.url} is a Tool Shed, which has no signatures.`);
  }

  /** Takes the last installable revision for the latest, as Ephemeris and usegalaxy-tools do. */
  updates(entries: readonly (InstallableName & { pins: string[] })[]): Promise<(string | undefined | Failure)[]> {
    const lists = new Map<string, Promise<string[] | undefined>>();
    const listOf = (remote: Remote, name: InstallableName): Promise<string[] | undefined> =>
      installableChangesets(remote, name).catch((error: unknown) => {
        if (!hasStatus(error, 404)) throw error;
        return undefined;
      });
    const update = async ({ pins, ...name }: (typeof entries)[number]): Promise<string | undefined> => {
      const isListed = (changeset = ''): boolean =>
        pins.some((pin) => shortId(pin.toLowerCase()) === shortId(changeset));
      const list = await remembered(lists, formatName(name), () => inAnySpelling(this.remote, name, listOf));
      if (isListed(list?.at(-1))) return undefined;
      const last = (await this.catalogue.require(name)).revisions.findLast(({ malicious }) => !malicious);
      return isListed(last?.changeset) ? undefined : last?.changeset;
    };
    return this.eachOf(entries, async (entry) => {
      const outcome = await orFailure(update(entry));
      return typeof outcome === 'object' ? outcome.failure : outcome;
    });
  }

  versionsFor(tools: readonly Wanted[]): Promise<(string | undefined)[]> {
    return this.eachOf(tools, async (wish) => {
      const found = this.catalogue
        .require(wish as InstallableName)
        .then((repository) => choose(repository, wish, this.forward));
      return (await unless('not-found', found))?.revision.changeset;
    });
  }

  async check(pins: readonly string[]): Promise<LockCheck> {
    // Asking the Tool Shed for the next changeset saves pulling the history.
    const forward: Forward = async (repository, pin) =>
      (await revisionGivenFor(this.remote, repository, shortId(pin)))?.changeset;
    const groups = groupPins(pins);
    const reports = await this.eachOf(groups, async ({ owner, name, pins: own }) =>
      reportOn({ owner, name }, await this.catalogue.find({ owner, name }), own, forward),
    );
    return { checked: groups.flatMap((group) => group.pins).length, items: reports.flat() };
  }

  private async answer(question: Question): Promise<Answer> {
    const { owner, name, version = '', toolId = '', isExact, dependencies } = question;
    if (owner === undefined || name === undefined) {
      throw new ShedError(
        'not-found',
        `A Tool Shed cannot be asked which repository has "${toolId}". Give the full tool id.`,
      );
    }
    if (question.sha256 !== undefined) {
      throw new ShedError(
        'lock-mismatch',
        `The lock names an archive, and ${this.remote.url} is a Tool Shed, which has none.`,
      );
    }
    const repository = await this.catalogue.require({ owner, name });
    const { revision: chosen, warnings } = isExact
      ? { revision: { changeset: version }, warnings: [] }
      : await choose(repository, question, this.forward);

    const root = await this.revisionOf(repository, chosen.changeset);
    const reached = new Map<string, Revision>([[idOf(root), root]]);
    for (const [id, revision] of reached) {
      if (!dependencies && !(await this.catalogue.require(revision)).isSuite) continue;
      const pins = await remembered(this.pins, id, () => this.pinsOf(revision));
      const followed = dependencies ? pins.dependencies : undefined;
      reached.set(id, { ...revision, members: pins.members.map(idOf), dependencies: followed?.map(idOf) });
      for (const pin of [...pins.members, ...(followed ?? [])])
        if (!reached.has(idOf(pin))) reached.set(idOf(pin), pin);
    }
    const revisions: Revision[] = [];
    for (const [id, revision] of reached) {
      revisions.push({ ...revision, needs: await remembered(this.needs, id, () => this.needsOf(revision)) });
    }
    return { revisions: revisions as [Revision], warnings };
  }

  /** A Tool Shed has no type for workflows, so the files decide, as they do in an import. */
  private async needsOf(revision: Revision): Promise<WorkflowNeed[] | undefined> {
    const repository = await this.catalogue.require(revision);
    const history = await this.historyOf(repository, revision.changeset);
    const mayHaveOne = history.files.some(({ path }) => mayBeWorkflow(path) && !isTestData(path));
    if (repository.isSuite || !mayHaveOne) return undefined;
    const { files, provisions } = await this.fetch(revision, false);
    if (provisions.tools.length > 0) return undefined;
    const { guessType, inspectFiles } = await import('../../formats/inspect/inspect.js');
    const hashes = new Map(files.map(({ path, sha256 }) => [path, sha256]));
    const read = (path: string): Promise<Buffer> =>
      Promise.resolve(this.surroundings.cache.content(hashes.get(path) ?? ''));
    const { contents } = await inspectFiles(files, read, LOCAL_LIMITS);
    return guessType(contents) === 'workflow' ? contents.workflowNeeds : undefined;
  }

  /** Resolves pins by changeset id, which is a hash. Their `toolshed` says little, as a shed has had many addresses. */
  private async pinsOf(revision: Revision): Promise<{ members: Revision[]; dependencies: Revision[] }> {
    const { isSuite } = await this.catalogue.require(revision);
    const [members, dependencies] = [new Map<string, Revision>(), new Map<string, Revision>()];
    for (const reference of (await this.fetch(revision, false)).references) {
      const { path, line, legacy, onlyForCompiling } = reference;
      if (onlyForCompiling || formatName(reference) === formatName(revision).toLowerCase()) continue;
      const pinned = await unless('not-found', this.pinned(reference, asChangesetId(reference.revision ?? '')));
      if (pinned) (isSuite && !legacy ? members : dependencies).set(idOf(pinned), pinned);
      else {
        const message = `The Tool Shed gives out no ${formatName({ ...reference, version: reference.revision })}, so it is left out.`;
        this.remark(revision, { code: 'unresolved-dependency', message, path, line });
      }
    }
    return { members: [...members.values()], dependencies: [...dependencies.values()] };
  }

  private async pinned(name: InstallableName, pin: string | null): Promise<Revision | undefined> {
    const repository = await this.catalogue.require(name);
    const found = pin === null ? undefined : await lookUp(repository, pin, this.forward);
    return found && this.revisionOf(repository, found.changeset);
  }

  private readonly forward: Forward = async (repository, pin) => {
    const history = await this.historyOf(repository, pin);
    const number = numberIn(history, pin) ?? Infinity;
    return repository.revisions.find(({ changeset }) => (numberIn(history, changeset) ?? -1) > number)?.changeset;
  };

  private async historyOf(repository: Repository, changeset: string): Promise<StoredHistory> {
    const wanted = [changeset, ...repository.revisions.map((revision) => revision.changeset)];
    return this.histories.covering(repository, wanted).catch((error: unknown) => {
      throwUnlessWithheld(error, repository.isDeprecated);
      throw new ShedError(
        'not-found',
        `${formatName(repository)} is deprecated, and the Tool Shed withholds its files.`,
      );
    });
  }

  /** Takes the number from the history, because in the Tool Shed's API a revision keeps that of the one it replaced. */
  private async revisionOf(repository: Repository, changeset: string): Promise<Revision & { number: number }> {
    const named = { host: this.host, owner: repository.owner, name: repository.name, changeset };
    if (repository.revisions.some((each) => each.changeset === changeset && each.malicious)) {
      throw new ShedError('quarantined', `${labelOf(named)} is refused. ${MALICIOUS}`);
    }
    const number = numberIn(await this.historyOf(repository, changeset), changeset);
    if (number === undefined) throw new ShedError('not-found', `${this.remote.url} has no ${labelOf(named)}.`);
    const revision = { ...named, number };
    if (repository.isDeprecated) this.remark(revision, { code: 'deprecated', message: DEPRECATED });
    return revision;
  }

  private remark(revision: Revision, warning: Warning): void {
    const remarks = remembered(this.remarks, idOf(revision), () => []);
    if (!remarks.some(({ message }) => message === warning.message)) remarks.push(warning);
  }

  private eachOf<Item, Result>(items: readonly Item[], work: (item: Item) => Promise<Result>): Promise<Result[]> {
    let done = 0;
    return inParallel(items, PARALLEL_REPOSITORIES, async (item) => {
      this.surroundings.output.progress(`Asking ${this.host} [${++done}/${items.length}]`);
      return work(item);
    });
  }
}
