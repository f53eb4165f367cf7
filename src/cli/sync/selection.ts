/** A selection settles which revisions a toolbox holds. A lock's choices stay, and only the rest is asked of a shed. */
import { ShedError } from '../../formats/errors/shed-error.js';
import { withoutUndefined } from '../../formats/fields.js';
import { withOrigin } from '../../formats/galaxy/wanted.js';
import { formatName } from '../../formats/names.js';
import { idOf, labelOf, repositoryOf, type Section } from '../../formats/toolbox/toolbox.js';
import { type Failure, failureFor, orFailure } from '../failures.js';
import { LockedRevision, pinTo, requestKey, type Revision, type ToolboxLock } from '../pins/toolbox-lock.js';
import type { Findings } from './findings.js';
import { byHost } from './grouping.js';
import type { Sheds } from './sheds.js';
import type { Answer, Question } from './supplier.js';
import type { Wish } from './wishes.js';

export class Selection {
  /** Revisions are keyed by id in lower case, since a mirror spells every name so. */
  private readonly known = new Map<string, Revision>();
  private readonly choices = new Map<string, string>();
  private readonly lockedSections = new Map<string, Section | undefined>();
  private readonly dropped = new Set<string>();
  private granted: { wish: Wish; reached: Revision[] }[] = [];

  constructor(
    private readonly sheds: Sheds,
    private readonly findings: Findings,
  ) {}

  /** Takes a lock that is among the sources. That lock decides its revisions' contents and sections. */
  takeSourceLock({ revisions }: Pick<ToolboxLock, 'revisions'>): void {
    for (const revision of revisions) {
      const id = idOf(revision);
      if ((this.find(id)?.contentHash ?? revision.contentHash) !== revision.contentHash) {
        throw new ShedError('lock-mismatch', `Two locks have ${id} with different contents.`);
      }
      this.lockedSections.set(id, this.lockedSections.get(id) ?? revision.section);
      this.addKnown(revision);
    }
  }

  /** Takes an earlier run's lock. Locks that were taken before it win over it. */
  takeEarlierLock({ revisions, requested }: Pick<ToolboxLock, 'revisions' | 'requested'>): void {
    for (const revision of revisions) this.addKnown(revision);
    for (const request of requested) {
      if (!this.choices.has(requestKey(request))) this.choices.set(requestKey(request), request.revision);
    }
  }

  /** Returns the wishes that cannot be answered without a shed. */
  unanswered(wishes: readonly Wish[]): Wish[] {
    return wishes.filter((wish) => !this.reach(this.choiceFor(wish), wish.dependencies));
  }

  /** Returns the wishes that could be granted. The findings tell why the others could not. */
  async add(wishes: readonly Wish[]): Promise<Wish[]> {
    const choices = new Map(wishes.map((wish) => [wish, this.choiceFor(wish)]));
    for (const [host, open] of byHost(this.unanswered(wishes))) {
      const questions = open.map((wish): Question => {
        const chosen = choices.get(wish);
        return chosen ? { ...pinTo(chosen), dependencies: wish.dependencies, isExact: true } : wish;
      });
      const answers = await orFailure(this.ask(host, questions));
      if ('failure' in answers) this.findings.fail(host, answers.failure, { isMissing: false });
      for (const [index, wish] of open.entries()) {
        const answer = 'failure' in answers ? undefined : answers[index];
        choices.set(wish, answer && this.takeAnswer(wish, choices.get(wish), answer));
      }
    }
    return [...choices].flatMap(([wish, chosen]) => {
      const reached = this.reach(chosen, wish.dependencies);
      if (reached) this.granted.push({ wish, reached });
      return reached ? wish : [];
    });
  }

  /** Returns the workflows that these granted wishes lead to. */
  workflowsOf(wishes: readonly Wish[]): { wish: Wish; revision: Revision }[] {
    const asked = new Set(wishes);
    return this.granted
      .filter(({ wish }) => asked.has(wish))
      .flatMap(({ wish, reached }) => reached.flatMap((revision) => (revision.needs ? { wish, revision } : [])));
  }

  /** Drops every request that needs one of `revisions`, or that one of them has made. */
  drop(revisions: ReadonlySet<Revision>): void {
    for (const revision of revisions) this.dropped.add(idOf(revision));
    this.granted = this.granted.filter(
      ({ wish, reached }) => !this.dropped.has(wish.workflow ?? '') && !reached.some((each) => revisions.has(each)),
    );
  }

  /** Returns those of `revisions` that are neither selected nor dropped. */
  passedOver<Item extends Revision>(revisions: readonly Item[]): Item[] {
    const selected = new Set(this.revisions().map(idOf));
    return revisions.filter((revision) => !selected.has(idOf(revision)) && !this.dropped.has(idOf(revision)));
  }

  /** Returns the selected revisions by repository, and within one from the oldest on. */
  revisions(): Revision[] {
    const all = Array.from(new Set(this.granted.flatMap(({ reached }) => reached)), (revision) => {
      return {
        revision,
        key: `${repositoryOf(revision)} ${String((revision.number ?? -1) + 1).padStart(9)} ${revision.changeset}`,
      };
    });
    return all.sort((left, right) => (left.key < right.key ? -1 : 1)).map(({ revision }) => revision);
  }

