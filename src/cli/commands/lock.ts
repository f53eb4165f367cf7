import { lstatSync, renameSync, writeFileSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { PinReport } from '../../catalog/locks/locks.schemas.js';
import { formatName } from '../../formats/names.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import { commaList, each, localPath } from '../arguments.js';
import { failureOf, report } from '../failures.js';
import type { LockFormat } from '../lock/lock.js';
import { type Cell, count, examples, listing, oneLine, table } from '../output.js';
import { type Session, withSession } from '../session.js';

interface LockOptions {
  tool?: string[];
  format?: LockFormat;
  output?: string;
  allowMissing?: boolean;
}

type State = PinReport['states'][number];

const DEFAULT_FILES = { shed: 'shed.lock', ephemeris: 'tools.yml.lock' };
const STATES: readonly State[] = ['missing', 'quarantined', 'yanked', 'replaced', 'deprecated', 'outdated'];
const SOURCES = 'workflows, Ephemeris tool lists, locks, full tool ids, or OWNER/NAME[@VERSION]';

export function addLockCommands(program: Command): void {
  program
    .command('lock')
    .description('find the exact revisions that workflows, tool lists, suites or tools need')
    .argument('[sources...]', SOURCES, each(localPath))
    .option('--tool <id[@version]>', 'a tool, in whichever installable has it; may be repeated', each(String))
    .addOption(
      new Option('--format <format>', 'by default, by the name of the output').choices(Object.keys(DEFAULT_FILES)),
    )
    .option('-o, --output <file>', 'or - for standard output (default: shed.lock, or tools.yml.lock)', localPath)
    .option('--allow-missing', 'write the lock without what was not found')
    .addHelpText(
      'after',
      examples(
        'shed lock analysis.ga',
        'shed lock analysis.ga -o tools.yml',
        'shed lock --tool gc_content@1.0.0+galaxy0',
      ),
    )
    .action(withSession(lock));
  program
    .command('outdated')
    .description('tell which pins are outdated, withdrawn, deprecated or replaced')
    .argument('[sources...]', `${SOURCES} (default: shed.lock)`, each(localPath))
    .option('--fail-on <states>', `exit with 1 if a pin is ${STATES.join(', ')}, or any`, states)
    .addHelpText('after', examples('shed outdated', 'shed outdated *.yml.lock --fail-on quarantined,yanked'))
    .action(withSession(outdated));
}

async function lock({ client, output }: Session, sources: string[], options: LockOptions): Promise<void> {
  const { tool: tools = [], allowMissing = false } = options;
  if (sources.length + tools.length === 0) throw new ShedError('usage', 'Name a file, an installable or a --tool.');
  const format = options.format ?? (/\.ya?ml(\.lock)?$/i.test(options.output ?? '') ? 'ephemeris' : 'shed');
  const file = options.output ?? DEFAULT_FILES[format];
  if (file === '-' && output.json) throw new ShedError('usage', 'The lock and --json cannot share standard output.');

  const locking = await (await import('../lock/lock.js')).lock(client, sources, tools);
  const { found, missing, warnings, builtIn } = locking;
  output.warn(warnings);
  if (builtIn.length > 0) output.note(`Left to Galaxy, since they name no shed: ${builtIn.join(', ')}.`);
  for (const { problem } of missing) output.note(`missing: ${problem.message} [${problem.code}]`);

  const isWritten = found.length > 0 && (allowMissing || missing.length === 0);
  if (isWritten) write(file, locking.text(format));
  const revisions = [...locking.revisions.values()].map(({ owner, name, version, changeset, sha256 }) => {
    return { owner, name, version, changeset, sha256 };
  });
  const absent = missing.map(({ wish: { owner, name, version, toolId, toolVersion }, problem }) => {
    return { owner, name, version, toolId, toolVersion, ...problem };
  });
  const rows = revisions.map((revision) => ['locked', formatName(revision), revision.changeset]);
  output.result(
    { file: isWritten ? file : null, format, revisions, missing: absent, builtIn, warnings },
    isWritten && file !== '-' ? [...table(rows), oneLine(`Wrote ${file}.`)] : [],
  );
  if (isWritten) return;
  const why =
    missing.length > 0
      ? `${missing.length} of ${missing.length + found.length} cannot be locked`
      : 'Nothing needs a shed';
  report(output, failureOf(new ShedError('lock-incomplete', `${why}, so no lock was written.`)));
  process.exitCode = 1;
}

/** A file is replaced whole or not at all, since it may be the list that the lock was made from. */
function write(file: string, text: string): void {
  if (file === '-') process.stdout.write(text);
  // A link, a pipe or a device must stay one.
  else if (!lstatSync(file, { throwIfNoEntry: false })?.isFile()) writeFileSync(file, text);
  else {
    const draft = `${file}.${process.pid}.partial`;
    writeFileSync(draft, text);
    renameSync(draft, file);
  }
}

async function outdated(
  { client, output }: Session,
  sources: string[],
  { failOn = [] }: { failOn?: State[] },
): Promise<void> {
  const { checkSources } = await import('../lock/outdated.js');
  const check = await checkSources(client, sources.length > 0 ? sources : [DEFAULT_FILES.shed]);
  const { checked, items } = check;
  output.result(check, [
    ...listing(['pin', 'version', 'state', 'move to', 'reason'], items.map(rowOf), 'Everything is up to date.'),
    `Checked ${count(checked, 'pin')}.`,
  ]);
  if (items.some(({ states }) => states.some((state) => failOn.includes(state)))) process.exitCode = 1;
}

function rowOf(item: PinReport): Cell[] {
  const { pin, version, states, latest, upgradePath, successor } = item;
  const steps = upgradePath.length > 0 ? upgradePath : latest && latest.version !== version ? [latest] : [];
  const targets = steps.map((step) => {
    const isSame = step.owner === item.owner && step.name === item.name;
    return `${isSame ? step.version : formatName(step)} (${step.changeset ?? ''})`;
  });
  if (successor && states.includes('deprecated')) targets.push(formatName(successor));
  return [
    pin,
    version,
    states.join(', '),
    targets.join(', then '),
    item.quarantineReason ?? item.yankReason ?? item.deprecationReason,
  ];
}

function states(text: string, earlier: State[] = []): State[] {
  const given = commaList(text.toLowerCase());
  const named = STATES.filter((state) => given.includes(state) || given.includes('any'));
  if (given.length > 0 && given.every((each) => [...STATES, 'any'].includes(each))) return [...earlier, ...named];
  throw new InvalidArgumentError(`Choose from ${STATES.join(', ')} and any.`);
}
