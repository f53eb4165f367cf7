/** The catalogue finds which of a Tool Shed's revisions a request means, as a shed that has imported them would. */
import type { PinReport } from '../../discovery/locks/locks.schemas.js';
import { ShedError, type Warning } from '../../formats/errors/shed-error.js';
import { chooseForTool } from '../../formats/galaxy/choose-tool.js';
import type { Wanted } from '../../formats/galaxy/wanted.js';
import { shortId } from '../../formats/mercurial/nodes.js';
import { asChangesetId, formatName, type InstallableName, LATEST } from '../../formats/names.js';
import type { Remote } from '../../formats/toolshed/remote.js';
import * as toolShed from '../../formats/toolshed/repositories.js';
import { compareVersions, highestVersion } from '../../formats/versions.js';
import { remembered } from './grouping.js';

export interface InstallableChangeset extends toolShed.ToolShedRevision {
  /** A revision's version is the highest of its tools' versions. */
  version: string | undefined;
}

export interface Repository extends InstallableName {
  isSuite: boolean;
  isDeprecated: boolean;
  /** The oldest revision comes first. */
  revisions: InstallableChangeset[];
}

/** Gives the next installable changeset after one that is not installable itself. */
export type Forward = (repository: Repository, changeset: string) => Promise<string | undefined>;

export const [MALICIOUS, DEPRECATED] = [
  'The Tool Shed marks it as malicious.',
  'The Tool Shed marks it as deprecated.',
];

export class Catalogue {
  private readonly repositories = new Map<string, Promise<Repository | undefined>>();

  constructor(private readonly remote: Remote) {}

  find({ owner, name, spelled }: InstallableName & { spelled?: InstallableName }): Promise<Repository | undefined> {
    return remembered(this.repositories, formatName({ owner, name }).toLowerCase(), async () => {
      const found = await toolShed.inAnySpelling(this.remote, spelled ?? { owner, name }, toolShed.findRepository);
      if (!found) return undefined;
      const revisions = (await toolShed.installableRevisions(this.remote, found)).map((revision) => {
        const version = highestVersion(revision.tools.map((tool) => tool.version));
        return { ...revision, changeset: shortId(revision.changeset), version };
      });
      return {
        owner: found.owner,
        name: found.name,
        isSuite: found.type === 'suite',
        isDeprecated: found.deprecated,
        revisions,
      };
    });
  }

  async require(name: InstallableName): Promise<Repository> {
    const found = await this.find(name);
    if (!found)
      throw new ShedError(
        'not-found',
        `${this.remote.url} has no ${formatName({ owner: name.owner, name: name.name })}.`,
      );
    return found;
  }
}

/** Returns the revision that `selector` names, which is `latest`, a tool version or a changeset id. */
export async function lookUp(
  repository: Repository,
  selector: string,
  forward: Forward,
): Promise<InstallableChangeset | undefined> {
  const { revisions } = repository;
  if (selector === LATEST) return ranked(repository).findLast(({ malicious }) => !malicious);
  const named = revisions.find(({ version }) => version === selector);
  const pin = asChangesetId(selector);
  if (named ?? pin === null) return named;
  const withId = (id?: string): InstallableChangeset | undefined =>
    revisions.find(({ changeset }) => id?.startsWith(changeset));
  return withId(pin) ?? withId(await forward(repository, pin));
}

export async function choose(
  repository: Repository,
  wish: Wanted,
  forward: Forward,
): Promise<{ revision: InstallableChangeset; warnings: Warning[] }> {
  const name = formatName(repository).toLowerCase();
  const selector = wish.version ?? (wish.toolId === undefined ? LATEST : undefined);
  const pinned = selector === undefined ? undefined : await lookUp(repository, selector, forward);
  if (wish.toolId === undefined) {
    if (pinned) return { revision: pinned, warnings: [] };
    throw new ShedError(
      'not-found',
      `${name} has no installable revision${selector === LATEST ? '' : ` "${selector ?? ''}"`}.`,
    );
  }
  const all = ranked(repository);
  const holders = all.flatMap(({ changeset, tools, malicious }, id) => {
    const holder = { id, installable: name, version: changeset, public: true, yanked: false, quarantined: malicious };
    return tools.filter((tool) => tool.id === wish.toolId).map(({ version }) => ({ ...holder, toolVersion: version }));
  });
  const choice = chooseForTool(
    wish,
    pinned && { id: all.indexOf(pinned), label: `${name}@${pinned.changeset}` },
    holders,
  );
  if ('problem' in choice) throw new ShedError(choice.problem.code, choice.problem.message);
  return { revision: all[choice.id] as InstallableChangeset, warnings: choice.warnings };
}

/** Answers as a Galaxy Shed's check of a lock does, for all pins of one repository. */
export async function reportOn(
  name: InstallableName,
  repository: Repository | undefined,
  pins: readonly string[],
  forward: Forward,
): Promise<PinReport[]> {
  const given: (InstallableChangeset | undefined)[] = [];
  for (const pin of pins)
    given.push(repository && (await lookUp(repository, pin.slice(pin.indexOf('@') + 1), forward)));
  const latest = repository && (await lookUp(repository, LATEST, forward));
  const highest = repository && ranked(repository).findLast((each) => given.includes(each));
  // Where versions went down, the last upload is what Ephemeris installs, and so is no reason to move.
  const isCurrent = !latest || given.includes(latest) || given.includes(repository.revisions.at(-1));
  return pins.flatMap((pin, index) => {
    const own = given[index];
    const speaks = index === Math.max(0, given.indexOf(highest));
    const states = Object.entries({
      missing: !own,
      quarantined: own?.malicious,
      deprecated: speaks && repository?.isDeprecated,
      outdated: speaks && own && !isCurrent,
    }).flatMap(([state, holds]) => (holds ? (state as PinReport['states'][number]) : []));
    if (states.length === 0) return [];
    return {
      ...{
        pin,
        ...name,
        version: own ? (own.version ?? own.changeset) : null,
        changeset: own?.changeset ?? null,
        states,
      },
      latest: latest ? { ...name, version: latest.version ?? latest.changeset, changeset: latest.changeset } : null,
      ...{ standing: null, upgradePath: [], yankReason: null, successor: null },
      quarantineReason: own?.malicious ? MALICIOUS : null,
      deprecationReason: repository?.isDeprecated ? DEPRECATED : null,
    };
  });
}

/** Sorts the revisions from the lowest version up. A revision without tools ranks just above those before it. */
function ranked({ revisions }: Repository): InstallableChangeset[] {
  let highest = '0';
  const ranks = revisions.map((revision) => {
    highest = highestVersion([highest, revision.version ?? highest]) ?? highest;
    return { revision, rank: revision.version ?? highest };
  });
  return ranks.sort((left, right) => compareVersions(left.rank, right.rank)).map(({ revision }) => revision);
}