  /** Returns the lock. Call it only once every revision has its content hash. */
  lock(): ToolboxLock {
    const sections = this.sections();
    const followed = new Set(this.granted.flatMap(({ wish, reached }) => (wish.dependencies ? reached : [])));
    const ids = (pins: readonly string[] = []): string[] => pins.map((id) => idOf(this.find(id) as Revision)).sort();
    const revisions = this.revisions().map((revision) => {
      const {
        host,
        owner,
        name,
        changeset,
        number,
        privateVersion,
        contentHash,
        members = [],
        dependencies,
        needs,
      } = revision;
      return withoutUndefined({
        ...{ host, owner, name, changeset, number, privateVersion, contentHash, section: sections.get(revision) },
        members: members.length > 0 ? ids(members) : undefined,
        dependencies: followed.has(revision) ? ids(dependencies) : undefined,
        needs,
      }) as LockedRevision;
    });
    const lines = this.granted.map(({ wish, reached }) => {
      const { host, owner, name, version, toolId, toolVersion, sha256, dependencies, workflow } = wish;
      const request = { host, owner, name, version, toolId, toolVersion, sha256, dependencies, workflow };
      return JSON.stringify({ ...request, revision: idOf(reached[0] as Revision) });
    });
    return {
      format: 2,
      sheds: [...new Set(revisions.map(({ host }) => host))].map((host) => this.sheds.urlOf(host)),
      requested: [...new Set(lines)].sort().map((line) => JSON.parse(line) as ToolboxLock['requested'][number]),
      revisions,
    };
  }

  /** Puts a revision into the first section that names it, or else into that of the first entry that needs it. */
  private sections(): Map<Revision, Section | undefined> {
    const sections = new Map<Revision, Section | undefined>();
    const offer = (revision: Revision, section?: Section): unknown =>
      sections.set(revision, sections.get(revision) ?? section);
    for (const { wish, reached } of this.granted) offer(reached[0] as Revision, wish.section);
    for (const { wish, reached } of this.granted) {
      for (const each of reached) offer(each, wish.revision ? this.lockedSections.get(idOf(each)) : wish.section);
    }
    return sections;
  }

  private async ask(host: string, questions: readonly Question[]): Promise<Answer[]> {
    if (!this.sheds.surroundings.options.offline) return (await this.sheds.supplierOf(host)).choose(questions);
    const failure = failureFor({ code: 'not-cached', message: `The cache has no answer from ${host} for it.` });
    return questions.map(() => ({ failure }));
  }

  private takeAnswer(wish: Wish, chosen: Revision | undefined, answer: Answer): Revision | undefined {
    const subject = wish.name === undefined ? wish.toolId : formatName({ owner: wish.owner ?? '', name: wish.name });
    const fault = 'failure' in answer ? answer.failure : faultIn(answer.revisions, wish);
    if (fault) {
      const failure = { ...fault, detail: withOrigin(fault.detail, wish) };
      this.findings.fail(subject ?? '', failure, { isMissing: fault.code === 'not-cached' || undefined });
    } else if ('revisions' in answer) {
      const [given] = answer.revisions;
      if (!chosen || chosen.changeset === given.changeset) {
        this.findings.warn(answer.warnings);
        for (const revision of answer.revisions) this.addKnown(revision);
        return this.find(idOf(given));
      }
      const message = `The shed gives ${labelOf(given)} in its place.`;
      this.findings.fail(labelOf(chosen), failureFor({ code: 'lock-mismatch', message }));
    }
    return undefined;
  }

  private choiceFor(wish: Wish): Revision | undefined {
    const { host, owner = '', name = '', version: changeset = '', toolId, sha256 } = wish;
    const isPlainPin = toolId === undefined && sha256 === undefined;
    const id =
      wish.revision ?? this.choices.get(requestKey(wish)) ?? (isPlainPin ? idOf({ host, owner, name, changeset }) : '');
    return this.find(id);
  }

  /** Gives `root` and then all that comes with it, or undefined if some of that is not known. */
  private reach(root: Revision | undefined, withDependencies: boolean): Revision[] | undefined {
    const reached = new Set([root]);
    for (const revision of reached) {
      const dependencies = withDependencies ? revision?.dependencies : [];
      if (!revision || !dependencies) return undefined;
      for (const id of [...(revision.members ?? []), ...dependencies]) reached.add(this.find(id));
    }
    return [...reached] as Revision[];
  }

  private addKnown(revision: Revision): void {
    const earlier = this.find(idOf(revision));
    if (!earlier) this.known.set(idOf(revision).toLowerCase(), { ...revision });
    else {
      earlier.contentHash ??= revision.contentHash;
      earlier.needs ??= revision.needs;
      if (!earlier.dependencies?.every((id) => this.find(id)))
        earlier.dependencies = revision.dependencies ?? earlier.dependencies;
    }
  }

  private find(id: string): Revision | undefined {
    return this.known.get(id.toLowerCase());
  }
}

const Offered = LockedRevision.pick({ owner: true, name: true, changeset: true, number: true });

/** Checks a shed's answer. Its names become paths, so they must be as sound as those in a lock. */
function faultIn(revisions: readonly [Revision, ...Revision[]], { owner, name }: Wish): Failure | undefined {
  const [given] = revisions;
  const isOther = name !== undefined && formatName(given).toLowerCase() !== formatName({ owner: owner ?? '', name });
  const odd = isOther ? given : revisions.find((revision) => !Offered.safeParse(revision).success);
  return odd && failureFor({ code: 'checksum-mismatch', message: `The shed answers with ${labelOf(odd)}.` });
}
