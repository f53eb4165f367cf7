/** These variables say how mail is sent, and whom to ask without it. They are part of the schema in variables.ts. */
import { z } from 'zod';
import { isMailable } from '../../formats/mail-address.js';
import { isLoopback } from '../../formats/shed-url.js';

export interface SmtpServer {
  host: string;
  port: number;
  /** A secure server speaks TLS from the first byte, where the others use STARTTLS. */
  secure: boolean;
  auth?: { user: string; pass: string };
}

/** Returns nodemailer's options for TLS. Whatever the mode, a password never leaves this machine in the clear. */
export function tlsFor(
  { host, auth }: SmtpServer,
  mode: 'verified' | 'optional' | undefined,
): { requireTLS: boolean; tls: { rejectUnauthorized: boolean } } {
  const isLocal = host === '::1' || isLoopback(host);
  const isVerified = mode ? mode === 'verified' : !isLocal;
  return { requireTLS: isVerified || (!!auth && !isLocal), tls: { rejectUnauthorized: isVerified } };
}

function readServer(text: string): SmtpServer | undefined {
  try {
    const { protocol, hostname, port, username, password, pathname, search, hash } = new URL(text);
    const hasMore = pathname.length > 1 || search !== '' || hash !== '';
    if (!/^smtps?:$/.test(protocol) || !hostname || hasMore || !username !== !password) return undefined;
    const secure = protocol === 'smtps:';
    return {
      host: hostname.replace(/^\[|\]$/g, '').toLowerCase(),
      port: port ? Number(port) : secure ? 465 : 587,
      secure,
      auth: username ? { user: decodeURIComponent(username), pass: decodeURIComponent(password) } : undefined,
    };
  } catch {
    return undefined;
  }
}

function readSender(text: string): { name: string; address: string } | undefined {
  const [, name = '', address = text] = /^"?([^\p{Cc}]*?)"?\s*<([^<>]+)>$/u.exec(text) ?? [];
  return isMailable(address) ? { name, address } : undefined;
}

function readBy<Value>(read: (text: string) => Value | undefined, problem: string): z.ZodType<Value> {
  return z.string().transform((text, context) => {
    const value = read(text);
    if (value === undefined) context.addIssue(problem);
    return value ?? z.NEVER;
  });
}

export const MAIL_VARIABLES = {
  SHED_SMTP_URL: readBy(
    readServer,
    'must be smtp://HOST:PORT or smtps://HOST:PORT, with nothing after it. USER:PASSWORD@ may come before the host, percent-encoded',
  )
    .optional()
    .describe('Turns on [mail](operators/mail.md): `smtp://USER:PASSWORD@HOST:PORT`, or `smtps://` for TLS at once'),
  SHED_SMTP_TLS: z
    .string()
    .toLowerCase()
    .pipe(z.enum(['verified', 'optional'], 'must be verified or optional'))
    .optional()
    .meta({
      description: '`verified` needs TLS with a valid certificate. `optional` takes any certificate, or no TLS',
      defaultText: '`verified`, or `optional` on loopback',
    }),
  SHED_MAIL_FROM: readBy(readSender, 'must be an e-mail address, or NAME <ADDRESS>').optional().meta({
    description: 'The sender: `ADDRESS` or `NAME <ADDRESS>`',
    defaultText: '`noreply@` the host of `SHED_URL`',
  }),
  SHED_CONTACT: z
    .string()
    .regex(/^[^\p{Cc}]{1,300}$/u, 'must be one line of up to 300 characters')
    .optional()
    .describe('How to reach the operator: an e-mail address, a URL or a few words. Everyone can read it'),
};
