import type { Command } from 'commander';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName, type InstallableName } from '../../formats/names.js';
import type { Approved, Review } from '../../registry/reviews/reviews.schemas.js';
import { each, installable, ownerName, ownerOrInstallable, versionName } from '../arguments.js';
import { route } from '../client.js';
import { unless } from '../failures.js';
import { day, examples, listing, type Output } from '../output.js';
import { dryRunOption, howToConfirm, type Previewing, previewOption } from '../preview.js';
import { type Session, withSession } from '../session.js';

export function addReviewCommands(program: Command): void {
  const reviews = program
    .command('review')
    .description('see what waits for approval, or as a site admin decide on it')
    .addHelpText('after', examples('shed review list', 'shed review approve my-lab/my_tool --revision 1.0 --dry-run'));
  reviews
    .command('list')
    .description('list what is under review')
    .argument('[owner]', 'only theirs', ownerName)
    .action(withSession(list));
  reviews
    .command('approve')
    .description('make it public, with the revisions that are held for it')
    .argument('<name>', 'OWNER/NAME, or OWNER for all of theirs that is pending', ownerOrInstallable)
    .option('--revision <version>', 'only this held revision, while others stay private; repeatable', each(versionName))
    .addOption(dryRunOption())
    .addOption(previewOption())
    .action(withSession(approve));
  reviews
    .command('reject')
    .description('tell its maintainers why it stays hidden; its revisions are no longer held')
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
    .action(withSession(resubmit));
}

function routeOf({ owner, name }: InstallableName, action: string): string {
  return route`/reviews/${owner}/${name}/${action}`;
}

async function list({ client, output }: Session, owner: string | undefined): Promise<void> {
  const found = await client.all<Review>('/reviews', { owner });
  const rows = found.map((item) => [
    formatName(item),
    item.type,
    day(item.createdAt),
    item.review,
    heldOf(item)?.join(' '),
    item.reviewNote,
  ]);
  output.result(found, listing(['name', 'type', 'since', 'state', 'held', 'note'], rows, 'Nothing is under review.'));
}

/** An older shed does not say what is held. */
function heldOf(review: Partial<Review>): string[] | undefined {
  return review.held;
}

async function resubmit({ client, output }: Session, name: InstallableName): Promise<void> {
  output.result(await client.send('POST', routeOf(name, 'resubmit')), `${formatName(name)} is pending again.`);
  const own = (await client.all<Review>('/reviews', { owner: name.owner })).find((item) => item.name === name.name);
  const held = own && heldOf(own);
  if (held) output.say(`Held for approval: ${held.join(', ') || 'no revision'}.`);
}

async function approve(
  { client, output }: Session,
  { owner, name }: { owner: string; name?: string },
  { revision, dryRun, preview }: Previewing & { revision?: string[] },
): Promise<void> {
  if (!name && (revision || preview)) throw new ShedError('usage', '--revision and --preview need OWNER/NAME.');
  const reviews = await client.all<Review>('/reviews', { owner });
  // An older shed ignores the request's body, and so would approve everything for good.
  if ((revision || dryRun || preview) && !reviews.every(heldOf)) {
    throw new ShedError('usage', 'This shed is too old for --revision, --dry-run and --preview.');
  }
  let waiting: InstallableName[] = name ? [{ owner, name }] : reviews.filter(({ review }) => review === 'pending');
  if (waiting.length === 0) throw new ShedError('not-found', `Nothing of ${owner}'s is pending.`);

  const approved: Approved[] = [];
  const body = { revisions: revision?.map((version) => ({ version })), dryRun, preview };
  const send = (one: InstallableName): Promise<Approved> => client.send('POST', routeOf(one, 'approve'), body);
  // A suite can be approved only once its members are public. After a round without progress, the refusal is thrown.
  for (let mayWait = !name; waiting.length > 0;) {
    const later: InstallableName[] = [];
    for (const one of waiting) {
      const reply = await (mayWait ? unless('private-pin', send(one)) : send(one));
      if (reply) showApproval(output, reply);
      if (reply) approved.push(reply);
      else if (dryRun) output.say(`${formatName(one)} cannot be checked until what it pins is public.`);
      else later.push(one);
    }
    mayWait = later.length < waiting.length;
    waiting = later;
  }
  if (name) output.say(approved.flatMap(howToConfirm));
  output.result(approved, []);
}

function showApproval(output: Output, approval: InstallableName & Partial<Approved>): void {
  const { owner, name, type, outcome, dryRun, released = [], keptPrivate = [] } = approval;
  const is = dryRun ? 'would be' : 'is';
  output.say(`${formatName(approval)} ${outcome === 'unchanged' ? 'was public already' : `${is} public`}.`);
  if (type && outcome !== 'unchanged') output.say(`  Its type is ${type}.`);
  for (const { heldAs, version, warnings } of released) {
    output.say(`  ${version} ${is} public${heldAs === version ? '' : ` (held as ${heldAs})`}`);
    output.warn(warnings, formatName({ owner, name, version }));
  }
  for (const version of keptPrivate) output.say(`  ${version} ${dryRun ? 'would stay' : 'stays'} private`);
}
