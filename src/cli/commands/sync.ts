import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { ShedError } from '../../formats/errors/shed-error.js';
import { folderOf, GALAXY_PATHS, type HostedRevision, labelOf } from '../../formats/toolbox/toolbox.js';
import { each, localPath } from '../arguments.js';
import { failureOf, report } from '../failures.js';
import {
  addFetchOptions,
  addTrustOptions,
  LOG_KEY_OPTION,
  SOURCES,
  TOOL_OPTION,
  trustOf,
  type TrustOptions,
} from '../options.js';
import { count, examples, oneLine, type Output } from '../output.js';
import { type Session, withSession } from '../session.js';
import type { FetchOptions } from '../sync/sheds.js';
import type { SyncOutcome } from '../sync/sync.js';
import { noteLeftovers } from './lock.js';

interface SyncOptions extends FetchOptions, TrustOptions {
  dest: string;
  tool?: string[];
  dryRun?: boolean;
  check?: boolean;
  keep?: boolean;
  yes?: boolean;
  rehash?: boolean;
  allowMissing?: boolean;
}

export function addSyncCommand(program: Command): void {
  const command = program
    .command('sync')
    .description("make a directory hold exactly a Galaxy's toolbox, from Galaxy Sheds and Tool Sheds")
    .argument('[sources...]', SOURCES, each(localPath))
    .requiredOption('--dest <directory>', "where the tools, Galaxy's files and shed.lock go", localPath)
    .option(...TOOL_OPTION)
    .option('--dry-run', 'show what would be added and removed')
    .addOption(
      new Option('--check', 'read every file, and exit with 1 if the directory differs from the sources').conflicts(
        'dryRun',
      ),
    )
    .option('--keep', 'only add: keep what the directory has')
    .option('-y, --yes', 'remove what the sources no longer name, without asking')
    .option('--rehash', 'read every installed file, in place of trusting its size and time')
    .option('--allow-missing', 'go on without what was not found')
    .option('--no-test-data', 'leave out the test-data folders')
    .option('--offline', 'use only the cache');
  addTrustOptions(addFetchOptions(command))
    .option(...LOG_KEY_OPTION)
    .addHelpText(
      'after',
      examples(
        'shed sync examples/suite_sequences --dest toolbox',
        'shed sync lists/*.yml.lock analysis.ga --url https://toolshed.example.org --dest /srv/toolbox',
        'shed sync /srv/toolbox/shed.lock --dest copy --offline',
      ),
    )
    .action(withSession(run));
}

async function run(session: Session, given: string[], options: SyncOptions): Promise<void> {
  const { output } = session;
  const { dest, tool = [], keep, check = false, dryRun = false } = options;
  const [{ readSources }, { Findings }, { withSheds }, { sync }, { warningsAbout }] = await Promise.all([
    import('../lock/sources.js'),
    import('../sync/findings.js'),
    import('../sync/sheds.js'),
    import('../sync/sync.js'),
    import('../sync/wishes.js'),
  ]);
  const sources = await readSources(given, tool);
  const findings = new Findings(options.allowMissing);
  findings.warn(warningsAbout(sources));
  const consent = (revisions: readonly HostedRevision[]): Promise<void> => askConsent(output, revisions, options);
  const request = { sources, dest, keep, rehash: check || options.rehash, preview: check || dryRun, consent };
  const outcome = await withSheds(session, { ...options, policy: trustOf(options) }, (sheds) =>
    sync(request, sheds, findings),
  );

  const { warnings, builtIn, missing } = findings;
  noteLeftovers(output, { warnings, builtIn, missing });
  const { revisions, added, removed, changed, files, strays } = outcome;
  const differs = [added, removed, changed, files, strays].some(({ length }) => length > 0);
  const galaxy = {
    ...Object.fromEntries(Object.entries(GALAXY_PATHS).map(([setting, path]) => [setting, resolve(dest, path)])),
    ...(outcome.hasYamlTools && { enable_beta_tool_formats: true }),
  };
  const lists = Object.entries({ revisions, added, removed, changed }).map(
    ([name, list]) => [name, list.map(rowOf)] as const,
  );
  output.result({ dest, ...Object.fromEntries(lists), files, strays, differs, galaxy, missing, builtIn, warnings }, [
    ...describe(outcome, dest, request.preview),
    ...(request.preview ? [] : galaxyLines(galaxy)),
  ]);
  if (!check || !differs) return;
  const hint = [
    changed.length > 0 ? ' Mending its files may take --rehash.' : '',
    strays.length > 0 ? ' Delete the stray files yourself.' : '',
  ].join('');
  report(output, failureOf(new ShedError('out-of-sync', `${dest} differs from the sources.${hint}`)));
  process.exitCode = 1;
}

/** Asks before any revision is removed, because old Galaxy histories need old tools. */
async function askConsent(
  output: Output,
  revisions: readonly HostedRevision[],
  { dest, yes }: SyncOptions,
): Promise<void> {
  if (yes) return;
  for (const revision of revisions) output.note(`to remove: ${nameOf(revision)}`);
  const question = `Remove ${count(revisions.length, 'revision')}? Histories that used them can then not be run again. [y/N]`;
  if (process.stdin.isTTY && (await (await import('../prompt.js')).confirm(question))) return;
  throw new ShedError(
    'consent-required',
    `The sources no longer name ${count(revisions.length, 'revision')}, so ${dest} is as it was.`,
  );
}

function describe(
  { revisions, added, removed, changed, files, strays }: SyncOutcome,
  dest: string,
  isPreview: boolean,
): string[] {
  const [adds, changes, removes] = isPreview ? ['to add', 'to change', 'to remove'] : ['added', 'changed', 'removed'];
  const groups = [
    [adds, added],
    [changes, changed],
    [removes, removed],
  ] as const;
  const tally = groups.flatMap(([verb, list]) => (list.length > 0 ? `${list.length} ${verb}` : []));
  const rows = [
    ...groups.flatMap(([verb, list]) => list.map((revision) => `${verb.padEnd(9)}  ${nameOf(revision)}`)),
    ...(tally.length === 0 ? files.map((path) => `${changes.padEnd(9)}  ${path}`) : []),
    ...(isPreview ? strays.map((path) => `${'stray'.padEnd(9)}  ${path}`) : []),
  ];
  const summary =
    tally.join(', ') || (files.length > 0 ? `${count(files.length, 'file')} ${changes}` : 'nothing to do');
  return [...rows, `${count(revisions.length, 'revision')} ${isPreview ? 'for' : 'in'} ${dest}: ${summary}.`].map(
    oneLine,
  );
}

function galaxyLines(galaxy: Record<string, string | boolean>): string[] {
  const quoted = (path: string): string => (/^[\w./-]+$/.test(path) ? path : JSON.stringify(path));
  return [
    '',
    '# For galaxy.yml. If Galaxy has installed shed tools itself, these lines would hide them: see docs/galaxy-admins/sync.md.',
    'galaxy:',
    ...Object.entries(galaxy).map(([setting, path]) => `  ${setting}: ${quoted(String(path))}`),
  ];
}

function nameOf(revision: HostedRevision): string {
  return `${labelOf(revision)}  ${revision.host}`;
}

function rowOf(revision: HostedRevision): HostedRevision & { path: string } {
  const { host, owner, name, changeset } = revision;
  return { host, owner, name, changeset, path: folderOf(revision) };
}
