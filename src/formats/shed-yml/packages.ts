/** A directory becomes the packages that its `.shed.yml` describes, with the same files as Planemo would pack. */
import { readFileSync, realpathSync } from 'node:fs';
import { basename, join } from 'node:path';
import { indexLooseFiles } from '../archive/loose-files.js';
import { fileInMemory } from '../archive/pack.js';
import { ShedError, type Warning } from '../errors/shed-error.js';
import { suiteXml } from '../galaxy/dependency-xml.js';
import { inspectFiles } from '../inspect/inspect.js';
import type { Limits } from '../limits.js';
import { INSTALLABLE_TYPES, type InstallableType } from '../names.js';
import { parseShedYml, type RepositoryConfig, SHED_YML, type ShedConfig, shedYmlFault } from './config.js';
import { hasShedYml, MISNAMED, nestedFolders } from './directories.js';
import { targetOf } from './glob.js';
import { type Metadata, metadataOf } from './metadata.js';
import { selectFiles, type Selection, type SelectionRules } from './select.js';
import { renderTemplate } from './template.js';
import { nearMissWarnings, offerDockstoreYml, readWorkflowPackage } from './workflow-package.js';

export interface SourcePackage extends Selection {
  /** The owner is undefined if neither the file nor the options name one. */
  owner: string | undefined;
  name: string;
  /** The type is undefined if the files decide it. */
  type: InstallableType | undefined;
  metadata: Metadata;
  /** A suite that .shed.yml declares has its members named here, and not in its generated file. */
  membersAt?: { path: string; line?: number };
}

export interface PackageOptions {
  /** The owner and the name override those in the file. */
  owner?: string;
  name?: string;
  /** A package that names no owner gets this one. */
  defaultOwner?: string;
  /** The type overrides the one that the file declares. */
  type?: InstallableType;
  /** In someone else's directory, patterns may reach only this many levels up. */
  depth?: number;
  limits: Limits;
}

type Repository = RepositoryConfig & SelectionRules & { name: string };

export const SUITE_FILE = 'repository_dependencies.xml';
const SOLE_FILES: Partial<Record<InstallableType, string>> = { suite: SUITE_FILE, package: 'tool_dependencies.xml' };
const TYPES = new Map<string, InstallableType | undefined>([
  ['unrestricted', undefined],
  ['repository_suite_definition', 'suite'],
  ['tool_dependency_definition', 'package'],
  ...INSTALLABLE_TYPES.map((type) => [type, type] as const),
]);

/** Throws if `.shed.yml` is unreadable or misnamed, or `name` meets several packages. Other faults are a package's. */
export async function readPackages(path: string, options: PackageOptions): Promise<SourcePackage[]> {
  const directory = realpathSync(path);
  if (!hasShedYml(directory) && options.type !== 'app') {
    const workflows = await readWorkflowPackage(directory, options, () => nestedFolders(directory, options));
    if (workflows) return [{ ...workflows, owner: ownerOf({}, options), type: options.type, metadata: {} }];
  }
  const { config, warnings } = parseShedYml(readShedYml(directory, options.limits));
  if (!targetOf(join(directory, SHED_YML)) && targetOf(join(directory, MISNAMED))) {
    const message = `${MISNAMED} is not read. Rename it to ${SHED_YML}.`;
    if (options.name === undefined) throw invalid(message);
    warnings.push({ code: 'odd-shed-yml', path: MISNAMED, message });
  }
  const name = config.name ?? options.name ?? basename(directory);
  const packages = await packagesOf(
    directory,
    { ...config, name, type: options.type ?? config.type, depth: options.depth },
    options,
  ).catch((error: unknown): SourcePackage[] => {
    if (!(error instanceof ShedError)) throw error;
    const whole = { owner: ownerOf(config, options), name: name.toLowerCase(), type: undefined, metadata: {} };
    return [{ ...whole, files: [], warnings: [], faults: [...error.faults] }];
  });
  if (options.name !== undefined && packages.length > 1) {
    throw new ShedError('usage', `--name cannot name the ${packages.length} packages of ${path}.`);
  }
  if (options.type !== 'app') offerDockstoreYml(directory, packages);
  packages[0]?.warnings.unshift(...warnings, ...nearMissWarnings(directory));
  return packages.map((found) => ({ ...found, name: options.name ?? found.name }));
}

