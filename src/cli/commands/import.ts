import { setTimeout } from 'node:timers/promises';
import { type Command, InvalidArgumentError } from 'commander';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName, type InstallableName } from '../../formats/names.js';
import type { Outcome } from '../../ingest/imports/repository-import.js';
import type { ImportRequest } from '../../server/admin/import.js';
import { each, installable, localPath, ownerName, positiveNumber, shedAddress } from '../arguments.js';
import { failureOf, report } from '../failures.js';
import { count, examples, Output } from '../output.js';

interface Options {
  owner?: string[];
  from?: string[];
  existingOwner?: string[];
  movedFrom?: string;
  concurrency: number;
  every?: number;
  json?: boolean;
}

const MAX_CONCURRENCY = 8;
const MINUTES_IN_A_WEEK = 7 * 24 * 60;

export function addImportCommand(admin: Command): void {
  admin
    .command('import')
    .description('copy repositories from a Tool Shed or another Galaxy Shed, keeping their changeset ids')
    .argument('<url>', 'the other shed', shedAddress)
    .argument('[names...]', 'OWNER/NAME; with no names, --owner or --from, everything', each(installable))
    .option('--owner <name>', 'all that this owner has; may be repeated', each(ownerName))
    .option('--from <file>', 'all that a workflow, tool list or lock names; may be repeated', each(localPath))
    .option('--existing-owner <name>', 'import into this user or group, although it was created here', each(ownerName))
    .option('--moved-from <url>', 'the URL that the other shed had in earlier imports', shedAddress)
    .option('--concurrency <count>', 'how many repositories are fetched at once', upTo(MAX_CONCURRENCY), 4)
    .option('--every <minutes>', 'keep running as a mirror, with this pause between runs', upTo(MINUTES_IN_A_WEEK))
    .option('--json', 'print the result as JSON')
    .addHelpText(
      'after',
      examples(
        'shed admin import https://toolshed.example.org my-lab/my_tool',
        'shed admin import https://toolshed.example.org --from tools.yml --from analysis.ga',
        'shed admin import https://shed.example.org --owner my-lab --every 60',
      ),
    )
    .action(run);
}

async function run(source: string, names: InstallableName[], options: Options): Promise<void> {
  const { owner: owners = [], existingOwner: existingOwners = [], from = [], movedFrom, concurrency, every } = options;
  const output = new Output(options.json ?? false);
  const once = async (): Promise<boolean> => {
    const wanted = [...names, ...(await namesIn(from))];
    return importOnce({ url: source, names: wanted, owners, existingOwners, movedFrom, concurrency }, output);
  };
  if (!(await once())) process.exitCode = 1;
  // The first run shows whether the command is right. After it, a mirror outlives a source that is down.
  while (every !== undefined) {
    await setTimeout(every * 60_000);
    await once().catch((error: unknown) => report(output, failureOf(error)));
  }
}

async function namesIn(files: readonly string[]): Promise<InstallableName[]> {
  const { readWantedFile } = await import('../pins/wanted-files.js');
  const lists = files.map(async (file) => {
    const { wanted } = await readWantedFile(file);
    const names = wanted.flatMap(({ owner, name }) => (owner && name ? { owner, name } : []));
    // An empty selection would mean everything.
    if (names.length === 0) throw new ShedError('invalid-tool-list', `${file} names no repository.`);
    return names;
  });
  return (await Promise.all(lists)).flat();
}

/** Returns whether nothing failed. */
async function importOnce(request: ImportRequest, output: Output): Promise<boolean> {
  const { importFrom } = await import('../../server/admin/import.js');
  let failedLists = 0;
  const outcomes = await importFrom(process.env, request, {
    progress: (text) => output.progress(text),
    finished: (outcome) => tell(output, outcome),
    listFailed: (subject, error) => {
      failedLists++;
      report(output, failureOf(error), `listing ${subject}`);
    },
  });
  const tally = (['imported', 'updated', 'unchanged', 'skipped', 'failed'] as const).flatMap((status) => {
    const { length } = outcomes.filter((outcome) => outcome.status === status);
    return length > 0 ? `${length} ${status}` : [];
  });
  if (failedLists > 0) tally.push(`${count(failedLists, 'list')} not read`);
  const rows = outcomes.map(({ error, ...outcome }) => ({ ...outcome, ...(error !== undefined && failureOf(error)) }));
  output.result(rows, `From ${request.url}: ${tally.join(', ') || 'nothing'}.`);
  return failedLists === 0 && outcomes.every(({ status }) => status !== 'failed');
}

function tell(output: Output, outcome: Outcome): void {
  const { status, changesets, revisions, warnings, error } = outcome;
  const added =
    changesets + revisions > 0 ? `: ${count(changesets, 'changeset')}, ${count(revisions, 'revision')}` : '';
  if (status !== 'unchanged') output.say(`${status.padEnd(8)}  ${formatName(outcome)}${added}`);
  output.warn(warnings, formatName(outcome));
  if (error !== undefined) report(output, failureOf(error), formatName(outcome));
}

function upTo(most: number): (text: string) => number {
  return (text) => {
    if (positiveNumber(text) > most) throw new InvalidArgumentError(`It can be at most ${most}.`);
    return Number(text);
  };
}
