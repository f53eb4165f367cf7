/** These commands of `shed admin` deal with a transparency log that has changed, the shed's own or its upstream's. */
import { existsSync, readFileSync } from 'node:fs';
import type { Command } from 'commander';
import type { Losses } from '../../feeds/log/log-recovery.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName, LATEST } from '../../formats/names.js';
import type { PinEntry } from '../../formats/tlog/entries.js';
import { each, exactRevision, localPath, shedAddress } from '../arguments.js';
import { LOG_KEY_OPTION } from '../options.js';
import { count, examples, oneLine, Output } from '../output.js';

interface Options {
  json?: boolean;
  reason: string;
  dryRun?: boolean;
  logKey?: string[];
}

const KNOWN = "OWNER/NAME@VERSION, or a client's entries.txt or lost.txt; what the shed still has is passed over";
const DRY_RUN = ['--dry-run', 'only list what would be declared lost, since that cannot be taken back'] as const;
const MAX_REASON = 500;

export function addLogCommands(admin: Command): void {
  admin
    .command('restart-log')
    .description('give the transparency log a new key, after a restore that lost publishes or a theft of the key')
    .argument('[known...]', KNOWN, each(localPath))
    .option('--reason <text>', 'what clients are told', 'Restored from a backup')
    .option(...DRY_RUN)
    .addHelpText(
      'after',
      examples('shed admin restart-log entries.txt', 'shed admin restart-log --reason "The key was stolen"'),
    )
    .action(restart);
  admin
    .command('declare-lost')
    .description('tell clients of revisions that a restore has lost, and keep their versions from other content')
    .argument('<known...>', KNOWN, each(localPath))
    .option(...DRY_RUN)
    .addHelpText('after', examples('shed admin declare-lost lost.txt my-lab/my_tool@1.2'))
    .action(declareLost);
  admin
    .command('accept-log')
    .description('trust the transparency log of a shed that is imported or mirrored, after it has changed')
    .argument('<url>', 'the other shed', shedAddress)
    .option(...LOG_KEY_OPTION)
    .addHelpText('after', examples('shed admin accept-log https://shed.example.org'))
    .action(accept);
}

async function restart(sources: string[], { json = false, reason, dryRun }: Options): Promise<void> {
  if (reason.trim() === '' || reason.length > MAX_REASON)
    throw new ShedError('usage', `Give a reason of 1 to ${MAX_REASON} characters.`);
  const known = await readKnown(sources);
  const { key, ...losses } = await (
    await import('../../server/admin/log.js')
  ).restartLog(process.env, reason.trim(), known, dryRun);
  const output = new Output(json);
  const restarted = oneLine(`The log has the new key ${key}. Its users must accept that with \`shed accept-log\`.`);
  output.result({ ...losses, key: dryRun ? null : key }, [...describe(losses, dryRun), ...(dryRun ? [] : [restarted])]);
  if (known.length === 0)
    output.note(
      'If publishes were lost, their versions are free for other content until `shed admin declare-lost` names them.',
    );
}

async function declareLost(sources: string[], { json = false, dryRun }: Options): Promise<void> {
  const known = await readKnown(sources);
  const result = await (await import('../../server/admin/log.js')).declareLost(process.env, known, dryRun);
  new Output(json).result(result, describe(result, dryRun));
}

async function accept(url: string, { json = false, logKey }: Options): Promise<void> {
  const result = await (await import('../../server/admin/log.js')).acceptLog(process.env, url, logKey);
  const { key, change, lost } = result;
  new Output(json).result(
    result,
    [
      change === null ? 'There is no change to accept.' : `Accepted: ${change}`,
      ...lost.map((pin) => `lost there: ${pin}`),
      key === null ? `${url} is used without a log.` : `Trusting the key ${key}.`,
    ].map(oneLine),
  );
}

function describe({ lost, reused }: Losses, dryRun = false): string[] {
  return [
    ...lost.map((pin) => oneLine(`lost: ${pin}${reused.includes(pin) ? ', which has other content by now' : ''}`)),
    `${dryRun ? 'Would declare' : 'Declared'} ${count(lost.length, 'revision')} lost.`,
  ];
}

async function readKnown(sources: readonly string[]): Promise<PinEntry[]> {
  const [{ readPinEntries }, { decodeText }] = await Promise.all([
    import('../../formats/tlog/entries.js'),
    import('../../formats/text.js'),
  ]);
  return sources.flatMap((source) => {
    if (!existsSync(source)) return nameIn(source, `"${source}" is neither a file nor OWNER/NAME@VERSION.`);
    const entries = readPinEntries(decodeText(readFileSync(source)).text.replace(/[ \t]*\r\n?|[ \t]+\n/g, '\n'));
    if (entries.length === 0) throw new ShedError('usage', `${source} holds no entry of a transparency log.`);
    return entries.map((entry) => ({
      ...entry,
      ...nameIn(formatName(entry), `${source} names no revision with "${formatName(entry)}".`),
    }));
  });
}

function nameIn(text: string, refusal: string): PinEntry {
  try {
    const name = exactRevision(text);
    if (name.version !== LATEST) return { kind: 'lost', ...name };
  } catch {
    // The refusal below names the text, which the parser's own message does not.
  }
  throw new ShedError('usage', refusal);
}