async function packagesOf(
  directory: string,
  config: ShedConfig & Repository,
  options: PackageOptions,
): Promise<SourcePackage[]> {
  const declaredType = typeOf(config.type, config.name);
  const only = declaredType && SOLE_FILES[declaredType];
  const packages = (await repositoriesOf(directory, config, options.limits)).map((repository): SourcePackage => {
    const { files, warnings, faults } = selectFiles(directory, { ...repository, only });
    return {
      owner: ownerOf(repository, options),
      name: repository.name.toLowerCase(),
      type: typeOf(repository.type, repository.name),
      metadata: metadataOf(repository, warnings),
      files,
      warnings,
      faults,
    };
  });
  return config.suite ? [...packages, suiteOf(config, config.suite, ownerOf(config, options), packages)] : packages;
}

function ownerOf(repository: RepositoryConfig, options: PackageOptions): string | undefined {
  return (options.owner ?? repository.owner ?? options.defaultOwner)?.toLowerCase();
}

function readShedYml(directory: string, limits: Limits): Buffer {
  const file = join(directory, SHED_YML);
  const stats = targetOf(file);
  if (!stats) return Buffer.alloc(0);
  if (!stats.isFile() || stats.size > limits.parsedFileBytes) throw invalid('It is too large, or is not a file.');
  return readFileSync(file);
}

async function repositoriesOf(
  directory: string,
  config: ShedConfig & Repository,
  limits: Limits,
): Promise<Repository[]> {
  const listed = Object.entries(config.repositories ?? {});
  if (config.auto_tool_repositories) {
    if (listed.length > 0) throw invalid('Use either `repositories` or `auto_tool_repositories`.');
    return repositoryPerTool(directory, config, config.auto_tool_repositories, limits);
  }
  if (listed.length > 0 || config.suite) return listed.map(([name, own]) => ({ ...config, ...own, name }));
  return [config];
}

/** Makes a repository for each tool, with all files but the other tools. */
async function repositoryPerTool(
  directory: string,
  config: ShedConfig & Repository,
  templates: NonNullable<ShedConfig['auto_tool_repositories']>,
  limits: Limits,
): Promise<Repository[]> {
  const { files, read } = await indexLooseFiles(
    selectFiles(directory, { ignore: config.ignore, exclude: config.exclude, depth: config.depth }).files,
  );
  const { contents, faults } = await inspectFiles(files, read, limits);
  // A tool that cannot be read has no name, and would end up in every other tool's package.
  if (faults.length > 0) throw ShedError.of(faults);
  if (contents.tools.length === 0) throw invalid('`auto_tool_repositories` found no tool.');

  const paths = contents.tools.map((tool) => tool.summary.path);
  return contents.tools.map(({ summary }) => {
    const variables = new Map([
      ['tool_id', summary.id.toLowerCase()],
      ['tool_name', summary.name],
      ['description', summary.description],
    ]);
    const render = (template?: string): string | undefined => template && renderTemplate(template, variables).trim();
    return {
      ...config,
      name: render(templates.name_template) ?? '',
      description: render(templates.description_template) ?? config.description,
      long_description: render(templates.long_description_template) ?? config.long_description,
      without: paths.filter((path) => path !== summary.path),
    };
  });
}

function suiteOf(
  config: ShedConfig,
  suite: NonNullable<ShedConfig['suite']>,
  owner: string | undefined,
  packages: readonly SourcePackage[],
): SourcePackage {
  const members = [
    ...packages.map((member) => ({ owner: member.owner ?? '', name: member.name })),
    ...(suite.include_repositories ?? []),
  ];
  const warnings: Warning[] = [];
  const sources = '`auto_tool_repositories`, `repositories` or `suite.include_repositories`';
  return {
    owner,
    name: suite.name.toLowerCase(),
    type: 'suite',
    membersAt: { path: SHED_YML, line: config.lines?.suite },
    metadata: metadataOf(
      {
        ...config,
        description: suite.description,
        long_description: suite.long_description ?? config.long_description,
      },
      warnings,
    ),
    files: [fileInMemory(SUITE_FILE, suiteXml(suite.description ?? '', members))],
    warnings,
    faults: members.length === 0 ? [shedYmlFault(`The suite has no members: there is no ${sources}.`)] : [],
  };
}

function typeOf(declared: string | undefined, name: string): InstallableType | undefined {
  if (declared === undefined) return (['suite', 'package'] as const).find((type) => name.startsWith(`${type}_`));
  if (!TYPES.has(declared.toLowerCase()))
    throw invalid(`The type "${declared}" is none of ${[...TYPES.keys()].join(', ')}.`);
  return TYPES.get(declared.toLowerCase());
}

function invalid(message: string): ShedError {
  return ShedError.of([shedYmlFault(message)]);
}
