import { writeFileSync } from 'node:fs';
import { type Command, Option } from 'commander';
import type { InstallableDownloads, OwnerDownloads } from '../../discovery/downloads/downloads.schemas.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import { localPath, ownerName } from '../arguments.js';
import { route } from '../client.js';
import { count, examples, listing } from '../output.js';
import { type Session, whoAmI, withSession } from '../session.js';

type Options = Partial<Record<'from' | 'to' | 'by' | 'csv' | 'rows', string>>;

const WHAT_COUNTS =
  'A download is one fetch of a public revision: by Galaxy, by this command, or as an archive. Days are in UTC.';

export function addDownloadsCommand(program: Command): void {
  program
    .command('downloads')
    .description("count the downloads of an owner's installables between two dates")
    .argument('[owner]', 'a user or a group (default: you)', ownerName)
    .option('--from <date>', 'the first day, as YYYY-MM-DD (default: a year before the last)')
    .option('--to <date>', 'the last day (default: today)')
    .addOption(new Option('--by <period>', 'by default it suits the dates').choices(['day', 'month', 'year']))
    .option('--csv <file>', 'write a table for a spreadsheet there, replacing any file of that name', localPath)
    .addOption(
      new Option('--rows <rows>', "that table's rows (default: installables)").choices([
        'installables',
        'periods',
        'both',
      ]),
    )
    .addHelpText(
      'after',
      `\n${WHAT_COUNTS}\n${examples(
        'shed downloads my-lab --from 2026-01-01 --to 2026-12-31',
        'shed downloads my-lab --from 2024-01-01 --by year --rows both --csv downloads.csv',
      )}`,
    )
    .action(withSession(downloads));
}

async function downloads({ client, output }: Session, named: string | undefined, options: Options): Promise<void> {
  const { csv, rows } = options;
  if (rows && !csv) throw new ShedError('usage', '--rows goes with --csv.');
  const path = route`/owners/${named ?? (await whoAmI(client)).name}/downloads`;
  const report = await client.get<OwnerDownloads>(path, { from: options.from, to: options.to, by: options.by });
  const { owner, from, to, by, total, periods } = report;
  const summary = `${owner} had ${count(total, 'download')} from ${from} to ${to}.`;
  if (csv) {
    const chunks: Buffer[] = [];
    const query = new URLSearchParams({ from, to, by, ...(rows && { rows }) });
    await client.download(`${path}.csv?${query.toString()}`, (chunk) => chunks.push(chunk));
    writeFileSync(csv, Buffer.concat(chunks));
    output.result({ ...report, file: csv }, `${summary} Wrote ${csv}.`);
    return;
  }
  const installables = await client.all<InstallableDownloads>(`${path}/installables`, { from, to });
  const totals = installables.map((each) => [formatName(each), each.count]);
  const overTime = periods.map((each) => [each.from, each.to, each.count]);
  output.result({ ...report, installables }, [
    ...listing(['installable', 'downloads'], totals, `${owner} has published nothing.`),
    '',
    ...listing(['from', 'to', 'downloads'], overTime, ''),
    '',
    summary,
    WHAT_COUNTS,
  ]);
}
