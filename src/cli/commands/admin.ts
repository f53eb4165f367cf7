/** The admin commands work on the database and blobs directly, so each loads the server's code when it runs. */
import { rmSync } from 'node:fs';
import type { Command } from 'commander';
import { ShedError } from '../../formats/errors/shed-error.js';
import type { Tally } from '../../server/admin/inventory.js';
import type { RestoreSummary } from '../../server/admin/restore.js';
import type { Stores } from '../../server/admin/stores.js';
import { localPath, ownerName } from '../arguments.js';
import { withCleanup } from '../cleanup.js';
import { failureOf, report } from '../failures.js';
import { count, examples, oneLine, Output } from '../output.js';
import { askNewPassword } from '../prompt.js';
import { describeRemoval, describeTokens, REVOKE_OPTION } from './sign-in.js';
import { addLogCommands } from './admin-log.js';
import { addImportCommand } from './import.js';

interface Options {
  json?: boolean;
  dryRun?: boolean;
  revokeTokens?: boolean;
}

export function addAdminCommands(program: Command): void {
  const admin = program
    .command('admin')
    .description("back up, restore, check and import into a shed, or reopen an account, with the server's settings")
    .addHelpText('after', examples('SHED_DATA_DIR=/srv/shed shed admin backup shed.tar', 'shed admin check'));
  admin
    .command('backup')
    .description('write the database and the blobs to one file')
    .argument('<file>', 'a new file, or an earlier backup to replace', localPath)
    .addHelpText('after', examples('shed admin backup /backups/shed.tar'))
    .action(backUp);
  admin
    .command('restore')
    .description('fill an empty shed, which is not running, from a backup')
    .argument('<file>', 'a backup, which may be compressed with gzip, bzip2 or xz', localPath)
    .addHelpText('after', examples('DATABASE_URL=postgres://localhost/shed shed admin restore shed.tar'))
    .action(restore);
  admin
    .command('check')
    .description('read all that is stored, and name what is damaged')
    .addHelpText('after', examples('shed admin check'))
    .action(check);
  admin
    .command('prune')
    .description('remove every blob that nothing names')
    .option('--dry-run', 'only count them')
    .addHelpText('after', examples('shed admin prune --dry-run'))
    .action(prune);
  admin
    .command('reset-password')
    .description("set a user's password, which signs them out and lifts the lock on failed sign-ins")
    .argument('<user>', 'their name', ownerName)
    .option(...REVOKE_OPTION)
    .addHelpText('after', examples('shed admin reset-password admin'))
    .action(resetPassword);
  admin
    .command('remove-second-factor')
    .description('remove the second factor of a user who has lost it')
    .argument('<user>', 'their name', ownerName)
    .addHelpText('after', examples('shed admin remove-second-factor admin'))
    .action(removeSecondFactor);
  addLogCommands(admin);
  for (const command of admin.commands) command.option('--json', 'print the result as JSON');
  addImportCommand(admin);
}

async function backUp(file: string, { json = false }: Options): Promise<void> {
  const { backUp } = await import('../../server/admin/backup.js');
  const draft = `${file}.${process.pid}.partial`;
  const summary = await withCleanup(
    () => rmSync(draft, { force: true }),
    () => withShed((stores) => backUp(stores, file, draft)),
  );
  const output = new Output(json);
  output.result(summary, `Wrote ${count(summary.rows, 'row')} and ${describe(summary.blobs)} to ${summary.file}.`);
  if (summary.lost.length > 0) failAsDamaged(output, lostBlobs(summary.lost));
}

async function restore(file: string, { json = false }: Options): Promise<void> {
  const summary = await (await import('../../server/admin/restore.js')).restore(process.env, file);
  const output = new Output(json);
  const { rows, blobs, createdAt, lost, skippedTables } = summary;
  output.result(summary, `Restored ${count(rows, 'row')} and ${describe(blobs)}, as they were at ${createdAt}.`);
  output.note(adviceOnLog(summary));
  for (const name of skippedTables) output.note(`warning: The table "${name}" is not a shed's, and was left out.`);
  if (lost.length > 0) failAsDamaged(output, lostBlobs(lost));
}

async function check({ json = false }: Options): Promise<void> {
  const found = await withShed((await import('../../server/admin/check.js')).check);
  const output = new Output(json);
  output.result(found, [
    ...found.damage.map(({ subject, problem }) => oneLine(`${subject}: ${problem}`)),
    ...new Set(found.damage.flatMap(({ advice }) => advice ?? [])),
    ...found.droppedPins.map(({ revision, pin }) => oneLine(`${revision} was imported without its pin to ${pin}.`)),
    `Checked ${count(found.revisions, 'revision')}, ${count(found.changesets, 'changeset')} and ${describe(found.blobs)}.`,
    `Checked ${count(found.logEntries, 'entry', 'entries')} of the transparency log.`,
    ...(found.unused.count > 0 ? [`\`shed admin prune\` would remove ${describe(found.unused)}.`] : []),
    ...(found.damage.length === 0 ? ['Nothing is damaged.'] : []),
  ]);
  if (found.damage.length > 0) failAsDamaged(output, `The check found ${count(found.damage.length, 'fault')}.`);
}

async function prune({ json = false, dryRun = false }: Options): Promise<void> {
  const { prune } = await import('../../server/admin/prune.js');
  const removed = await withShed((stores) => prune(stores, dryRun));
  new Output(json).result({ removed, dryRun }, `${dryRun ? 'Would remove' : 'Removed'} ${describe(removed)}.`);
}

async function resetPassword(name: string, { json = false, revokeTokens }: Options): Promise<void> {
  const password = await askNewPassword();
  const { resetPassword } = await import('../../server/admin/accounts.js');
  const tokens = await withShed((stores) => resetPassword(stores, name, { password, revokeTokens }));
  new Output(json).result({ name, ...tokens }, [`${name} has the new password.`, ...describeTokens(tokens)]);
}

async function removeSecondFactor(name: string, { json = false }: Options): Promise<void> {
  const { removeSecondFactor } = await import('../../server/admin/accounts.js');
  const removed = await withShed((stores) => removeSecondFactor(stores, name));
  new Output(json).result({ name, ...removed }, describeRemoval(name, removed));
}

async function withShed<Result>(work: (stores: Stores) => Promise<Result>): Promise<Result> {
  return (await import('../../server/admin/stores.js')).withStores(process.env, 'existing', work);
}

function describe(blobs: Tally): string {
  return `${count(blobs.count, 'blob')} (${(blobs.bytes / 1024 / 1024).toFixed(1)} MiB)`;
}

/** Only the operator can know whether the backup is the last state of the shed. */
function adviceOnLog({ logSize, createdAt }: RestoreSummary): string {
  const state =
    logSize === null
      ? 'The backup has no transparency log, so the first start begins one.'
      : `The transparency log is back at ${count(logSize, 'entry', 'entries')}.`;
  return (
    `${state} If anything was published after ${createdAt}, or if the first shed goes on running, run \`shed admin restart-log\` before you ` +
    'start this one, with the entries.txt of a client that has seen those publishes. See "After a restore" in docs/operators/backups.md.'
  );
}

function lostBlobs(lost: readonly string[]): string {
  return `The backup lacks ${count(lost.length, 'blob')} that the shed had lost, which \`shed admin check\` names.`;
}

/** Reports the damage without throwing, because the result has been printed already. */
function failAsDamaged(output: Output, detail: string): void {
  report(output, failureOf(new ShedError('damaged', detail)));
  process.exitCode = 1;
}
