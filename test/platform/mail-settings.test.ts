import { expect, test } from '@jest/globals';
import { tlsFor } from '../../src/platform/config/mail.js';
import { Settings } from '../../src/platform/config/settings.js';

test.each([
  ['smtp://Relay.lab.example', { host: 'relay.lab.example', port: 587, secure: false }],
  ['SMTPS://a%40b:c%23d@relay.lab.example/\r', { port: 465, secure: true, auth: { user: 'a@b', pass: 'c#d' } }],
  ['smtp://[::1]:25', { host: '::1', port: 25 }],
])('SHED_SMTP_URL may be %j', (SHED_SMTP_URL, server) => {
  expect(new Settings({ SHED_SMTP_URL }).env.SHED_SMTP_URL).toMatchObject(server);
});

test.each([
  ['SHED_SMTP_URL', 'relay.lab.example:25'],
  ['SHED_SMTP_URL', 'smtp://user:hunter2#x@relay.lab.example'],
  ['SHED_SMTP_URL', 'smtp://user:hunter2%@relay.lab.example'],
  ['SHED_SMTP_URL', 'smtp://user:hunter2@relay.lab.example?ignoreTLS=true'],
  ['SHED_SMTP_URL', 'smtp://user@relay.lab.example'],
  ['SHED_SMTP_TLS', 'off'],
  ['SHED_MAIL_FROM', 'The Shed'],
  ['SHED_MAIL_FROM', 'a@lab.example, b@lab.example'],
  ['SHED_CONTACT', 'two\nlines'],
])('%s=%j is refused by name, without its password', (name, value) => {
  expect(() => new Settings({ [name]: value })).toThrow(new RegExp(`^${name} must (?!.*hunter2)`));
});

test.each([
  ['smtp://relay.lab.example', undefined, true, true],
  ['smtp://relay.lab.example', 'optional', false, false],
  ['smtp://a:b@relay.lab.example', 'optional', true, false],
  ['smtp://a:b@localhost', undefined, false, false],
  ['smtp://localhost', 'verified', true, true],
])('%s with SHED_SMTP_TLS=%s: needs TLS %s, checks it %s', (SHED_SMTP_URL, SHED_SMTP_TLS, requireTLS, checks) => {
  const { env } = new Settings({ SHED_SMTP_URL, SHED_SMTP_TLS });
  expect(tlsFor(env.SHED_SMTP_URL!, env.SHED_SMTP_TLS)).toEqual({ requireTLS, tls: { rejectUnauthorized: checks } });
});
