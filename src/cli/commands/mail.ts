import { type Command, InvalidArgumentError } from 'commander';
import type { MailboxView } from '../../accounts/addresses/addresses.schemas.js';
import type { MailView } from '../../feeds/mail/mail.schemas.js';
import { OPTIONAL_NOTICES, type OptionalNotice } from '../../formats/notices.js';
import { Client, route } from '../client.js';
import { examples, facts, listing } from '../output.js';
import { type Session, whoAmI, withSession } from '../session.js';

export function addMailCommands(program: Command): void {
  const mail = program
    .command('mail')
    .description('choose your notices, ask for a reset of your password, or check that mail works')
    .addHelpText('after', examples('shed mail show', 'shed mail mute token-expiry', 'shed mail test me@example.org'));
  mail.command('show').description('show your address, and whether it is verified').action(withSession(show));
  for (const [name, isMuted] of Object.entries({ mute: true, unmute: false })) {
    mail
      .command(name)
      .description(`turn notices ${isMuted ? 'off' : 'on again'}`)
      .argument('<notices...>', OPTIONAL_NOTICES.join(', '), addNotice)
      .action(withSession((session, notices: OptionalNotice[]) => mute(session, notices, isMuted)));
  }
  mail
    .command('reset-password')
    .description('have a link mailed to your verified address, to choose a new password')
    .argument('<address>', 'your e-mail address')
    .action(withSession(askForReset));
  mail
    .command('list')
    .description('list waiting and recent mails with their failures, as a site admin')
    .option('--failed', 'only those that were given up')
    .action(withSession(list));
  mail
    .command('test')
    .description('send a test mail, as a site admin')
    .argument('<address>', 'where to')
    .action(withSession(sendTest));
}

function addNotice(text: string, earlier: OptionalNotice[] = []): OptionalNotice[] {
  const notice = OPTIONAL_NOTICES.find((each) => each === text.toLowerCase());
  if (!notice) throw new InvalidArgumentError(`Only these can be turned off: ${OPTIONAL_NOTICES.join(', ')}.`);
  return [...earlier, notice];
}

async function mailboxRoute(client: Client): Promise<string> {
  return route`/users/${(await whoAmI(client)).name}/mailbox`;
}

async function show(session: Session): Promise<void> {
  await describe(session, await session.client.get<MailboxView>(await mailboxRoute(session.client)));
}

async function mute(session: Session, notices: OptionalNotice[], isMuted: boolean): Promise<void> {
  const { client } = session;
  const path = await mailboxRoute(client);
  const others = (await client.get<MailboxView>(path)).muted.filter((notice) => !notices.includes(notice));
  await describe(session, await client.send('PATCH', path, { muted: isMuted ? [...others, ...notices] : others }));
}

async function describe(session: Session, mailbox: MailboxView): Promise<void> {
  const { email, verified, verifying, muted } = mailbox;
  const address = email ? `${email} (${verified ? 'verified' : 'not verified'})` : 'none';
  const link = verifying && `${verifying.email} (mail ${verifying.mail})`;
  session.output.result(mailbox, facts({ 'E-mail': address, 'Being verified': link, 'Turned off': muted.join(', ') }));
  if (!verified) await adviseVerifying(session);
}

/** Verifying takes a browser, so the command only points to the page. */
export async function adviseVerifying({ client: { url }, output }: Session): Promise<void> {
  const { mail } = await new Client(url, undefined).get<{ mail?: boolean }>('/about');
  if (mail) output.note(`To get notices and reset links, verify your address at ${url}/account`);
}

async function askForReset({ client: { url }, output }: Session, email: string): Promise<void> {
  await new Client(url, undefined).send('POST', '/password-resets', { email });
  output.result({ email }, `If an account has verified ${email}, a mail is on its way. Open its link in a browser.`);
}

async function list({ client, output }: Session, { failed }: { failed?: boolean }): Promise<void> {
  const mails = await client.all<MailView>('/mail', { status: failed ? 'failed' : undefined });
  const rows = mails.map(({ queuedAt, kind, email, status, error }) => [queuedAt, kind, email, status, error]);
  output.result(mails, listing(['queued', 'kind', 'to', 'status', 'last failure'], rows, 'No mails.'));
}

async function sendTest({ client, output }: Session, email: string): Promise<void> {
  await client.send('POST', '/mail/test', { email });
  output.result({ email }, `The SMTP server took a mail for ${email}.`);
}
