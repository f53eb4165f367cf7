import { describe, expect, test } from '@jest/globals';
import { Site } from '../admin/support.js';
import { Cli } from '../cli/cli.js';
import { refusal } from '../support/client.js';
import { eventually } from '../support/host.js';
import { tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { later, MailServer, secretOf, useMailServer, wake } from '../support/smtp.js';

const smtp = useMailServer();
const guarded = useMailServer({
  authOptional: false,
  onAuth: ({ username, password }, _session, done) =>
    password === 'p@ss/wörd' ? done(null, { user: username }) : done(new Error(`${password} is wrong`)),
});
const [secure, plain] = [useMailServer({ secure: true }), useMailServer({ disabledCommands: ['STARTTLS'] })];
const shed = useShed(() => ({
  ...smtp.settings,
  SHED_MAIL_FROM: '"Shed, Zürich" <shed@lab.example>',
  SHED_CONTACT: 'it@lab.example',
}));

const sendTest = () => shed.admin.post('/mail/test', { email: 'op@example.org' });
const lastMail = async () => (await shed.admin.read('/mail')).items[0];
const firstFailure = () => eventually(() => lastMail().then((mail) => mail.error && mail));

describe('the outbox', () => {
  test('a test mail is plain text from the sender, and names the contact', async () => {
    expect(await shed.anonymous.read('/about')).toMatchObject({ mail: true, contact: 'it@lab.example' });
    expect(await new Cli(shed.admin).ok('mail test op@example.org')).toContain('took a mail');
    const { from, html, text, headers } = await smtp.take('op@example.org', 'A test');
    expect([from, html]).toEqual([{ name: 'Shed, Zürich', address: 'shed@lab.example' }, undefined]);
    expect(text).toContain(`The Galaxy Shed at ${shed.url}\nContact: it@lab.example`);
    expect(headers).toContainEqual(expect.objectContaining({ key: 'auto-submitted', value: 'auto-generated' }));
  });

  test('a mail waits while the server is down, and its link works once it is up', async () => {
    const ada = await shed.user('ada');
    await smtp.stop();
    expect((await sendTest().expect(424)).body.detail).toContain('ECONNREFUSED');
    await ada.post('/address-verifications', { email: 'ada@example.org' }).expect(202);
    expect(await firstFailure()).toMatchObject({ status: 'pending', error: expect.stringContaining('ECONNREFUSED') });
    await smtp.start();
    await later(shed, '1 minute');
    const secret = secretOf(await smtp.take('ada@example.org', 'Verify'));
    await ada.post('/address-verifications/confirmation', { secret }).expect(200);
    expect(await lastMail()).toMatchObject({ status: 'sent', error: null, nextAttemptAt: null });
  });

  test('a mail that is put off holds up no other, and is given up in the end', async () => {
    const [bea, cy] = [await shed.user('bea'), await shed.user('cy')];
    smtp.refusals.set('bea@example.org', 451);
    await bea.post('/address-verifications', { email: 'bea@example.org' }).expect(202);
    expect(await firstFailure()).toMatchObject({ status: 'pending', error: expect.stringContaining('451') });
    await smtp.verify(cy);
    await later(shed, '61 minutes');
    await eventually(async () => (await bea.read('/users/bea/mailbox')).verifying.mail === 'failed');
    expect(await new Cli(shed.admin).ok('mail list --failed')).toMatch(/bea@example.org +failed .*451/);
  });

  test('a refusal for good is not tried again, and what it quotes of a link is not kept', async () => {
    smtp.quotesAndRefuses = true;
    await shed.anonymous.post('/password-resets', { email: 'ada@example.org' }).expect(204);
    const mail = await firstFailure();
    smtp.quotesAndRefuses = false;
    expect(mail).toMatchObject({ status: 'failed', attempts: 1, error: expect.stringMatching(/reset-password#…$/) });
  });

  test('finished mails are forgotten after two weeks', async () => {
    await shed.sql("UPDATE mails SET finished_at = now() - interval '15 days'");
    await shed.anonymous.post('/password-resets', { email: 'nobody@example.org' }).expect(204);
    await eventually(async () => (await shed.admin.read('/mail')).total === 0);
  });

  test('a restored backup sends nothing that it owed, and its links are dead', async () => {
    const [first, second] = [await Site.external(smtp.settings), await Site.external(smtp.settings)];
    const { admin } = await first.start();
    await smtp.verify(admin, 'root@example.org');
    const secret = await smtp.askToVerify(admin, 'next@example.org');
    await first.sql(
      "INSERT INTO mails (kind, address, lines, due_at) VALUES ('key', 'root@example.org', '{}', 'tomorrow')",
    );
    await second.restore((await first.backUp()).file);
    await second.start();
    expect((await second.admin.read('/mail?status=pending')).total).toBe(0);
    expect(await refusal(second.admin.post('/address-verifications/confirmation', { secret }))).toBe(
      '410 invalid-link',
    );
    expect((await second.admin.read('/users/admin/mailbox')).verified).toBe(true);
    await Promise.all([first.stop(), second.stop()]);
  });
});

test('a shed that stops hangs up on a silent server, and sends the mail after its restart', async () => {
  let hasStalled = false;
  const silent = await new MailServer({ onRcptTo: () => void (hasStalled = true) }).start();
  await shed.restart(silent.settings);
  await shed.anonymous.post('/password-resets', { email: 'cy@example.org' }).expect(204);
  await eventually(() => hasStalled);
  await shed.restart({ ...smtp.settings, SHED_RUN_JOBS: 'false' });
  await silent.stop();
  expect(await lastMail()).toMatchObject({ status: 'pending', attempts: 0 });
  await shed.restart(smtp.settings);
  await wake(shed, 'outbox');
  await smtp.take('cy@example.org', 'Reset');
});

describe('the connection', () => {
  const withPassword = (password: string) =>
    `smtp://shed%40lab:${encodeURIComponent(password)}@127.0.0.1:${guarded.port}`;

  test('has STARTTLS and a password, which no refusal shows', async () => {
    await shed.restart({ SHED_SMTP_URL: withPassword('p@ss/wörd') });
    await sendTest().expect(204);
    expect(await guarded.take('op@example.org', 'A test')).toMatchObject({ secure: true, user: 'shed@lab' });

    await shed.restart({ SHED_SMTP_URL: withPassword('mistyped') });
    expect((await sendTest().expect(424)).body.detail).toMatch(/535 … is wrong/);
    // The operator can mend this, so the mail is kept.
    await shed.anonymous.post('/password-resets', { email: 'ada@example.org' }).expect(204);
    expect(await firstFailure()).toMatchObject({ status: 'pending' });
  });

  test('may have TLS from the start, or on loopback none', async () => {
    await shed.restart({ SHED_SMTP_URL: `smtps://127.0.0.1:${secure.port}` });
    await sendTest().expect(204);
    await shed.restart(plain.settings);
    await sendTest().expect(204);
    expect((await plain.take('op@example.org', 'A test')).secure).toBe(false);
  });

  test.each([
    ['no TLS', plain, /STARTTLS/],
    ['a certificate that is not trusted', smtp, /certificate/],
  ])('when TLS must be verified, a server with %s gets nothing', async (_, server, cause) => {
    await shed.restart({ ...server.settings, SHED_SMTP_TLS: 'Verified' });
    expect((await sendTest().expect(424)).body.detail).toMatch(cause);
  });
});

test('mail adds no query to a publish, and without it nothing is queued', async () => {
  await shed.restart({ ...smtp.settings, SHED_RUN_JOBS: 'false' });
  let ada = await shed.signIn('ada');
  const queriesOfPublish = (name: string) =>
    shed.queriesOf(async () => ada.publish(await ada.create(name), tool(name, '1')));
  // The first publish of a shed and of an owner does more.
  await queriesOfPublish('one');
  const withMail = await queriesOfPublish('two');
  await shed.sql('DELETE FROM mails');

  await shed.restart({ SHED_RUN_JOBS: 'false' });
  ada = await shed.signIn('ada');
  expect(await queriesOfPublish('three')).toBe(withMail);
  expect(await shed.anonymous.read('/about')).toMatchObject({ mail: false, contact: null });
  for (const path of ['/password-resets', '/address-verifications', '/mail/test']) {
    expect(await refusal(shed.admin.post(path, { email: 'ada@example.org' }))).toBe('409 mail-off');
  }
  await ada.withToken();
  for (const email of ['x@example.org', 'ada@example.org']) await ada.put('/users/ada/email', { email }).expect(200);
  expect((await shed.admin.read('/mail')).total).toBe(0);
  expect((await ada.read('/users/ada/mailbox')).verified).toBe(false);
});
