/** A package passes these checks before it is uploaded, by `shed publish` and by a source alike. */
import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { indexLooseFiles } from '../archive/loose-files.js';
import { packArchive } from '../archive/pack.js';
import { badPath, collisionFaults, pathProblem } from '../archive/paths.js';
import { type ReadableFiles, requireWithinLimits } from '../archive/unpack.js';
import { ShedError, type Warning } from '../errors/shed-error.js';
import { withoutUndefined } from '../fields.js';
import type { RepositoryReference } from '../galaxy/contents.js';
import { guessType, inspectFiles } from '../inspect/inspect.js';
import { type Outline, outlineOf } from '../inspect/outline.js';
import type { Limits } from '../limits.js';
import {
  formatName,
  type InstallableName,
  installableNameProblem,
  type InstallableType,
  ownerNameProblem,
} from '../names.js';
import { digestOfUpload } from '../suite-manifest.js';
import { SHED_YML } from './config.js';
import { type Metadata, metadataOfApp, toSynopsis } from './metadata.js';
import type { SourcePackage } from './packages.js';

export type Described = Omit<SourcePackage, 'files' | 'faults'> & { directory: string; owner: string };

/** A candidate is a package that has passed every check that needs no other package. */
export interface Candidate extends InstallableName {
  directory: string;
  type: InstallableType;
  metadata: Metadata;
  /** A new installable gets this synopsis if the metadata has none. */
  fallbackSynopsis: string;
  /** The flag is false for an app whose files give it no title. */
  isDescribed: boolean;
  references: RepositoryReference[];
  filesDigest: string;
  outline: Outline;
  /** These warnings come from reading .shed.yml. */
  warnings: Warning[];
  /** These warnings come from reading the files, which the shed does again. */
  contentWarnings: Warning[];
  /** Returns the path of the package's archive, which may be written into `folder`. */
  pack: (folder: string) => Promise<string>;
}

export async function fromDirectory(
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

export async function examine(
  described: Described,
  { files, read }: ReadableFiles,
  limits: Limits,
  pack: Candidate['pack'],
): Promise<Candidate> {
  requireName('owner', described.owner, ownerNameProblem);
  requireName('name', described.name, installableNameProblem);
  const { contents, warnings, faults } = await inspectFiles(files, read, limits, described.type);
  if (faults.length > 0) throw ShedError.of(faults);
  const type = described.type ?? guessType(contents);
  const tool = contents.tools[0]?.summary;
  const { app } = contents.declarations;
  return {
    ...described,
    type,
    metadata: { ...(app && metadataOfApp(app.metadata)), ...withoutUndefined(described.metadata) },
    fallbackSynopsis:
      toSynopsis(tool ? `${tool.name} ${tool.description}` : (contents.dependencyDescription ?? '')) || described.name,
    isDescribed: !app || !!app.metadata.title,
    references: contents.references,
    filesDigest: digestOfUpload(files, type),
    outline: outlineOf(files, contents),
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

/** Puts each candidate after those that it names. Where they form a circle, one has to go first. */
export function inDependencyOrder<Item extends Pick<Candidate, 'owner' | 'name' | 'references'>>(
  candidates: readonly Item[],
): Item[] {
  const unvisited = new Map(candidates.map((candidate) => [formatName(candidate), candidate]));
  const visit = (label: string): Item[] => {
    const candidate = unvisited.get(label);
    unvisited.delete(label);
    return candidate ? [...candidate.references.map(formatName).flatMap(visit), candidate] : [];
  };
  return [...unvisited.keys()].flatMap(visit);
}
