import type { Command } from 'commander';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName, type RevisionName } from '../../formats/names.js';
import type { Published } from '../../registry/publishing/publish.schemas.js';
import type { RevisionSummary, RevisionView } from '../../registry/revisions/revisions.schemas.js';
import { exactRevision, revision } from '../arguments.js';
import { revisionRoute } from '../client.js';
import { examples, listing } from '../output.js';
import { dryRunOption, howToConfirm, type Previewing, previewOption } from '../preview.js';
import { type Session, withJobSession, withSession } from '../session.js';
import { failOnOption } from './publish.js';

export function addRevisionCommands(program: Command): void {
  onRevision(program, 'release', 'make a private revision public, for good')
    .option('-m, --message <text>', 'the commit message, in place of the private one')
    .addOption(failOnOption())
    .addOption(dryRunOption())
    .addOption(previewOption())
    .action(withJobSession(release));
  onRevision(program, 'discard', 'delete a private revision').action(withSession(discard));
  onRevision(program, 'yank', 'stop a revision from being the latest; exact pins still work')
    .requiredOption('--reason <text>', 'why')
    .addHelpText('after', examples("shed yank my-lab/my_tool@1.2 --reason 'Drops the last read'"))
    .action(withSession(withdraw('yank', 'is yanked')));
  onRevision(program, 'unyank', 'undo a yank').action(withSession(restore('yank', 'is no longer yanked')));
  onRevision(program, 'replace', 'name the revision that users of this one should move to')
    .argument('[replacement]', 'OWNER/NAME[@VERSION], in any installable', revision)
    .option('--undo', 'remove the replacement')
    .addHelpText('after', examples('shed replace my-lab/old@1.2 my-lab/new@2.0'))
    .action(withSession(replace));
}

export function addQuarantineCommand(program: Command): void {
  const quarantine = program
    .command('quarantine')
    .description('block malware, as a site admin')
    .addHelpText('after', examples("shed quarantine add OWNER/NAME@VERSION --reason 'Steals credentials'"));
  onRevision(quarantine, 'add', 'block the bytes of a revision, and of every other with the same files')
    .requiredOption('--reason <text>', 'why')
    .action(withSession(withdraw('quarantine', 'is quarantined')));
  onRevision(quarantine, 'lift', 'end a quarantine').action(
    withSession(restore('quarantine', 'is no longer quarantined')),
  );
  quarantine.command('list').description('list quarantined revisions').action(withSession(listQuarantined));
}

function onRevision(parent: Command, name: string, description: string): Command {
  return parent.command(name).description(description).argument('<revision>', 'OWNER/NAME@VERSION', exactRevision);
}

function withdraw(state: string, outcome: string) {
  return async ({ client, output }: Session, name: RevisionName, { reason }: { reason: string }): Promise<void> => {
    const changed = await client.send<RevisionView>('PUT', `${revisionRoute(name)}/${state}`, { reason });
    output.result(changed, `${formatName(changed)} ${outcome}.`);
  };
}

function restore(state: string, outcome: string) {
  return async ({ client, output }: Session, name: RevisionName): Promise<void> => {
    const changed = await client.send<RevisionView>('DELETE', `${revisionRoute(name)}/${state}`);
    output.result(changed, `${formatName(changed)} ${outcome}.`);
  };
}

async function replace(
  session: Session,
  name: RevisionName,
  replacement: RevisionName | undefined,
  { undo = false },
): Promise<void> {
  if (undo === (replacement !== undefined)) throw new ShedError('usage', 'Give either a replacement or --undo.');
  if (!replacement) return restore('replacement', 'has no replacement')(session, name);
  const changed = await session.client.send<RevisionView>('PUT', `${revisionRoute(name)}/replacement`, replacement);
  session.output.result(
    changed,
    `${formatName(changed)} is replaced by ${formatName(changed.replacement ?? replacement)}.`,
  );
}

async function release(
  { client, output }: Session,
  name: RevisionName,
  { message, failOn, dryRun, preview }: Previewing & { message?: string; failOn?: string[] },
): Promise<void> {
  const body = { message, failOn, dryRun, preview };
  const released = await client.send<Published>('POST', `${revisionRoute(name)}/release`, body);
  output.warn(released.warnings);
  const isOld = released.public && released.outcome === 'unchanged';
  const state = `${dryRun ? 'would be' : 'is'} ${released.public ? 'public' : 'held for review'}`;
  output.result(released, `${formatName(released)} ${isOld ? 'was public already' : state}.`);
  if (!isOld) output.say(howToConfirm(released));
}

async function discard({ client, output }: Session, name: RevisionName): Promise<void> {
  await client.send('DELETE', revisionRoute(name));
  output.result(name, `Discarded ${formatName(name)}.`);
}

async function listQuarantined({ client, output }: Session): Promise<void> {
  const revisions = await client.all<RevisionSummary>('/quarantine');
  const rows = revisions.map((blocked) => [formatName(blocked), blocked.quarantineReason]);
  output.result(revisions, listing(['revision', 'reason'], rows, 'Nothing is quarantined.'));
}
