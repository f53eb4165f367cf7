/** A check asks the shed what a publish would do. It sends what was read from the files, and not the files. */
import { formatName, type RevisionName } from '../../formats/names.js';
import type { Candidate } from '../../formats/shed-yml/candidates.js';
import type { Foreseen, PublishCheckRequest, Verdict } from '../../ingest/checks/checks.schemas.js';
import { failureOf, hasCode, unless } from '../failures.js';
import { canAsk, confirm } from '../prompt.js';
import type { Session } from '../session.js';

export interface CheckOptions {
  version?: string;
  private?: boolean;
  basedOn?: string;
}

/** The checks of one run remember what they foresaw, so that a suite is judged with its members' new revisions. */
export class Checks {
  /** The revisions are keyed by `owner/name`. */
  private readonly foreseen = new Map<string, Foreseen>();
  private readonly foreseenTools = new Map<string, Candidate['outline']['tools']>();
  private readonly meantOwners = new Set<string>();
  private readonly announcedOwners = new Set<string>();

  constructor(
    private readonly session: Session,
    private readonly options: CheckOptions,
  ) {}

  /** Asks on the terminal about each new owner that looks like a slip. Without a yes, its packages will be refused. */
  async askAboutOwners(candidates: readonly Candidate[]): Promise<void> {
    if (!canAsk()) return;
    for (const [owner, candidate] of new Map(candidates.map((each) => [each.owner, each]))) {
      // Any other refusal is reported when the package has its turn.
      const error = await this.ask(candidate, []).catch((refusal: unknown) => refusal);
      if (!hasCode(error, 'mistyped-owner')) continue;
      this.session.output.note(failureOf(error).detail);
      if (await confirm(`Create the group "${owner}", for good? [y/N]`)) this.meantOwners.add(owner);
    }
  }

  /** Checks before a real publish. There is no verdict from a shed that is too old, or on a package too large for one. */
  beforePublishing(candidate: Candidate, pins: readonly RevisionName[]): Promise<Verdict | undefined> {
    return unless(['not-found', 'request-too-large', 'reply-too-large'], this.ask(candidate, pins));
  }

  /** Checks in place of a publish. */
  async foresee(candidate: Candidate, pins: readonly RevisionName[]): Promise<Verdict> {
    const verdict = await this.ask(candidate, pins);
    const { owner, name } = candidate;
    if (verdict.outcome !== 'unchanged') this.foreseen.set(formatName({ owner, name }), verdict.revision);
    this.foreseenTools.set(formatName({ owner, name }), candidate.outline.tools);
    if (verdict.isNewOwner && !this.announcedOwners.has(owner)) {
      this.announcedOwners.add(owner);
      this.session.output.note(`${formatName({ owner, name })} would be in a new group, ${owner}.`);
    }
    return verdict;
  }

  /** Returns the foreseen revisions that the candidate names, and those that they pin in turn. */
  foreseenFor({ references }: Candidate): Foreseen[] {
    const names = new Set(references.map(({ owner, name }) => formatName({ owner, name })));
    const found: Foreseen[] = [];
    for (const name of names) {
      const revision = this.foreseen.get(name);
      if (!revision) continue;
      found.push(revision);
      for (const label of [revision.members ?? [], revision.dependencies ?? []].flat())
        names.add(label.replace(/@.*/su, ''));
    }
    return found;
  }

  private isForeseen({ owner, name, toolId, toolVersion }: Candidate['workflowTools'][number]): boolean {
    const tools = this.foreseenTools.get(formatName({ owner, name })) ?? [];
    return tools.some(({ id, version }) => id === toolId && version === (toolVersion ?? version));
  }

  private async ask(candidate: Candidate, pins: readonly RevisionName[]): Promise<Verdict> {
    const { owner, name, type, metadata, filesDigest, outline } = candidate;
    const { version, basedOn } = this.options;
    // A request may hold only so many values, so each reference leaves out those that are the default.
    const references = candidate.references.map((reference) => {
      const fields = Object.entries({ ...reference, spelled: null });
      return Object.fromEntries(fields.filter(([, value]) => value !== null && value !== false));
    }) as PublishCheckRequest['references'];
    const verdict = await this.session.client.ask<Verdict>('/publish-checks', {
      ...metadata,
      ...{ owner, name, type, version, basedOn, filesDigest, outline, references },
      public: !this.options.private,
      pins: [...pins],
      workflowTools: candidate.workflowTools.filter((tool) => !this.isForeseen(tool)),
      earlier: this.foreseenFor(candidate),
      ownerIsMeant: this.meantOwners.has(owner),
    } satisfies PublishCheckRequest);
    const fromFiles = verdict.outcome === 'created' ? candidate.contentWarnings : [];
    return { ...verdict, warnings: [...fromFiles, ...verdict.warnings] };
  }
}
