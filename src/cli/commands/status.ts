import type { Command } from 'commander';
import { formatName } from '../../formats/names.js';
import type { Concern, OwnInstallable } from '../../server/dashboard/dashboard.schemas.js';
import { count, examples, listing } from '../output.js';
import { type Session, withSession } from '../session.js';

const ROUTES = { owner: 'owned by', 'hand-over': 'handed over to', grant: 'granted to' };

export function addStatusCommand(program: Command): void {
  program
    .command('status')
    .description('show what needs your attention, among all that you can publish to')
    .option('--all', 'also list all that you can publish to')
    .addHelpText('after', examples('shed status', 'shed status --all --json'))
    .action(withSession(status));
}

async function status({ client, output }: Session, { all }: { all?: boolean }): Promise<void> {
  const concerns = await client.all<Concern>('/me/concerns');
  const rows = concerns.map((concern) => [concern.label, subjectOf(concern), concern.message]);
  const attention = listing(['needs attention', 'of', 'why'], rows, 'Nothing needs your attention.');
  if (!all) {
    const { total } = await client.get<{ total: number }>('/me/installables', { limit: 1 });
    const hint = total > 0 ? ' Add --all to list them.' : '';
    output.result({ concerns }, [...attention, '', `You can publish to ${count(total, 'installable')}.${hint}`]);
    return;
  }
  const installables = await client.all<OwnInstallable>('/me/installables');
  const own = installables.map((each) => [
    formatName(each),
    each.type,
    each.latest,
    each.role,
    each.routes.map(({ kind, group }) => `${ROUTES[kind]} ${group ?? 'you'}`).join(', '),
  ]);
  output.result({ concerns, installables }, [
    ...listing(
      ['installable', 'type', 'latest', 'role', 'route'],
      own,
      'There is nothing that you can publish to yet.',
    ),
    '',
    ...attention,
  ]);
}

/** The other commands name a source, a webhook or a token by its number. */
function subjectOf({ subject, source, webhook, token }: Concern): string {
  const id = source ?? webhook ?? token?.id;
  return id === undefined ? subject : `${id}: ${subject}`;
}
