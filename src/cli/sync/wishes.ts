/** A wish is a request from the command's sources, with the shed that it belongs to. */
import { ShedError, type Warning } from '../../formats/errors/shed-error.js';
import { type Wanted, withOrigin } from '../../formats/galaxy/wanted.js';
import { LATEST } from '../../formats/names.js';
import { idOf, type Section, sectionOf } from '../../formats/toolbox/toolbox.js';
import { repositoryName, type Request, type ToolboxLock } from '../pins/toolbox-lock.js';
import type { WantedFile } from '../pins/wanted-files.js';
import type { Sheds } from './sheds.js';

export interface Wish extends Request, Pick<Wanted, 'origin'> {
  section?: Section;
  /** A lock among the sources chose the revision with this id. */
  revision?: string;
}

export async function wishesIn(files: readonly WantedFile[], sheds: Sheds): Promise<Wish[]> {
  const wishes: Wish[] = [];
  for (const { path, wanted, flags, lock, toolboxLock } of files) {
    if (toolboxLock) {
      for (const wish of await wishesOf(toolboxLock, sheds)) wishes.push({ ...wish, origin: path });
      continue;
    }
    // A lock of `shed install` lists the dependencies itself.
    const entries: (Wanted & { sha256?: string })[] =
      lock?.revisions.map((each) => ({ ...each, origin: path })) ?? wanted;
    for (const entry of entries) {
      const { shed, owner, name, version, toolId, toolVersion, sha256, section, flags: own, origin } = entry;
      requireNames(entry);
      wishes.push({
        ...{ host: await sheds.hostFor(shed, entry), owner, name, toolId, toolVersion, sha256, origin },
        section: sectionOf(section),
        version: version === LATEST && toolId === undefined ? undefined : version,
        dependencies: !lock && ({ ...flags, ...own }.install_repository_dependencies ?? true),
      });
    }
  }
  return wishes;
}

export function requireNames(wish: Wanted): void {
  const odd = [wish.owner, wish.name].find((each) => each !== undefined && !repositoryName.safeParse(each).success);
  if (odd === undefined) return;
  throw new ShedError('invalid-tool-list', withOrigin(`"${odd}" is not the name of an owner or a repository.`, wish));
}

export async function wishesOf(lock: ToolboxLock, sheds: Sheds): Promise<Wish[]> {
  for (const url of lock.sheds) await sheds.hostFor(url);
  const sections = new Map(lock.revisions.map((revision) => [idOf(revision), revision.section]));
  return lock.requested.map((request) => ({ ...request, section: sections.get(request.revision) }));
}

export function warningsAbout(files: readonly WantedFile[]): Warning[] {
  const asksForRequirements = files.some(({ flags, wanted }) =>
    wanted.some((wish) => {
      const own = { ...flags, ...wish.flags };
      return own.install_resolver_dependencies === true || own.install_tool_dependencies === true;
    }),
  );
  const message =
    'A list sets install_resolver_dependencies or install_tool_dependencies. Only Galaxy can install Conda packages and containers, so none were.';
  return [
    ...files.flatMap(({ warnings = [] }) => warnings),
    ...(asksForRequirements ? [{ code: 'requirements-not-installed' as const, message }] : []),
  ];
}
