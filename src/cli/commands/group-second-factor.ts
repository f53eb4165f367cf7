import type { Command } from 'commander';
import type { MemberProtection, RequirementView } from '../../accounts/second-factor/second-factor.schemas.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { ownerName } from '../arguments.js';
import { route } from '../client.js';
import { unless } from '../failures.js';
import { day, listing, minute } from '../output.js';
import { canAsk, confirm } from '../prompt.js';
import { type Session, withSession } from '../session.js';

export function addGroupSecondFactorCommands(onGroup: (name: string, description: string) => Command): void {
  onGroup('second-factor', 'show which members have a second factor, or require one of them')
    .option('--require', 'require it, which suspends the members who lack one')
    .option('--no-require', 'stop requiring it, which ends all suspensions')
    .option('--yes', 'suspend those members without asking')
    .action(withSession(showOrChange));
  onGroup('confirm', 'give a suspended member their rights, once you know that they turned on the second factor')
    .argument('<user>', 'their name', ownerName)
    .option(
      '--accept <ids>',
      'the tokens and providers added during the suspension that are theirs, with commas between',
    )
    .action(withSession(confirmMember));
}

/** Tells the admin who has just added a member that the member cannot act yet. */
export async function noteSuspension({ client, output }: Session, group: string, user: string): Promise<void> {
  // The admin may just have given up that role, and an earlier shed lacks the route.
  const view = await unless(
    ['forbidden', 'not-found'],
    client.get<RequirementView>(route`/groups/${group}/second-factor`),
  );
  if (!view?.members.some(({ name, suspended }) => name === user && suspended)) return;
  output.note(
    `${user} is suspended until they have a second factor and you run \`shed group confirm ${group} ${user}\`.`,
  );
}

async function showOrChange(
  { client, output }: Session,
  group: string,
  options: { require?: boolean; yes?: boolean },
): Promise<void> {
  const path = route`/groups/${group}/second-factor`;
  let view = await client.get<RequirementView>(path);
  if (options.require !== undefined) {
    const exposed = options.require ? view.members.filter(({ exposed, suspended }) => exposed && !suspended) : [];
    const suspend = exposed.map(({ name }) => name);
    if (suspend.length > 0 && !options.yes) await askToSuspend(suspend);
    view = await client.send<RequirementView>('PUT', path, { required: options.require, suspend });
  }
  const rows = view.members.map((member) => [
    member.name,
    member.role,
    protectionOf(member),
    member.suspended ? 'suspended' : '',
  ]);
  output.result(view, [
    `${group} ${view.required ? 'requires a' : 'requires no'} second factor.`,
    ...listing(['member', 'role', 'second factor', 'standing'], rows, 'No members.'),
  ]);
}

async function askToSuspend(names: readonly string[]): Promise<void> {
  const detail = `This would suspend members who have no second factor: ${names.join(', ')}.`;
  if (canAsk() && (await confirm(`${detail} Go on? [y/N]`))) return;
  throw new ShedError(
    'second-factor-required',
    detail,
    [],
    'Nothing was changed. Have them turn one on, or give --yes.',
  );
}

function protectionOf({ secondFactorSince, exposed }: MemberProtection): string {
  if (secondFactorSince) return `since ${day(secondFactorSince)}`;
  return exposed ? 'none' : 'needs none, has no password';
}

async function confirmMember(
  { client, output }: Session,
  group: string,
  user: string,
  { accept = '' }: { accept?: string },
): Promise<void> {
  const { members } = await client.get<RequirementView>(route`/groups/${group}/second-factor`);
  const added = members.find(({ name }) => name === user)?.newCredentials ?? [];
  const ids = added.map(({ id }) => id);
  if (!ids.every((id) => accept.split(',').includes(id))) {
    const listed = added.map(({ id, createdAt }) => `${id} (${minute(createdAt)})`).join(', ');
    throw new ShedError(
      'unaccepted-credentials',
      `These were added to the account of ${user} during the suspension: ${listed}.`,
      [],
      `Ask ${user} whether they added each one, and have them remove any other. If all are theirs, give --accept ${ids.join()}.`,
    );
  }
  await client.send('DELETE', `${route`/groups/${group}/suspensions/${user}`}?accept=${ids.join()}`);
  output.result({ name: user }, `${user} has their rights in ${group}.`);
}
