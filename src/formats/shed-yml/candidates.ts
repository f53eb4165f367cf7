/** A package passes these checks before it is uploaded, by `shed publish` and by a source alike. */
import { createWriteStream, statSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { advising, LEAVING_OUT } from '../archive/advice.js';
import { indexLooseFiles } from '../archive/loose-files.js';
import { requireWithinLimits, uploadTooLarge } from '../archive/over-limit.js';
import { packArchive } from '../archive/pack.js';
import { badPath, collisionFaults, pathProblem } from '../archive/paths.js';
import type { ReadableFiles } from '../archive/unpack.js';
import { licenseOfWorkflows, synopsisOfWorkflows } from '../dockstore/describe-workflows.js';
import { isDockstoreYml } from '../dockstore/dockstore-yml.js';
import { type Fault, ShedError, type Warning } from '../errors/shed-error.js';
import { withoutUndefined } from '../fields.js';
import type { RepositoryReference } from '../galaxy/contents.js';
import { toolsOfOthers, type WorkflowNeed } from '../galaxy/workflow-needs.js';
import { guessType, inspectFiles } from '../inspect/inspect.js';
import { type Outline, outlineOf } from '../inspect/outline.js';
import type { Limits } from '../limits.js';
import {
  anyInstallableNameProblem,
  anyOwnerNameProblem,
  formatName,
  type InstallableName,
  type InstallableType,
  newNameProblem,
} from '../names.js';
import { digestOfUpload } from '../suite-manifest.js';
import { SHED_YML } from './config.js';
import { type Metadata, metadataOfApp, toSynopsis } from './metadata.js';
import type { SourcePackage } from './packages.js';

export type Described = Omit<SourcePackage, 'files' | 'faults'> & { directory: string; owner: string };

/** A candidate is a package that has passed every check that needs no other package. */
export interface Candidate extends InstallableName, Pick<SourcePackage, 'membersAt'> {
  directory: string;
  type: InstallableType;
  metadata: Metadata;
  /** A new installable gets this synopsis if the metadata has none. */
  fallbackSynopsis: string;
  /** The flag is false for an app whose files give it no title. */
  isDescribed: boolean;
  references: RepositoryReference[];
  /** These tools of other installables are named by its workflows. */
  workflowTools: (WorkflowNeed & InstallableName)[];
  filesDigest: string;
  outline: Outline;
  /** These warnings come from reading .shed.yml. */
  warnings: Warning[];
  /** These warnings come from reading the files, which the shed does again. */
  contentWarnings: Warning[];
  /** Returns the path of the package's archive, which may be written into `folder`. */
  pack: (folder: string) => Promise<string>;
}

const NAME_ADVICE = `Set another in ${SHED_YML} or, if the directory is one package, with --name. A template can use the filter \`replace\`.`;

export function fromDirectory(found: Described & SourcePackage, limits: Limits): Promise<Candidate> {
  return advising(formOf(found.files), checkDirectory(found, limits));
}

async function checkDirectory(
  { files, faults, ...described }: Described & SourcePackage,
  limits: Limits,
): Promise<Candidate> {
  const paths = files.map((file) => file.path);
  const pathFaults = paths.flatMap((path) => {
    const problem = pathProblem(path);
    return problem === undefined ? [] : badPath(path, problem);
  });
  const all = [...faults, ...pathFaults, ...collisionFaults(paths)];
  if (all.length > 0)
    throw ShedError.of(
      all,
      all.every(isDeadLink) ? `Mend or delete each link that is named, or ${LEAVING_OUT[formOf(files)]}.` : undefined,
    );
  if (files.length === 0) throw nothingToPublish(described);
  requireName('name', described.name, NAME_ADVICE);
  requireWithinLimits(
    files,
    files.reduce((sum, file) => sum + file.size, 0),
    limits,
  );

  async function pack(folder: string): Promise<string> {
    const path = join(folder, 'archive.tar.gz');
    await pipeline(packArchive(files), createWriteStream(path));
    if (statSync(path).size > limits.uploadBytes) throw uploadTooLarge(limits, files);
    return path;
  }
  return examine(described, await indexLooseFiles(files), limits, (folder) => advising(formOf(files), pack(folder)));
}

function formOf(files: SourcePackage['files']): 'workflows' | 'directory' {
  return files.some(({ path }) => isDockstoreYml(path)) ? 'workflows' : 'directory';
}

function isDeadLink({ code, path }: Fault): boolean {
  return code === 'missing-include' && path !== SHED_YML;
}

function nothingToPublish({ type, name }: Described): ShedError {
  const file = type === 'suite' ? 'repository_dependencies.xml' : type === 'package' ? 'tool_dependencies.xml' : '';
  if (file === '') {
    const advice = `Add files, or change \`include\` and \`exclude\` in ${SHED_YML}. Dot files are left out.`;
    return new ShedError('missing-include', 'There is no file to publish.', [], advice);
  }
  const detail = `${name} is a ${type ?? ''}, by its name or its \`type\`, so only ${file} is published, and there is none.`;
  return new ShedError('missing-include', detail, [], `Add that file, or set \`type: unrestricted\` in ${SHED_YML}.`);
}

export async function examine(
  described: Described,
  { files, read }: ReadableFiles,
  limits: Limits,
  pack: Candidate['pack'],
): Promise<Candidate> {
  requireName('owner', described.owner, `Set another in ${SHED_YML}, or with --owner.`);
  requireName('name', described.name, 'Give another with --name.');
  if (described.type === 'external') {
    const detail = `${SHED_YML}: The type "external" is for software that is hosted elsewhere, and takes no files.`;
    throw new ShedError('wrong-type', detail, [], 'Remove `type`, so that the files decide it.');
  }
  const { contents, warnings, faults } = await inspectFiles(files, read, limits, described.type);
  if (faults.length > 0) throw ShedError.of(faults);
  const type = described.type ?? guessType(contents);
  const tool = contents.tools[0]?.summary;
  const { app } = contents.declarations;
  const workflows = type === 'workflow' ? contents.declarations.workflows : [];
  const otherSynopsis = contents.dependencyDescription ?? synopsisOfWorkflows(workflows);
  return {
    ...described,
    type,
    metadata: {
      ...(app && metadataOfApp(app.metadata)),
      ...licenseOfWorkflows(workflows),
      ...withoutUndefined(described.metadata),
    },
    fallbackSynopsis: toSynopsis(tool ? `${tool.name} ${tool.description}` : otherSynopsis) || described.name,
    isDescribed: !app || !!app.metadata.title,
    references: contents.references,
    workflowTools: toolsOfOthers(described, contents.workflowNeeds ?? []),
    filesDigest: digestOfUpload(files, type),
    outline: outlineOf(files, contents),
    contentWarnings: warnings,
    pack,
  };
}

/** Only the shed knows whether an imported name exists. One that cannot is told the rule for new names. */
function requireName(field: 'owner' | 'name', value: string, advice: string): void {
  const problem =
    (field === 'owner' ? anyOwnerNameProblem(value) : anyInstallableNameProblem(value)) && newNameProblem(field, value);
  if (problem !== undefined) throw new ShedError('invalid-request', `The ${field} "${value}" ${problem}.`, [], advice);
}

type Ordered = Pick<Candidate, 'owner' | 'name' | 'references' | 'workflowTools'>;

/** Returns `owner/name` of each member and dependency, and of each installable whose tools a workflow uses. */
export function namedBy({ references, workflowTools }: Ordered): string[] {
  return [...references, ...workflowTools].map(({ owner, name }) => formatName({ owner, name }));
}

/** Puts each candidate after those that it names. Where they form a circle, one has to go first. */
export function inDependencyOrder<Item extends Ordered>(candidates: readonly Item[]): Item[] {
  const unvisited = new Map(candidates.map((candidate) => [formatName(candidate), candidate]));
  const visit = (label: string): Item[] => {
    const candidate = unvisited.get(label);
    unvisited.delete(label);
    return candidate ? [...namedBy(candidate).flatMap(visit), candidate] : [];
  };
  return [...unvisited.keys()].flatMap(visit);
}
