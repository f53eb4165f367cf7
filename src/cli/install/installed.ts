/** What an installed revision gives a Galaxy is read from its files, because the lock lists only tools. */
import { createReadStream, existsSync, readdirSync, statSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { indexLooseFiles } from '../../formats/archive/loose-files.js';
import type { Warning } from '../../formats/errors/shed-error.js';
import { comparePaths, type IndexedFile, isTestData, isYamlName } from '../../formats/files.js';
import { type Provisions, readProvisions } from '../../formats/toolbox/provisions.js';
import { LOCAL_LIMITS } from '../stored-archive.js';
import type { LockedRevision } from './lock-file.js';

export interface Installed extends LockedRevision {
  /** The files are in this folder now, which may be in the staging folder. */
  root: string;
  files: readonly IndexedFile[];
  provisions: Provisions;
  warnings: Warning[];
}

const GIVES_MORE_THAN_THE_LOCK = /(\.sample|data_manager_conf\.xml|\.ya?ml)$/i;

/** A revision that is not part of this install is read only if it may have more than the lock tells. */
export async function readInstalled(revision: LockedRevision, root: string, isRequested: boolean): Promise<Installed> {
  const paths = pathsBelow(root).filter((path) => !isTestData(path) || path.endsWith('.sample'));
  const wanted = isRequested || paths.some((path) => GIVES_MORE_THAN_THE_LOCK.test(path)) ? paths : [];
  const { files, read } = await indexLooseFiles(
    wanted.map((path) => {
      const file = join(root, path);
      return { path, size: statSync(file).size, executable: false, open: () => createReadStream(file) };
    }),
  );
  const { provisions, warnings } = await readProvisions(files, read, LOCAL_LIMITS);
  for (const { name } of provisions.visualizations) {
    const message = `Galaxy is not told of the visualization "${name}". \`shed sync\` does that.`;
    warnings.push({ code: 'not-loaded', message });
  }
  // A shed that did not read YAML tools yet has stored revisions without them.
  const tools = [
    ...revision.tools.filter(({ path }) => !isYamlName(path)),
    ...provisions.tools.filter(({ path }) => isYamlName(path)),
  ];
  return { ...revision, root, files, provisions: { ...provisions, tools }, warnings };
}

function pathsBelow(root: string): string[] {
  const entries = existsSync(root) ? readdirSync(root, { recursive: true, withFileTypes: true }) : [];
  return entries
    .filter((entry) => entry.isFile())
    .map((entry) => relative(root, join(entry.parentPath, entry.name)).replaceAll(sep, '/'))
    .sort(comparePaths);
}
