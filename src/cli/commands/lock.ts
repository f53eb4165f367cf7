import { chmodSync, lstatSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { PinReport } from '../../discovery/locks/locks.schemas.js';
import { describeFinding, type Finding, ShedError } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import { PIN_STATES, type PinState } from '../../formats/pin-states.js';
import { commaList, each, localPath } from '../arguments.js';
import { type Failure, failureFor, report } from '../failures.js';
import type { LockFormat, Locking } from '../lock/lock.js';
import { addFetchOptions, LOG_KEY_OPTION, SOURCES, TOOL_OPTION } from '../options.js';
import { type Cell, count, examples, listing, oneLine, type Output, table } from '../output.js';
import { type Session, withSession } from '../session.js';
import { reasonsOf, targetOf } from '../standing.js';
import type { FetchOptions } from '../sync/sheds.js';

interface LockOptions extends FetchOptions {
  tool?: string[];
  format?: LockFormat;
  output?: string;
  allowMissing?: boolean;
  update?: boolean;
}

const DEFAULT_FILES = { shed: 'shed.lock', toolbox: 'shed.lock', ephemeris: 'tools.yml.lock' };
/** Anyone may report a tool as broken, so `any` leaves out the states by which a stranger could fail a CI job. */
const ONLY_BY_NAME: readonly PinState[] = ['broken', 'affected'];

export function addLockCommands(program: Command): void {
  const lockCommand = program
    .command('lock')
    .description('find the exact revisions that workflows, tool lists, suites or tools need')
    .argument('[sources...]', SOURCES, each(localPath))
    .option(...TOOL_OPTION)
    .addOption(
      new Option('--format <format>', 'by default, by the name of the output').choices(Object.keys(DEFAULT_FILES)),
    )
    .option('-o, --output <file>', 'or - for standard output (default: shed.lock, or tools.yml.lock)', localPath)
    .option('--allow-missing', 'write the lock without what was not found')
    .addOption(
      new Option('--update', 'bring tool lists and locks up to date, in place (default: shed.lock)').conflicts([
        'tool',
        'format',
      ]),
    );
  addFetchOptions(lockCommand)
    .option(...LOG_KEY_OPTION)
    .addHelpText(
      'after',
      examples(
        'shed lock analysis.ga',
        'shed lock analysis.ga -o tools.yml',
        'shed lock lab/variant_calling@1.2 --format toolbox',
        'shed lock --update lists/*.yml.lock --url https://toolshed.example.org',
        'shed lock --tool gc_content@1.0.0+galaxy0',
      ),
    )
    .action(withSession(lock));
  const outdatedCommand = program
    .command('outdated')
    .description('tell which pins are outdated, withdrawn, broken, deprecated or replaced')
    .argument('[sources...]', `${SOURCES} (default: shed.lock)`, each(localPath))
    .option('--fail-on <states>', `exit with 1 if a pin is ${PIN_STATES.join(', ')}, or any`, states);
  addFetchOptions(outdatedCommand)
    .addHelpText('after', examples('shed outdated', 'shed outdated *.yml.lock --fail-on quarantined,blocked,yanked'))
    .action(withSession(outdated));
}

async function lock(session: Session, sources: string[], options: LockOptions): Promise<void> {
  if (options.update) return update(session, sources.length > 0 ? sources : [DEFAULT_FILES.shed], options);
  const { output } = session;
  const { tool: tools = [], allowMissing = false } = options;
  const { readReplaced, readSources } = await import('../lock/sources.js');
  const files = await readSources(sources, tools);
  const format = options.format ?? (/\.ya?ml(\.lock)?$/i.test(options.output ?? '') ? 'ephemeris' : 'shed');
  const file = options.output ?? DEFAULT_FILES[format];
  if (file === '-' && output.json) throw new ShedError('usage', 'The lock and --json cannot share standard output.');

  const locking = await (
    await import('../lock/lock.js')
  ).lock(session, files, format, options, await readReplaced(file));
  const { found, revisions, missing, builtIn, warnings } = locking;
  noteLeftovers(output, { warnings, builtIn, missing });
  const isWritten = found > 0 && (allowMissing || missing.length === 0);
  if (isWritten) write(file, locking.text());
  const rows = revisions.map((revision) => ['locked', formatName(revision), revision.changeset]);
  output.result(
    { file: isWritten ? file : null, format: locking.format, revisions, missing, builtIn, warnings },
    isWritten && file !== '-' ? [...table(rows), oneLine(`Wrote ${file}.`)] : [],
  );
  if (isWritten) return;
  report(output, whyNoLock(locking));
  process.exitCode = 1;
}

/** Advises only what would lead to a lock. */
function whyNoLock({ found, missing, warnings }: Locking): Failure {
  const why =
    missing.length > 0 ? `${missing.length} of ${missing.length + found} cannot be locked` : 'Nothing needs a shed';
  const advice = [
    missing.length > 0 ? 'Correct, publish or import what is missing.' : 'Galaxy needs no lock for these sources.',
    warnings.some(({ code }) => code === 'other-shed') &&
      '--format toolbox takes each entry from the shed that it names.',
    found > 0 && '--allow-missing writes the lock without the missing.',
  ];
  const message = `${why}, so no lock was written.`;
  return { ...failureFor({ code: 'lock-incomplete', message }), advice: advice.filter(Boolean).join(' ') };
}

async function update(session: Session, sources: string[], options: LockOptions): Promise<void> {
  const { client, output } = session;
  if (options.output !== undefined && (sources.length > 1 || (options.output === '-' && output.json))) {
    throw new ShedError(
      'usage',
      'With --update, --output takes one source, and cannot share standard output with --json.',
    );
  }
  const [{ readSources }, { requireUpdatable, updatesOf }, { Findings }, { withSheds }] = await Promise.all([
    import('../lock/sources.js'),
    import('../lock/update.js'),
    import('../sync/findings.js'),
    import('../sync/sheds.js'),
  ]);
  const files = await readSources(sources, []);
  requireUpdatable(sources, files);
  const findings = new Findings(options.allowMissing);
  const updates = await withSheds(session, options, (sheds) => updatesOf(files, client, sheds, findings));
  findings.requireNoFailure('No file was changed.');
  const changed = updates.filter(({ file, content }) => content && !content.equals(readFileSync(file)));
  for (const { file, content = readFileSync(file) } of options.output === undefined ? changed : updates)
    write(options.output ?? file, content);

  const { warnings, missing } = findings;
  noteLeftovers(output, { warnings, builtIn: [], missing });
  const added = updates.flatMap(({ file, added }) => added.map((revision) => ({ file, ...revision })));
  const written = options.output === undefined ? changed.map(({ file }) => file) : [options.output];
  const summary =
    written.length > 0
      ? `Wrote ${written.join(', ')}.`
      : missing.length > 0
        ? 'No file was changed.'
        : 'Everything is up to date.';
  const lines = [...table(added.map((each) => ['added', formatName(each), each.file])), oneLine(summary)];
  output.result({ files: written, added, missing, warnings }, options.output === '-' ? [] : lines);
}

export function noteLeftovers(
  output: Output,
  { warnings, builtIn, missing }: Record<'warnings' | 'missing', Finding<string>[]> & { builtIn: string[] },
): void {
  output.warn(warnings);
  if (builtIn.length > 0) output.note(`Left to Galaxy, since they name no shed: ${builtIn.join(', ')}.`);
  for (const problem of missing) output.note(`missing: ${describeFinding(problem)} [${problem.code}]`);
}

/** A file is replaced whole or not at all, since it may be the list that the lock was made from. */
function write(file: string, text: string | Buffer): void {
  if (file === '-') process.stdout.write(text);
  // A rename would replace a link, a pipe or a device, so only an existing plain file gets a draft.
  else if (!lstatSync(file, { throwIfNoEntry: false })?.isFile()) writeFileSync(file, text);
  else {
    const draft = `${file}.${process.pid}.partial`;
    writeFileSync(draft, text);
    chmodSync(draft, statSync(file).mode);
    renameSync(draft, file);
  }
}

async function outdated(
  session: Session,
  sources: string[],
  { failOn = [], ...options }: FetchOptions & { failOn?: PinState[] },
): Promise<void> {
  const { output } = session;
  const { checkSources } = await import('../lock/outdated.js');
  const check = await checkSources(session, sources.length > 0 ? sources : [DEFAULT_FILES.shed], options);
  const { checked, items } = check;
  output.result(check, [
    ...listing(['pin', 'version', 'state', 'move to', 'reason'], items.map(rowOf), 'Everything is up to date.'),
    `Checked ${count(checked, 'pin')}.`,
  ]);
  if (items.some(({ states }) => states.some((state) => failOn.includes(state)))) process.exitCode = 1;
}

function rowOf(item: PinReport): Cell[] {
  const { pin, version, states, standing, latest, upgradePath } = item;
  // A Tool Shed tells no standing, and neither does a shed of an earlier release.
  const guess = upgradePath.at(-1) ?? (latest?.version === version ? null : latest);
  const moveTo = standing ? standing.moveTo : guess;
  return [
    pin,
    version,
    states.join(', '),
    targetOf(item, moveTo) + (moveTo?.changeset ? ` (${moveTo.changeset})` : ''),
    standing
      ? reasonsOf(standing)
      : (item.problem?.message ?? item.quarantineReason ?? item.yankReason ?? item.deprecationReason),
  ];
}

function states(text: string, earlier: PinState[] = []): PinState[] {
  const given = commaList(text.toLowerCase());
  const named = PIN_STATES.filter(
    (state) => given.includes(state) || (given.includes('any') && !ONLY_BY_NAME.includes(state)),
  );
  if (given.length > 0 && given.every((each) => [...PIN_STATES, 'any'].includes(each))) return [...earlier, ...named];
  throw new InvalidArgumentError(`Choose from ${PIN_STATES.join(', ')} and any.`);
}
