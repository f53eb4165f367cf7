import type { Command } from 'commander';
import type { DeliveryView, WebhookView, WebhookWithSecret } from '../../feeds/webhooks/webhooks.schemas.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import { commaList, ownerOrInstallable, positiveNumber, someChange } from '../arguments.js';
import { examples, listing, minute } from '../output.js';
import { type Session, withSession } from '../session.js';

type Scope = { owner: string; name?: string } | undefined;

interface Options {
  events?: string[];
  site?: boolean;
  to?: string;
  pause?: boolean;
}

const EVENTS = 'with commas (at first revision.publish, revision.yank and installable.deprecate)';

export function addWebhookCommands(program: Command): void {
  const webhooks = program
    .command('webhook')
    .description('have a URL told of publishes, yanks and deprecations')
    .addHelpText('after', examples('shed webhook add https://example.org/hook my-lab', 'shed webhook log 1'));
  const onWebhook = (name: string, description: string): Command =>
    webhooks.command(name).description(description).argument('<webhook>', 'its number', positiveNumber);

  webhooks
    .command('add')
    .description('register a URL')
    .argument('<url>')
    .argument('[name]', 'OWNER or OWNER/NAME; by default you', ownerOrInstallable)
    .option('--site', 'as a site admin, for the whole shed')
    .option('--events <events>', EVENTS, commaList)
    .action(withSession(add));
  webhooks
    .command('list')
    .description('list webhooks')
    .argument('[name]', 'OWNER or OWNER/NAME; by default all that are yours', ownerOrInstallable)
    .action(withSession(list));
  onWebhook('edit', 'change or pause a webhook')
    .option('--to <url>', 'its new URL')
    .option('--events <events>', EVENTS, commaList)
    .option('--pause', 'send nothing, and log what it misses')
    .option('--no-pause', 'send again, from now on')
    .action(withSession(edit));
  onWebhook('log', 'list its last deliveries')
    .option('--limit <count>', 'how many', positiveNumber, 25)
    .option('--page <number>', 'of that many each, from the newest', positiveNumber, 1)
    .action(withSession(log));
  onWebhook('send', 'send a ping, or an earlier delivery again')
    .argument('[delivery]', 'its number', positiveNumber)
    .action(withSession(send));
  onWebhook('secret', 'replace the secret that deliveries are signed with').action(
    withSession(async (session, id: number) =>
      showSecret(session, await session.client.send('POST', `/webhooks/${id}/secret`)),
    ),
  );
  onWebhook('remove', 'remove a webhook and its log').action(withSession(remove));
}

async function add(session: Session, url: string, scope: Scope, { events, site }: Options): Promise<void> {
  if (site && scope) throw new ShedError('usage', 'Give either a name or --site.');
  showSecret(
    session,
    await session.client.send('POST', '/webhooks', { url, events, ...(site ? { owner: null } : scope) }),
  );
}

function showSecret({ output }: Session, webhook: WebhookWithSecret): void {
  output.result(
    webhook,
    `The webhook ${webhook.id} signs with this secret, which is shown only now: ${webhook.secret}`,
  );
}

async function list({ client, output }: Session, scope: Scope): Promise<void> {
  const found = await client.all<WebhookView>('/webhooks', scope);
  const rows = found.map(({ id, owner, name, url, events, active, pauseReason }) => {
    const state = active ? events.join(', ') : ['paused', pauseReason].filter(Boolean).join(': ');
    return [id, [owner ?? 'the shed', name ?? []].flat().join('/'), url, state];
  });
  output.result(found, listing(['webhook', 'for', 'url', 'events'], rows, 'There are no webhooks.'));
}

async function edit({ client, output }: Session, id: number, { to, events, pause }: Options): Promise<void> {
  const change = someChange({ url: to, events, active: pause === undefined ? undefined : !pause });
  output.result(await client.send('PATCH', `/webhooks/${id}`, change), `Changed the webhook ${id}.`);
}

async function log(
  { client, output }: Session,
  id: number,
  { limit, page }: Record<'limit' | 'page', number>,
): Promise<void> {
  // A log is short, because the shed keeps only the last deliveries.
  const all = await client.all<DeliveryView>(`/webhooks/${id}/deliveries`);
  const found = all.slice((page - 1) * limit, page * limit);
  const rows = found.map(({ id: delivery, status, attempts, payload: { timestamp, type, data } }) => {
    return [
      delivery,
      minute(timestamp),
      type,
      data && formatName(data),
      status,
      attempts.length,
      attempts.at(-1)?.error,
    ];
  });
  const ifEmpty = all.length > 0 ? 'This page is past the end of the log.' : 'Nothing has been sent.';
  output.result(
    found,
    listing(['delivery', 'when (UTC)', 'event', 'on', 'status', 'attempts', 'error'], rows, ifEmpty),
  );
  if (all.length > page * limit) output.say(`There are ${all.length} in all. Add --page ${page + 1} for older ones.`);
}

async function send({ client, output }: Session, id: number, earlier: number | undefined): Promise<void> {
  const delivery = await client.send<DeliveryView>(
    'POST',
    `/webhooks/${id}/${earlier ? `deliveries/${earlier}/resend` : 'ping'}`,
  );
  output.result(delivery, `The delivery ${delivery.id} is on its way. See \`shed webhook log ${id}\`.`);
}

async function remove({ client, output }: Session, id: number): Promise<void> {
  await client.send('DELETE', `/webhooks/${id}`);
  output.result({ id }, `Removed the webhook ${id}.`);
}
