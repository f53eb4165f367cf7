/** The packer runs in a process of its own, because .shed.yml and the tools come from anyone's repository. */
import { mkdtempSync, realpathSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { type Fault, ShedError } from '../../../formats/errors/shed-error.js';
import { type Candidate, fromDirectory } from '../../../formats/shed-yml/candidates.js';
import { SHED_YML } from '../../../formats/shed-yml/config.js';
import { isFolder, targetOf } from '../../../formats/shed-yml/glob.js';
import { findPartsOf } from '../../../formats/shed-yml/directories.js';
import { type PackageOptions, readPackages } from '../../../formats/shed-yml/packages.js';
import { serveTasks } from '../../../platform/process-worker.js';

export interface PackTask extends Pick<PackageOptions, 'name' | 'type' | 'limits'> {
  /** The root holds the checked-out commit. No link in it leads out. */
  root: string;
  subdirectory: string;
  owner: string;
  /** The archives go into `out`, and together they may have at most `maxBytes`. */
  out: string;
  maxBytes: number;
}

export type Packed = Omit<Candidate, 'pack' | 'filesDigest' | 'outline' | 'contentWarnings'> & {
  archivePath: string;
  /** The digest is absent for a downloaded archive, which only the publish reads. */
  filesDigest?: string;
};

export interface PackResult {
  packed: Packed[];
  refused: { name: string; faults: Fault[] }[];
}

serveTasks(async ({ root: given, subdirectory, out, maxBytes, ...options }: PackTask): Promise<PackResult> => {
  const root = realpathSync(given);
  if (!isFolder(join(root, subdirectory)))
    throw new ShedError('missing-include', `There is no folder "${subdirectory}".`);
  const top = realpathSync(join(root, subdirectory));
  const below = (options.name ?? targetOf(join(top, SHED_YML))) ? [] : findPartsOf(top);
  const result: PackResult = { packed: [], refused: [] };
  const attempt = (name: string, work: () => Promise<void>): Promise<void> =>
    work().catch((error: unknown) => {
      if (!(error instanceof ShedError) || error.code === 'source-too-large') throw error;
      const message = error.message.replaceAll(root, '.');
      result.refused.push({
        name,
        faults: error.faults.length > 0 ? [...error.faults] : [{ code: error.code, message }],
      });
    });

  let bytes = 0;
  for (const path of below.length > 0 ? below : [top]) {
    const directory = relative(root, path);
    await attempt(directory || '.', async () => {
      for (const found of await readPackages(path, {
        ...options,
        depth: directory ? directory.split('/').length : 0,
      })) {
        await attempt(found.name, async () => {
          const { pack, ...candidate } = await fromDirectory(
            { ...found, directory, owner: options.owner },
            options.limits,
          );
          const archivePath = await pack(mkdtempSync(join(out, 'package-')));
          const { size } = statSync(archivePath);
          if ((bytes += size) > maxBytes)
            throw new ShedError('source-too-large', 'The packages are larger than SHED_MAX_GIT_MIB.');
          result.packed.push({ ...candidate, archivePath });
        });
      }
    });
  }
  return result;
});
