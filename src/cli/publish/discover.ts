/** Finds and checks what there is to publish, without touching the shed. */
import { createReadStream, createWriteStream, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { indexLooseFiles } from '../../formats/archive/loose-files.js';
import { packArchive } from '../../formats/archive/pack.js';
import { badPath, collisionFaults, pathProblem } from '../../formats/archive/paths.js';
import { type ReadableFiles, requireWithinLimits, unpackArchive } from '../../formats/archive/unpack.js';
import { guessType, inspectFiles } from '../../formats/inspect.js';
import type { Limits } from '../../formats/limits.js';
import { installableNameProblem, ownerNameProblem } from '../../formats/names.js';
import { SHED_YML } from '../../formats/shed-yml/config.js';
import { toSynopsis } from '../../formats/shed-yml/metadata.js';
import { type PackageOptions, readPackages, type SourcePackage } from '../../formats/shed-yml/packages.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import { withScratchFolder } from '../cleanup.js';
import { failureOf, hasCode } from '../failures.js';
import { type Candidate, type Outcome, refusal } from './candidate.js';
import { digestOfUpload } from './signing.js';

export type Found = Candidate | Outcome;
type Described = Omit<SourcePackage, 'files' | 'faults'> & { directory: string; owner: string };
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

async function fromDirectory(
  { files, faults, ...described }: Described & SourcePackage,
  limits: Limits,
): Promise<Candidate> {
  const paths = files.map((file) => file.path);
  const pathFaults = paths.flatMap((path) => {
    const problem = pathProblem(path);
    return problem === undefined ? [] : badPath(path, problem);
  });
  const all = [...faults, ...pathFaults, ...collisionFaults(paths)];
  if (all.length > 0) throw ShedError.of(all);
  if (files.length === 0) throw new ShedError('missing-include', 'There is no file to publish.');
  requireWithinLimits(
    files.length,
    files.reduce((sum, file) => sum + file.size, 0),
    limits,
  );

  return examine(described, await indexLooseFiles(files), limits, async (folder) => {
    const path = join(folder, 'archive.tar.gz');
    await pipeline(packArchive(files), createWriteStream(path));
    return path;
  });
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

async function examine(
  described: Described,
  { files, read }: ReadableFiles,
  limits: Limits,
  pack: Candidate['pack'],
): Promise<Candidate> {
  requireName('owner', described.owner, ownerNameProblem);
  requireName('name', described.name, installableNameProblem);
  const { contents, warnings, faults } = await inspectFiles(files, read, limits);
  if (faults.length > 0) throw ShedError.of(faults);
  const type = described.type ?? guessType(contents);
  const tool = contents.tools[0]?.summary;
  return {
    ...described,
    type,
    fallbackSynopsis:
      toSynopsis(tool ? `${tool.name} ${tool.description}` : (contents.dependencyDescription ?? '')) || described.name,
    references: contents.references,
    filesDigest: digestOfUpload(files, type),
    contentWarnings: warnings,
    pack,
  };
}

function requireName(field: string, value: string, problemOf: (value: string) => string | undefined): void {
  const problem = problemOf(value);
  if (problem === undefined) return;
  throw new ShedError(
    'invalid-request',
    `The ${field} "${value}" ${problem}. Set another in ${SHED_YML}, or with --${field}.`,
  );
}

async function orRefusal(described: Described, check: () => Promise<Candidate>): Promise<Found> {
  return check().catch((error: unknown) => refusal(described, failureOf(error), described.warnings));
}
