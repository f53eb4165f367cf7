import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { afterAll, beforeAll } from '@jest/globals';
import PostalMime, { type Email } from 'postal-mime';
import { SMTPServer } from 'smtp-server';
import type { Client } from './client.js';
import { eventually } from './host.js';
import type { TestShed } from './shed.js';

export type Received = Email & { text: string; recipients: string[]; secure: boolean; user?: string };

const reply = (responseCode: number, message: string) => Object.assign(new Error(message), { responseCode });

/** A real SMTP server on loopback. Unless told otherwise it offers STARTTLS, with a certificate that nobody trusts. */
export class MailServer {
  /** The mails that no test has taken yet. */
  readonly inbox: Received[] = [];
  /** An address here is answered with that status. */
  readonly refusals = new Map<string, number>();
  /** While this is set, each mail is refused with its own text, as a spam filter may quote it. */
  quotesAndRefuses = false;
  port = 0;
  private server?: SMTPServer;

  constructor(private readonly options: ConstructorParameters<typeof SMTPServer>[0] = {}) {}

  get settings() {
    return { SHED_SMTP_URL: `smtp://127.0.0.1:${this.port}` };
  }

  async start() {
    this.server = new SMTPServer({
      authOptional: true,
      disableReverseLookup: true,
      closeTimeout: 1,
      logger: false,
      onRcptTo: ({ address }, _session, done) => {
        const status = this.refusals.get(address);
        done(status ? reply(status, 'Not for this address') : undefined);
      },
      onData: async (stream, { envelope, secure, user }, done) => {
        // A shed that stops may hang up in the middle of a mail.
        const bytes = await buffer(stream).catch(() => undefined);
        if (!bytes) return;
        const mail = await PostalMime.parse(bytes);
        if (this.quotesAndRefuses) return done(reply(554, `Spam: ${/http\S+#\S+/.exec(mail.text!)}`));
        const recipients = envelope.rcptTo.map(({ address }) => address);
        this.inbox.push({ ...mail, recipients, secure, user } as Received);
        done();
      },
      ...this.options,
    }).on('error', () => undefined);
    await once(this.server.listen(this.port, '127.0.0.1'), 'listening');
    this.port = (this.server.server.address() as AddressInfo).port;
    return this;
  }

  stop() {
    return new Promise<void>((resolve) => this.server!.close(() => resolve()));
  }

  /** Waits for a mail to the address whose subject has those words, and takes it out of the inbox. */
  async take(address: string, subject: string) {
    const isWanted = (mail: Received) => mail.recipients.includes(address) && mail.subject!.includes(subject);
    const mail = (await eventually(() => this.inbox.find(isWanted)))!;
    this.inbox.splice(this.inbox.indexOf(mail), 1);
    return mail;
  }

  /** Returns the secret of a link that the user has asked for, to verify that address. */
  async askToVerify(user: Client, email = `${user.name}@example.org`) {
    await user.post('/address-verifications', { email }).expect(202);
    return secretOf(await this.take(email, 'Verify'));
  }

  async verify(user: Client, email?: string) {
    await user.post('/address-verifications/confirmation', { secret: await this.askToVerify(user, email) }).expect(200);
    return user;
  }
}

export function useMailServer(...options: ConstructorParameters<typeof MailServer>) {
  const server = new MailServer(...options);
  beforeAll(() => server.start());
  afterAll(() => server.stop());
  return server;
}

export const linkOf = ({ text }: Received) => /^http\S+#\w+$/m.exec(text)![0];
export const secretOf = (mail: Received) => linkOf(mail).split('#')[1]!;

/** Waits until the outbox has dealt with all that is due. */
export async function outboxIdle(shed: TestShed) {
  const due = "SELECT FROM mails WHERE status = 'pending' AND due_at <= now()";
  await eventually(async () => (await shed.sql(due)).length === 0);
}

/** Makes the outbox act as if that much time had passed. */
export async function later(shed: TestShed, time: string) {
  await outboxIdle(shed);
  const earlier = ['queued_at', 'due_at', 'finished_at'].map((column) => `${column} = ${column} - $1::interval`);
  await shed.sql(`UPDATE mails SET ${earlier.join()}`, [time]);
  await wake(shed, 'outbox');
  await outboxIdle(shed);
}

export async function wake(shed: TestShed, job: string) {
  await shed.sql(`UPDATE jobs SET due_at = now(), ticket = ticket + 1 WHERE kind = '${job}'; NOTIFY shed_jobs`);
}
