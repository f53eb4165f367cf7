/** `--changed-since` selects packages without hashing the others, which are most of a monorepo. */
import { realpathSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import { fromDirectory } from '../../formats/shed-yml/candidates.js';
import { isFolder } from '../../formats/shed-yml/glob.js';
import { DESCRIBING_FILES } from '../../formats/shed-yml/directories.js';
import { readPackages, SUITE_FILE } from '../../formats/shed-yml/packages.js';
import { selectFiles } from '../../formats/shed-yml/select.js';
import type { Options } from './discover.js';
import { type Changes, hasChanged } from './git-changes.js';

interface Surveyed {
  source: string;
  /** The label is undefined for a source that stands or falls as a whole: a tarball, or an unreadable directory. */
  label?: string;
  isChanged: boolean;
  /** A suite follows the latest revisions of these members. */
  members: string[];
}

/** Returns the sources that hold something to publish, each with a test of its packages' `owner/name`. */
export async function selectChanged(
  sources: readonly string[],
  changes: Changes,
  options: Options,
): Promise<Map<string, (label: string) => boolean>> {
  const all: Surveyed[] = [];
  for (const source of sources) all.push(...(await survey(source, changes, options)));
  // Selecting by label also brings in an unchanged package whose name a new one claims, so that both are refused.
  const labels = new Set(all.flatMap(({ label, isChanged }) => (isChanged && label ? label : [])));
  for (const member of labels) {
    for (const { label, members } of all) if (label && members.includes(member)) labels.add(label);
  }
  const selected = all.filter(({ label, isChanged }) => (label ? labels.has(label) : isChanged));
  return new Map(selected.map(({ source, label }) => [source, label ? (each) => labels.has(each) : () => true]));
}

async function survey(source: string, changes: Changes, options: Options): Promise<Surveyed[]> {
  if (!isFolder(source)) return [{ source, isChanged: hasChanged(changes, resolve(source)), members: [] }];
  const directory = realpathSync(source);
  const anyChanged = (paths: readonly string[]): boolean => paths.some((path) => hasChanged(changes, path));
  const removed = [...changes.removed];
  const isWholeChanged =
    anyChanged(DESCRIBING_FILES.map((name) => resolve(source, name))) ||
    removed.some((path) => path.startsWith(directory + sep));
  // A package with faults may list no files, so all of its directory counts, with the links that lead nowhere.
  const isDirectoryChanged = (): boolean => {
    const { files, faults } = selectFiles(directory, {});
    return anyChanged([...files, ...faults].flatMap(({ path }) => (path ? join(directory, path) : [])));
  };

  const packages = await readPackages(source, options).catch(unlessRefused);
  if (!packages) return [{ source, isChanged: isWholeChanged || isDirectoryChanged(), members: [] }];
  const surveyed: Surveyed[] = [];
  for (const found of packages) {
    const owner = found.owner ?? options.defaultOwner;
    const onDisk = found.files.flatMap((file) => file.source ?? []);
    const folders = new Set([...new Set(onDisk.map(dirname))].map((folder) => realpathSync(folder)));
    const isChanged =
      isWholeChanged ||
      anyChanged(onDisk) ||
      // A file that is gone matches no pattern any more, so its folder speaks for it.
      removed.some((path) => folders.has(dirname(path))) ||
      (found.faults.length > 0 && (removed.length > 0 || isDirectoryChanged()));
    const candidate = found.files.some(({ path }) => path === SUITE_FILE)
      ? await fromDirectory({ ...found, owner, directory: source }, options.limits).catch(unlessRefused)
      : undefined;
    const floating =
      candidate?.type === 'suite' ? candidate.references.filter(({ revision }) => revision === null) : [];
    const members = floating.map(({ owner, name }) => formatName({ owner, name }));
    surveyed.push({ source, label: formatName({ owner, name: found.name }), isChanged, members });
  }
  return surveyed;
}

/** A refusal is reported later, by the publish, and only if its package is selected. */
function unlessRefused(error: unknown): undefined {
  if (!(error instanceof ShedError)) throw error;
}
