import { type Command, Option } from 'commander';
import { formatName, type InstallableName } from '../../formats/names.js';
import type { OwnerHandOver } from '../../ingest/imports/hand-over.schemas.js';
import type { GrantView, InstallableView } from '../../registry/installables/installables.schemas.js';
import { installable, ownerName, ownerOrInstallable } from '../arguments.js';
import { installableRoute, route } from '../client.js';
import { describeRole } from '../descriptions.js';
import { count, examples, listing } from '../output.js';
import { type Session, withSession } from '../session.js';

export function addAccessCommands(program: Command): void {
  const access = program
    .command('access')
    .description('manage who may publish and administer an installable')
    .addHelpText('after', examples('shed access grant my-lab/my_tool other-lab --role maintainer'));
  const onInstallable = (name: string, description: string): Command =>
    access.command(name).description(description).argument('<name>', 'OWNER/NAME', installable);
  const onGrantee = (name: string, description: string): Command =>
    onInstallable(name, description).argument('<who>', 'a user or group', ownerName);

  onInstallable('list', 'list who has a role').action(withSession(list));
  onGrantee('grant', 'give a user or group a role')
    .addOption(new Option('--role <role>', 'the role').choices(['maintainer', 'admin']).default('maintainer'))
    .action(withSession(grant));
  onGrantee('revoke', 'take a role away').action(withSession(revoke));
  access
    .command('hand-over')
    .description('give up control entirely: all grants end, and OWNER/NAME stays')
    .argument('<name>', 'OWNER/NAME; for a site admin also an imported OWNER, with all that it has', ownerOrInstallable)
    .argument('<who>', 'a user or group', ownerName)
    .action(withSession(handOver));
}

async function list({ client, output }: Session, name: InstallableName): Promise<void> {
  const { controller } = await client.get<InstallableView>(installableRoute(name));
  const grants = await client.all<GrantView>(`${installableRoute(name)}/grants`);
  const rows = [[controller, 'controller'], ...grants.map((held) => [held.name, held.role])];
  output.result({ controller, grants }, listing(['name', 'role'], rows, ''));
}

async function grant(
  { client, output }: Session,
  name: InstallableName,
  who: string,
  { role }: { role: string },
): Promise<void> {
  const grants = await client.all<GrantView>(`${installableRoute(name)}/grants`);
  const held = grants.find((each) => each.name === who)?.role;
  const granted = await client.send('PUT', installableRoute(name) + route`/grants/${who}`, { role });
  output.result(granted, describeRole(who, role, `on ${formatName(name)}`, held));
}

async function revoke({ client, output }: Session, name: InstallableName, who: string): Promise<void> {
  await client.send('DELETE', installableRoute(name) + route`/grants/${who}`);
  output.result({ name: who }, `${who} has no grant on ${formatName(name)}.`);
}

async function handOver(
  session: Session,
  { owner, name }: { owner: string; name?: string },
  controller: string,
): Promise<void> {
  if (name === undefined) return handOverOwner(session, owner, controller);
  const changed = await session.client.send('PUT', `${installableRoute({ owner, name })}/controller`, { controller });
  session.output.result(changed, `${controller} controls ${formatName({ owner, name })}.`);
}

async function handOverOwner({ client, output }: Session, owner: string, controller: string): Promise<void> {
  const done = await client.send<OwnerHandOver>('PUT', route`/owners/${owner}/controller`, { controller });
  const who = done.admin === null ? done.controller : `${done.admin} is an admin of ${done.controller}, which`;
  output.result(done, `${who} controls ${count(done.installables.length, 'imported installable')}.`);
}
