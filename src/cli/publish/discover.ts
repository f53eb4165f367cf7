/** Finds and checks what there is to publish, without touching the shed. */
import { createReadStream, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { unpackArchive } from '../../formats/archive/unpack.js';
import { type Candidate, type Described, examine, fromDirectory } from '../../formats/shed-yml/candidates.js';
import { type PackageOptions, readPackages } from '../../formats/shed-yml/packages.js';
import { withScratchFolder } from '../cleanup.js';
import { failureOf, hasCode } from '../failures.js';
import { type Outcome, refusal } from './candidate.js';

export type Found = Candidate | Outcome;
type Options = PackageOptions & { defaultOwner: string };

export async function discover(source: string, options: Options): Promise<Found[]> {
  try {
    if (statSync(source).isFile()) return [await fromTarball(source, options)];
    const found: Found[] = [];
    for (const read of await readPackages(source, options)) {
      const described = { ...read, directory: source, owner: read.owner ?? options.defaultOwner };
      found.push(await orRefusal(described, () => fromDirectory(described, options.limits)));
    }
    return found;
  } catch (error) {
    if (hasCode(error, 'usage')) throw error;
    return [refusal({ directory: source, owner: options.owner ?? null, name: options.name ?? null }, failureOf(error))];
  }
}

function fromTarball(path: string, { owner, defaultOwner, name, limits }: Options): Promise<Found> {
  const described: Described = {
    directory: path,
    owner: owner ?? defaultOwner,
    name:
      name ??
      basename(path)
        .toLowerCase()
        .replace(/\.(tar(\.gz|\.bz2)?|tgz|tbz2?)$/, ''),
    type: undefined,
    metadata: {},
    warnings: [],
  };
  return orRefusal(described, () =>
    withScratchFolder(async (folder) => {
      const archive = await unpackArchive(createReadStream(path), join(folder, 'spool'), limits);
      return examine(described, archive, limits, () => Promise.resolve(path));
    }),
  );
}

async function orRefusal(described: Described, check: () => Promise<Candidate>): Promise<Found> {
  return check().catch((error: unknown) => refusal(described, failureOf(error), described.warnings));
}
