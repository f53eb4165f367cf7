import type { Command } from 'commander';
import { formatName, type InstallableName } from '../../formats/names.js';
import type { AuditView } from '../../registry/audit/audit.schemas.js';
import { installable, ownerName, positiveNumber } from '../arguments.js';
import { installableRoute } from '../client.js';
import { examples, listing } from '../output.js';
import { ownerRoute, type Session, withSession } from '../session.js';

interface AuditOptions {
  actor?: string;
  action?: string;
  limit: number;
}

export function addAuditCommand(program: Command): void {
  program
    .command('audit')
    .description('list who changed what, newest first')
    .argument('[subject]', 'OWNER/NAME, a user or a group (default: the whole shed, for site admins)', (text) =>
      text.includes('/') ? installable(text) : ownerName(text),
    )
    .option('--actor <user>', 'only what this user did')
    .option('--action <action>', 'only this action, such as revision.publish')
    .option('--limit <count>', 'how many records', positiveNumber, 50)
    .addHelpText('after', examples('shed audit my-lab/my_tool', 'shed audit my-lab --limit 10'))
    .action(withSession(audit));
}

async function audit(
  { client, output }: Session,
  subject: InstallableName | string | undefined,
  { actor, action, limit }: AuditOptions,
): Promise<void> {
  let path = '';
  if (typeof subject === 'string') path = await ownerRoute(client, subject);
  else if (subject) path = installableRoute(subject);
  const records = await client.all<AuditView>(`${path}/audit`, { actor, action }, limit);
  const rows = records.map(({ at, actor, action, owner, name, version, details }) => [
    at.replace(/\.\d+/, ''),
    actor,
    action,
    owner !== null && name !== null ? formatName({ owner, name, version }) : owner,
    Object.keys(details).length > 0 ? JSON.stringify(details) : '',
  ]);
  output.result(records, listing(['time', 'actor', 'action', 'subject', 'details'], rows, 'No records.'));
}
