import { Socket } from 'node:net';
import { Injectable } from '@nestjs/common';
import { messageOf, ShedError } from '../../formats/errors/shed-error.js';
import { type SmtpServer, tlsFor } from '../../platform/config/mail.js';
import { Settings } from '../../platform/config/settings.js';
import { asLine } from './lines.js';

const SILENCE_MS = { dnsTimeout: 10_000, connectionTimeout: 15_000, greetingTimeout: 30_000, socketTimeout: 60_000 };
const MAX_ERROR_LENGTH = 500;

export interface Letter {
  subject: string;
  paragraphs: string[];
}

export interface Failure {
  error: string;
  /** The server refused this mail for good, or put it off. Or else it takes no mail at all, which may be mended. */
  reach: 'refused' | 'put-off' | 'server';
}

/** Hands plain text to the server of SHED_SMTP_URL. The operator named that, so it may have a private address. */
@Injectable()
export class Smtp {
  constructor(private readonly settings: Settings) {}

  get isOn(): boolean {
    return this.settings.env.SHED_SMTP_URL !== undefined;
  }

  requireOn(): SmtpServer {
    const server = this.settings.env.SHED_SMTP_URL;
    if (!server) throw new ShedError('mail-off', 'This shed sends no mail.');
    return server;
  }

  /** Makes one attempt, and returns null if the server took the mail. The address must pass `isMailable`. */
  async send(address: string, { subject, paragraphs }: Letter, signal?: AbortSignal): Promise<Failure | null> {
    const server = this.requireOn();
    const { url, env } = this.settings;
    const { host, hostname } = new URL(url);
    const from = env.SHED_MAIL_FROM ?? { name: 'Galaxy Shed', address: `noreply@${hostname}` };
    const footer = ['-- ', `The Galaxy Shed at ${url}`, ...(env.SHED_CONTACT ? [`Contact: ${env.SHED_CONTACT}`] : [])];
    const { createTransport } = await import('nodemailer');
    // Nodemailer cannot be interrupted, but a socket of our own can.
    const socket = new Socket();
    const hangUp = (): void => void socket.destroy();
    signal?.throwIfAborted();
    signal?.addEventListener('abort', hangUp);
    try {
      await createTransport({
        ...server,
        ...tlsFor(server, env.SHED_SMTP_TLS),
        ...SILENCE_MS,
        name: hostname,
        socket,
      }).sendMail({
        from,
        to: { name: '', address },
        subject: `[${host}] ${subject}`,
        text: `${[...paragraphs, footer.join('\n')].join('\n\n')}\n`,
        headers: { 'Auto-Submitted': 'auto-generated' },
      });
      return null;
    } catch (error) {
      hangUp();
      signal?.throwIfAborted();
      return failureOf(error, server);
    } finally {
      signal?.removeEventListener('abort', hangUp);
    }
  }
}

function failureOf(cause: unknown, { auth }: SmtpServer): Failure {
  const { command, responseCode } = cause as { command?: string; responseCode?: number };
  // A refusal may quote the password or a link, and it is shown and logged.
  const message = auth ? messageOf(cause).replaceAll(auth.pass, '…') : messageOf(cause);
  const error = asLine(message.replace(/#[\w=-]{8,}/g, '#…'), MAX_ERROR_LENGTH);
  if (responseCode === undefined || (command !== 'RCPT TO' && command !== 'DATA')) return { error, reach: 'server' };
  return { error, reach: responseCode >= 500 ? 'refused' : 'put-off' };
}
