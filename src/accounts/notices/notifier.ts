import { Injectable } from '@nestjs/common';
import { Any, type EntityManager, IsNull } from 'typeorm';
import { asLine } from '../../feeds/mail/lines.js';
import type { Mail } from '../../feeds/mail/mail.entity.js';
import { type NewMail, Outbox } from '../../feeds/mail/outbox.js';
import type { Letter } from '../../feeds/mail/smtp.js';
import { OPTIONAL_NOTICES } from '../../formats/notices.js';
import { Settings } from '../../platform/config/settings.js';
import type { Actor } from '../../platform/database/events.js';
import { type Caller, FULL_COVERAGE } from '../../registry/access/caller.js';
import { CredentialsService } from '../../registry/auth/credentials.service.js';
import { Membership } from '../../registry/owners/owner.entities.js';
import { type Notice, type Topic, TOPICS } from './topics.js';

const MAX_LINE_LENGTH = 600;
const MAX_QUOTE_LENGTH = 200;

export interface News {
  /** Each owner is a user, or a group that stands for its admins. */
  owners: readonly string[];
  line: string;
  /** News that is not for everyone is told only to those who pass this test, with all their rights. */
  isFor?: (reader: Caller) => boolean | Promise<boolean>;
}

/** Puts what a user wrote in quotes, so that a reader can tell it from the shed's words. */
export function quoted(text: string): string {
  return `"${asLine(text, MAX_QUOTE_LENGTH).replaceAll('"', "'")}"`;
}

export function inUtc(time: Date): string {
  return `${time.toISOString().slice(0, 16).replace('T', ' ')} UTC`;
}

/** Returns who did something, and when. A notice may be sent hours later. */
export function byWhom({ name, tokenId }: Actor): string {
  return `by ${name}${tokenId === null ? '' : ` with the token ${tokenId}`}, at ${inUtc(new Date())}`;
}

/** The notifier turns news into mails to verified addresses. Who gets one is decided in the transaction of the news. */
@Injectable()
export class Notifier {
  constructor(
    private readonly outbox: Outbox,
    private readonly settings: Settings,
    private readonly credentials: CredentialsService,
  ) {
    for (const [name, topic] of Object.entries(TOPICS)) {
      outbox.define(name, { urgent: false, write: (mail) => this.write(topic, mail) });
    }
  }

  async tell(tx: EntityManager, kind: Notice, news: readonly News[]): Promise<void> {
    const mails: NewMail[] = [];
    for (const { owners, line, isFor } of news) {
      for (const reader of await readersOf(tx, kind, owners)) {
        if (isFor && !(await isFor(await this.callerFor(reader.userName)))) continue;
        mails.push({ ...reader, kind, line: asLine(line, MAX_LINE_LENGTH) });
      }
    }
    await this.outbox.queue(tx, mails);
  }

  private async callerFor(name: string): Promise<Caller> {
    return { ...(await this.credentials.onBehalfOf(name, true)), ...FULL_COVERAGE };
  }

  private write({ subject, advice, path }: Topic, { kind, userName, lines, causes }: Mail): Letter {
    const { url } = this.settings;
    const more = causes > lines.length ? [`And ${causes - lines.length} more.`] : [];
    const isOptional = OPTIONAL_NOTICES.some((notice) => notice === kind);
    return {
      subject: causes > 1 ? `${subject} (${causes} times)` : subject,
      paragraphs: [
        `Hello ${userName},`,
        [...lines, ...more].map((line) => `* ${line}`).join('\n'),
        `${advice}\n${url}${path}`,
        ...(isOptional ? [`You can turn off notices like this one:\n${url}/account`] : []),
      ],
    };
  }
}

async function readersOf(
  tx: EntityManager,
  kind: Notice,
  owners: readonly string[],
): Promise<{ userName: string; address: string }[]> {
  const admins = await tx.findBy(Membership, { groupName: Any(owners), role: 'admin', suspendedAt: IsNull() });
  return tx.query(
    `SELECT name AS "userName", email AS address FROM users JOIN mailboxes ON user_name = name
     WHERE name = ANY($1) AND verified_address = email AND NOT disabled AND $2 <> ALL(muted) ORDER BY name`,
    [[...owners, ...admins.map(({ userName }) => userName)], kind],
  );
}
