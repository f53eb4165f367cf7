import { Injectable } from '@nestjs/common';
import { ShedError } from '../../formats/errors/shed-error.js';
import { Database } from '../../platform/database/database.js';
import { Slice } from '../../platform/http/pages.js';
import type { Caller } from '../../registry/access/caller.js';
import { Mail } from './mail.entity.js';
import type { MailQuery, MailView } from './mail.schemas.js';
import { Smtp } from './smtp.js';

/** Shows the operator whether mail works. */
@Injectable()
export class MailService {
  constructor(
    private readonly db: Database,
    private readonly smtp: Smtp,
  ) {}

  async list({ status, ...page }: MailQuery): Promise<Slice<MailView>> {
    const [mails, total] = await this.db.manager.findAndCount(Mail, {
      where: status ? { status } : {},
      order: { id: 'DESC' },
      skip: page.offset,
      take: page.limit,
    });
    return new Slice(mails.map(viewMail), total, page);
  }

  /** A test goes past the outbox, so that the reply can say how it went. */
  async sendTest({ name, signal }: Caller, address: string): Promise<void> {
    const paragraphs = [`The site admin ${name} sent this to see whether mail works. It does.`];
    const failure = await this.smtp.send(address, { subject: 'A test', paragraphs }, signal);
    if (failure) throw new ShedError('mail-failed', `The mail was not sent: ${failure.error}`);
  }
}

function viewMail({ id, kind, address, causes, status, attempts, error, queuedAt, dueAt }: Mail): MailView {
  const times = { queuedAt: queuedAt.toISOString(), nextAttemptAt: status === 'pending' ? dueAt.toISOString() : null };
  return { id, kind, email: address, causes, status, attempts, error, ...times };
}
