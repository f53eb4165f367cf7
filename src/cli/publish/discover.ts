/** Finds and checks what there is to publish, without touching the shed. */
import { createReadStream, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { advising } from '../../formats/archive/advice.js';
import { unpackArchive } from '../../formats/archive/unpack.js';
import { type Candidate, type Described, examine, fromDirectory } from '../../formats/shed-yml/candidates.js';
import { type PackageOptions, readPackages } from '../../formats/shed-yml/packages.js';
import { withScratchFolder } from '../cleanup.js';
import { failureOf, hasCode } from '../failures.js';
import { labelOf, type Outcome, refusal } from './candidate.js';

export type Found = Candidate | Outcome;
export type Options = PackageOptions & { defaultOwner: string };

/** Only the packages whose `owner/name` is wanted are read. */
export async function discover(
  source: string,
  options: Options,
  isWanted: (label: string) => boolean,
): Promise<Found[]> {
  try {
    if (statSync(source).isFile()) return [await fromTarball(source, options)];
    const found: Found[] = [];
    for (const read of await readPackages(source, options)) {
      const described = { ...read, directory: source, owner: read.owner ?? options.defaultOwner };
      if (isWanted(labelOf(described)))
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
    name: name ?? nameOfTarball(path),
    type: undefined,
    metadata: {},
    warnings: [],
  };
  async function check(folder: string): Promise<Candidate> {
    const archive = await unpackArchive(createReadStream(path), join(folder, 'spool'), limits);
    return examine(described, archive, limits, () => Promise.resolve(path));
  }
  return orRefusal(described, () => advising('tarball', withScratchFolder(check)));
}

/** Drops the extension, and a version with a dot or a plus. A bare number stays, because `mapper-2` is a valid name. */
function nameOfTarball(path: string): string {
  return basename(path)
    .toLowerCase()
    .replace(/(\.tar)?\.(tar|gz|bz2|xz|tgz|tbz2?|txz)$/, '')
    .replace(/([-_.]v?\d+[.+]|\.v?\d).*$/, '');
}

async function orRefusal(described: Described, check: () => Promise<Candidate>): Promise<Found> {
  return check().catch((error: unknown) => refusal(described, failureOf(error), described.warnings));
}
