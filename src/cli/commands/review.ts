import type { Command } from 'commander';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName, type InstallableName } from '../../formats/names.js';
import type { InstallableView } from '../../registry/installables/installables.schemas.js';
import { installable, ownerName, ownerOrInstallable } from '../arguments.js';
import { route } from '../client.js';
import { unless } from '../failures.js';
import { day, examples, listing } from '../output.js';
import { type Session, withSession } from '../session.js';

export function addReviewCommands(program: Command): void {
  const reviews = program
    .command('review')
    .description('see what waits for approval, or as a site admin decide on it')
    .addHelpText('after', examples('shed review list', 'shed review approve my-lab/my_tool'));
  reviews
    .command('list')
    .description('list what is under review')
    .argument('[owner]', 'only theirs', ownerName)
    .action(withSession(list));
  reviews
    .command('approve')
    .description('make it public, with the revisions that were held for it')
    .argument('<name>', 'OWNER/NAME, or OWNER for all of theirs that is pending', ownerOrInstallable)
    .action(withSession(approve));
  reviews
    .command('reject')
    .description('tell its maintainers why it stays hidden')
    .argument('<name>', 'OWNER/NAME', installable)
    .requiredOption('--reason <text>', 'what to mend')
    .action(
      withSession(async ({ client, output }, name: InstallableName, { reason }: { reason: string }) => {
        output.result(
          await client.send('POST', routeOf(name, 'reject'), { reason }),
          `${formatName(name)} is rejected.`,
        );
      }),
    );
  reviews
    .command('resubmit')
    .description('as a maintainer, ask for another look')
    .argument('<name>', 'OWNER/NAME', installable)
    .action(
      withSession(async ({ client, output }, name: InstallableName) => {
        output.result(await client.send('POST', routeOf(name, 'resubmit')), `${formatName(name)} is pending again.`);
      }),
    );
}

function routeOf({ owner, name }: InstallableName, action: string): string {
  return route`/reviews/${owner}/${name}/${action}`;
}

async function list({ client, output }: Session, owner: string | undefined): Promise<void> {
  const found = await client.all<InstallableView>('/reviews', { owner });
  const rows = found.map((item) => [formatName(item), item.type, day(item.createdAt), item.review, item.reviewNote]);
  output.result(found, listing(['name', 'type', 'since', 'state', 'note'], rows, 'Nothing is under review.'));
}

async function approve({ client, output }: Session, { owner, name }: { owner: string; name?: string }): Promise<void> {
  let waiting: InstallableName[] = name ? [{ owner, name }] : await client.all('/reviews', { owner, state: 'pending' });
  if (waiting.length === 0) throw new ShedError('not-found', `Nothing of ${owner}'s is pending.`);
  const approved: InstallableView[] = [];
  const send = (each: InstallableName): Promise<InstallableView> => client.send('POST', routeOf(each, 'approve'));
  // A suite can be approved only once its members are public. After a round without progress, the refusal is thrown.
  for (let mayWait = true; waiting.length > 0;) {
    const later: InstallableName[] = [];
    for (const each of waiting) {
      const view = await (mayWait ? unless('private-pin', send(each)) : send(each));
      if (view) output.say(`${formatName(each)} is public.`);
      if (view) approved.push(view);
      else later.push(each);
    }
    mayWait = later.length < waiting.length;
    waiting = later;
  }
  output.result(approved, []);
}
