/** Reads an app's metadata and requirements from the files that AiiDAlab's registry reads. */
import { describeIssue } from '../errors/describe-issue.js';
import { withoutBlanks } from '../fields.js';
import type { SourceFiles } from '../galaxy/source-files.js';
import { storable, storableText } from '../text.js';
import { type App, AppEnvironment, AppMetadata } from './app.js';
import { parseSetupCfg, type Sections } from './setup-cfg.js';

export const APP_FOLDER = '.aiidalab';

/** The files of an archive from a git host are all in one folder, which AiiDAlab looks into. */
function rootOf(paths: readonly string[]): string {
  const folder = /^[^/]+\//.exec(paths[0] ?? '')?.[0] ?? '';
  return folder !== `${APP_FOLDER}/` && paths.every((path) => path.startsWith(folder)) ? folder : '';
}

/** Unless it is known to be an app, undefined where nothing says that it is one. */
export async function readApp(paths: readonly string[], files: SourceFiles, isApp: boolean): Promise<App | undefined> {
  const root = rootOf(paths);
  const textOf = async (name: string): Promise<{ path: string; text: string } | undefined> => {
    const path = paths.find((each) => each.toLowerCase() === (root + name).toLowerCase());
    return path === undefined ? undefined : { path, text: storableText((await files.text(path)).text) };
  };
  const hasFolder = paths.some((path) => path.startsWith(`${root}${APP_FOLDER}/`));
  const main = await textOf('setup.cfg');
  if (!isApp && !hasFolder && !/^\[aiidalab\]/im.test(main?.text ?? '')) return undefined;

  const described = hasFolder ? await textOf(`${APP_FOLDER}/setup.cfg`) : main;
  const options = main && parseSetupCfg(main).get('options');
  const requirements = options?.get('install_requires')?.value ?? (await textOf('requirements.txt'))?.text;
  const environment = { python_requirements: linesOf(requirements).filter((line) => !line.startsWith('#')) };
  const checked = AppEnvironment.safeParse(environment);
  if (!checked.success)
    files.findings.warn('invalid-app', { path: root || '.' }, 'The requirements are too long to be read.');
  return {
    metadata: described ? metadataOf(parseSetupCfg(described), described.path, files) : {},
    environment: checked.data ?? {},
  };
}

/** What does not fit its schema is left out, so that it cannot spoil the index for every client. */
function metadataOf(sections: Sections, path: string, { findings }: SourceFiles): AppMetadata {
  const [own, general] = [sections.get('aiidalab'), sections.get('metadata')];
  const value = (name: string, generalName = name): string | undefined =>
    (own?.get(name) ?? general?.get(generalName))?.value;
  const urls = linesOf(general?.get('project_urls')?.value).map((line) => line.split(/\s*=\s*(.*)/));
  const url = (label: string): string | undefined => urls.find(([name]) => name?.toLowerCase() === label)?.[1];
  const found = withoutBlanks({
    title: value('title', 'name'),
    description: value('description'),
    version: value('version'),
    authors: value('authors', 'author'),
    external_url: value('external_url', 'url'),
    documentation_url: own?.get('documentation_url')?.value ?? url('documentation'),
    logo: own?.get('logo')?.value ?? url('logo'),
    state: own?.get('state')?.value.toLowerCase() ?? stateOf(general?.get('classifiers')?.value ?? ''),
    categories: linesOf(own?.get('categories')?.value),
    citations: jsonOf(value('citations')),
  });
  const faulty = AppMetadata.safeParse(found, { error: describeIssue }).error?.issues.map(
    ({ path: [field], message }) => [String(field), message] as const,
  );
  const problems = new Map(faulty);
  for (const [field, message] of problems) {
    findings.warn('invalid-app', { path, line: own?.get(field)?.line }, `${field} is left out: ${message}.`);
  }
  return AppMetadata.parse(Object.fromEntries(Object.entries(found).filter(([field]) => !problems.has(field))));
}

function stateOf(classifiers: string): string {
  const status = Math.max(
    ...Array.from(classifiers.matchAll(/Development Status :: ([1-5])/g), ([, digit]) => Number(digit)),
  );
  return status === 5 ? 'stable' : status >= 2 ? 'development' : 'registered';
}

function linesOf(text = ''): string[] {
  return text.split(/[\r\n]+/).flatMap((line) => line.trim() || []);
}

function jsonOf(text: string | undefined): unknown {
  try {
    return text && storable(JSON.parse(text));
  } catch {
    return text;
  }
}
