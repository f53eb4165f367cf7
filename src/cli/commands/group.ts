import { type Command, Option } from 'commander';
import type { GroupView, MemberView } from '../../registry/groups/groups.schemas.js';
import { orCleared, ownerName, someChange } from '../arguments.js';
import { route } from '../client.js';
import { describeRole } from '../descriptions.js';
import { examples, facts, listing } from '../output.js';
import { type Session, withSession } from '../session.js';
import { addGroupSecondFactorCommands, noteSuspension } from './group-second-factor.js';

interface Details {
  description?: string;
  website?: string;
  requireVersionBump?: boolean;
}

export function addGroupCommands(program: Command): void {
  const groups = program
    .command('group')
    .description('manage groups and their members')
    .addHelpText('after', examples('shed group create my-lab', 'shed group add my-lab USER --role admin'));
  const onGroup = (name: string, description: string): Command =>
    groups.command(name).description(description).argument('<group>', 'its name', ownerName);
  const withDetails = (command: Command): Command =>
    command.option('--description <text>', 'what the group is').option('--website <url>', 'its home page');

  withDetails(onGroup('create', 'create a group, with you as its admin')).action(withSession(create));
  addOwnerSettings(withDetails(onGroup('edit', "change a group's details, or what it requires of uploads"))).action(
    withSession(edit),
  );
  groups.command('list').description('list groups').argument('[text]', 'part of a name').action(withSession(list));
  onGroup('show', 'show a group and its members').action(withSession(show));
  onGroup('add', 'add a member, or change their role')
    .argument('<user>', 'their name', ownerName)
    .addOption(new Option('--role <role>', 'their role').choices(['member', 'admin']).default('member'))
    .action(withSession(addMember));
  onGroup('remove', 'remove a member, or leave')
    .argument('<user>', 'their name', ownerName)
    .action(withSession(removeMember));
  addGroupSecondFactorCommands(onGroup);
}

/** Adds the options for the settings that a user and a group have alike. */
export function addOwnerSettings(command: Command): Command {
  return command
    .option('--require-version-bump', 'in all its installables, refuse uploads that change a tool but not its version')
    .option('--no-require-version-bump', 'leave that to each installable');
}

async function create({ client, output }: Session, name: string, { description, website }: Details): Promise<void> {
  output.result(await client.send('POST', '/groups', { name, description, website }), `Created the group ${name}.`);
}

async function edit({ client, output }: Session, name: string, options: Details): Promise<void> {
  const { description, website, requireVersionBump } = options;
  const change = someChange({ description, website: orCleared(website), requireVersionBump });
  output.result(await client.send('PATCH', route`/groups/${name}`, change), `Changed the group ${name}.`);
}

async function list({ client, output }: Session, q: string | undefined): Promise<void> {
  const groups = await client.all<GroupView>('/groups', { q });
  const rows = groups.map((group) => [group.name, group.members.length, group.description]);
  output.result(groups, listing(['name', 'members', 'description'], rows, 'No groups.'));
}

async function show({ client, output }: Session, name: string): Promise<void> {
  const group = await client.get<GroupView>(route`/groups/${name}`);
  const members = group.members.map((member) => [member.name, member.role]);
  output.result(group, [
    ...facts({
      Group: group.name,
      Description: group.description,
      Website: group.website,
      'Version bumps': group.requireVersionBump ? 'required' : null,
    }),
    '',
    ...listing(['member', 'role'], members, 'No members.'),
  ]);
}

async function addMember(session: Session, group: string, user: string, { role }: { role: string }): Promise<void> {
  const { client, output } = session;
  const { members } = await client.get<GroupView>(route`/groups/${group}`);
  const held = members.find(({ name }) => name === user)?.role;
  const member = await client.send<MemberView>('PUT', route`/groups/${group}/members/${user}`, { role });
  output.result(member, describeRole(user, member.role, `in ${group}`, held));
  await noteSuspension(session, group, user);
}

async function removeMember({ client, output }: Session, group: string, user: string): Promise<void> {
  await client.send('DELETE', route`/groups/${group}/members/${user}`);
  output.result({ name: user }, `${user} is no longer in ${group}.`);
}
