// These are the honest cases: a log that grows, a mirror, a trial shed that starts afresh, and a restore.
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { headOf, Signer } from '../../src/formats/tlog/checkpoint.js';
import { refusal } from '../support/client.js';
import { tempFolder } from '../support/folders.js';
import { importInto, operatorOf, statuses } from '../support/imports.js';
import { loggedRevisions } from '../support/log.js';
import { dependencies, tool } from '../support/packages.js';
import { createDatabase, TestShed, useShed } from '../support/shed.js';
import { isOfLog, shareKey, useStandIn } from '../support/stand-in.js';
import { Cli, snapshot } from './cli.js';

const SORT = '/installables/admin/sort';
const lockAt = (cli: Cli, path: string) => JSON.parse(readFileSync(join(cli.home, path), 'utf8'));
const sizeIn = (cli: Cli, path: string) => headOf(lockAt(cli, path).logs[0])!.size;

describe('with a log that grows', () => {
  const standIn = useStandIn();
  const shed = useShed(() => ({ SHED_URL: standIn.url }));
  const person = (env = {}, token?: string) => new Cli({ url: standIn.url, token }, env);
  let published = 1;
  const grow = () => shed.admin.publish(SORT, tool('sort', `0.${++published}`));
  beforeAll(async () => {
    standIn.shed = shed;
    await shed.admin.publish(await shed.admin.create('sort'), tool('sort', '1'));
  });

  test.each([
    ['install admin/sort@1 --dest out', 'out/shed.lock'],
    ['sync admin/sort@1 --dest out', 'out/shed.lock'],
    ['lock admin/sort@1', 'shed.lock'],
    ['lock admin/sort@1 --format toolbox', 'shed.lock'],
  ])('the lock of `shed %s` changes only with its revisions', async (command, path) => {
    const cli = person();
    await cli.ok(command);
    const { key, checkpoint, size } = await shed.admin.read('/log');
    expect(lockAt(cli, path).logs).toEqual([{ url: standIn.url, key, checkpoint }]);
    const { version } = await grow();
    await cli.ok(command);
    expect(sizeIn(cli, path)).toBe(size);
    await cli.ok(command.replace('@1', `@1 admin/sort@${version}`));
    expect(sizeIn(cli, path)).toBe(size + 1);
  });

  test('a lock gives the same directory later, and offline with no request', async () => {
    const cli = person();
    await cli.ok('sync admin/sort@1 --dest first');
    await grow();
    await cli.ok('sync first/shed.lock --dest later');
    standIn.requests = [];
    await cli.ok('sync first/shed.lock --dest offline --offline');
    await cli.ok('sync admin/sort@1 --dest by-name --offline');
    expect(standIn.requests).toEqual([]);
    for (const dest of ['later', 'offline', 'by-name']) {
      expect(snapshot(join(cli.home, dest))).toEqual(snapshot(join(cli.home, 'first')));
    }
  });

  test('a lock without a log is installed as it is, and gets one from `shed lock`', async () => {
    const cli = person();
    for (const [format, command] of [
      ['shed', 'install --lock'],
      ['toolbox', 'sync'],
    ]) {
      await cli.ok(`lock admin/sort@1 --format ${format} -o old.lock`);
      writeFileSync(join(cli.home, 'old.lock'), JSON.stringify({ ...lockAt(cli, 'old.lock'), logs: undefined }));
      await cli.ok(`${command} old.lock --dest ${format}`);
      expect(lockAt(cli, `${format}/shed.lock`)).toEqual(lockAt(cli, 'old.lock'));
      await cli.ok(`lock old.lock --format ${format} -o old.lock`);
      expect(lockAt(cli, 'old.lock').logs).toHaveLength(1);
    }
  });

  test("offline, a given key must be the lock's", async () => {
    const cli = person();
    await cli.ok('sync admin/sort@1 --dest out');
    await cli.ok(`sync out/shed.lock --dest copy --offline --log-key ${(await shed.admin.read('/log')).key}`);
    expect(await cli.fails(`sync out/shed.lock --dest copy --offline --log-key ${new Signer('other').key}`)).toContain(
      '[log-untrusted]',
    );
  });

  test('an entry is proven once on a machine', async () => {
    const cli = person();
    await cli.ok('sync admin/sort@1 --dest out');
    standIn.requests = [];
    await cli.ok('sync admin/sort@1 --dest out');
    expect(standIn.requests.filter(isOfLog)).toEqual(['/api/v1/log']);
  });

  test('a revision that is published while the command runs is proven too', async () => {
    const before = JSON.stringify(await shed.admin.read('/log'));
    const { version } = await grow();
    let asked = 0;
    standIn.lie = { reply: (path) => (path.endsWith('/log') && asked++ === 0 ? before : undefined) };
    const cli = person();
    await cli.ok(`install admin/sort@${version} --dest out`).finally(() => (standIn.lie = {}));
    expect([asked, sizeIn(cli, 'out/shed.lock')]).toEqual([2, JSON.parse(before).size + 1]);
  });

  test('several commands share one memory at once', async () => {
    const cli = person();
    await Promise.all([1, 2, 3].flatMap((each) => [cli.ok(`install admin/sort --dest out${each}`), grow()]));
    await cli.ok('verify out1/shed.lock out2/shed.lock out3/shed.lock');
  });

  test('a lock whose checkpoint was edited is refused, and so is a key with a typing error', async () => {
    const cli = person();
    await cli.ok('lock admin/sort@1');
    const path = join(cli.home, 'shed.lock');
    const { key } = lockAt(cli, 'shed.lock').logs[0];
    await cli.ok(`install --lock shed.lock --dest out --log-key ${key}`);
    expect(await cli.fails(`install admin/sort --dest out --log-key x${key}`)).toContain('Give the whole key');
    writeFileSync(path, readFileSync(path, 'utf8').replace('tlog\\n', 'tlog\\n1'));
    expect(await cli.fails('install --lock shed.lock --dest out')).toContain(
      'must have a checkpoint that its key has signed',
    );
  });

  test('a memory that cannot be written costs a warning', async () => {
    const file = join(tempFolder(), 'file');
    writeFileSync(file, '');
    const { status, stderr } = await person({ XDG_CONFIG_HOME: file }).run('install admin/sort --dest out');
    expect([status, stderr.match(/\[log-not-remembered]/g)?.length]).toEqual([0, 1]);
  });

  test('a private revision is installed with a warning', async () => {
    await shed.admin.publish(SORT, tool('sort', '9'), { public: false, version: 'trial' });
    for (const command of ['install', 'sync']) {
      const { status, stderr } = await person({}, shed.adminToken).run(`${command} admin/sort@trial --dest out`);
      expect([status, stderr]).toEqual([0, expect.stringContaining('admin/sort@trial is private')]);
    }
  });

  test('`shed verify` lists what was published for a user and their groups since its last run', async () => {
    const ada = await shed.user('ada');
    await ada.post('/groups', { name: 'lab' }).expect(201);
    const [cli, path] = [person({}, ada.token), await ada.create('lab/cut')];
    const news = async (options = '') => {
      const { published } = await cli.json(`verify${options}`);
      return Object.entries<{ version: string }[]>(published).map(
        ([owner, entries]) => `${owner} ${entries.map(({ version }) => version)}`,
      );
    };
    await ada.publish(path, tool('cut', '1', dependencies('admin/sort')));
    expect(await news()).toEqual(['ada ', 'lab 1']);
    await shed.admin.publish(path, tool('cut', '2'));
    await shed.admin.put(`${path}/revisions/2/quarantine`, { reason: 'Bad' }).expect(200);
    expect(await news(' --owner ada --archives')).toEqual(['ada ']);
    expect(await cli.ok('verify')).toMatch(
      /Published as lab since the last run: 1\.\n +lab\/cut@2 [^]*The log verifies/,
    );
    expect(await news()).toEqual(['ada ', 'lab ']);
    expect(await person({}, ada.token).ok('verify')).toContain('Published as lab so far: 2.');
  });
});

describe('a mirror', () => {
  const standIn = useStandIn();
  const [origin, twin] = [1, 2].map(() => useShed(() => ({ SHED_URL: standIn.url })));
  beforeAll(() => void (standIn.shed = origin));
  const mirror = useShed(() => ({ SHED_UPSTREAM: standIn.url }));
  const [copy, stranger] = [useShed(), useShed()];
  const imported = async (name: string) => statuses(await importInto(copy, standIn.url, { names: [name] }))[name];
  beforeAll(async () => {
    await shareKey(origin, twin);
    for (const [shed, others] of [
      [origin, {}],
      [twin, { 'evil.sh': 'Evil' }],
    ] as const) {
      const ada = await shed.user('ada');
      for (const name of ['sort', 'cut', 'join']) await ada.publish(await ada.create(name), tool(name, '1', others));
    }
  });

  test('has a log of its own, and gives the same directory for a lock of the origin', async () => {
    const [there, here] = [new Cli({ url: standIn.url, token: undefined }), new Cli(mirror.anonymous)];
    await there.ok('install ada/sort --dest installed');
    await there.ok('sync ada/sort --dest synced');
    await here.ok(`install --lock ${there.home}/installed/shed.lock --dest installed`);
    await here.ok(`sync ${there.home}/synced/shed.lock --mirror ${mirror.running.address} --dest synced`);
    for (const dest of ['installed', 'synced']) {
      expect(snapshot(join(here.home, dest))).toEqual(snapshot(join(there.home, dest)));
    }
    expect(await loggedRevisions(mirror.anonymous)).toEqual(['ada/sort@1']);
    expect((await mirror.admin.read('/log')).key).not.toBe((await origin.admin.read('/log')).key);
  });

  test('stores nothing that its upstream serves otherwise than it has logged', async () => {
    standIn.lie = { from: (path) => (isOfLog(path) ? origin : twin) };
    expect(await imported('ada/cut')).toBe('failed log-mismatch');
    await copy.admin.get('/installables/ada/cut').expect(404);
    standIn.lie = {};
    expect(await imported('ada/cut')).toBe('imported');
  });

  test('stores no revision whose pins differ from its entry', async () => {
    const ada = await origin.signIn('ada');
    const base = await ada.create('base');
    const [first, second] = [await ada.publish(base, tool('base', '1')), await ada.publish(base, tool('base', '2'))];
    await ada.publish(await ada.create('suite_all'), dependencies('ada/base'));
    const older = (text: string) =>
      text.replaceAll(second.changeset, first.changeset).replaceAll('"version":"2"', '"version":"1"');
    standIn.lie = { reply: (path, body) => (path.endsWith('suite_all/revisions/1') ? older(String(body)) : undefined) };
    expect(await imported('ada/suite_all')).toBe('failed log-mismatch');
    standIn.lie = {};
    expect(await imported('ada/suite_all')).toBe('updated');
  });

  test('holds an upstream that has moved to the log that it had', async () => {
    const [from, to] = [standIn.url, stranger.running.address];
    await (await stranger.user('ada')).create('cut');
    const moved = (url: string, movedFrom: string) =>
      importInto(copy, url, { names: ['ada/cut'], movedFrom }).then(statuses);
    expect(await moved(to, from)).toEqual({ 'ada/cut': 'failed log-key-changed' });
    expect(await moved(from, to)).toEqual({ 'ada/cut': 'unchanged' });
  });

  test('refuses an upstream that hides its log', async () => {
    standIn.lie = { reply: (path) => (isOfLog(path) ? 404 : undefined) };
    expect(await imported('ada/cut')).toBe('failed log-hidden');
    standIn.lie = {};
  });

  test('refuses a fork until its operator accepts it, and goes on serving what it has', async () => {
    standIn.shed = twin;
    const { body } = await mirror.anonymous.get('/installables/ada/join').expect(502);
    expect(body.detail).toContain(`\`shed admin accept-log ${standIn.url}\``);
    const evidence = join(mirror.dataDir, /evidence is in (\S+)/.exec(body.detail)![1]!);
    expect(['earlier', 'shown'].map((role) => existsSync(join(evidence, `${role}.checkpoint`)))).toEqual([true, true]);
    await new Cli(mirror.anonymous).ok('install ada/sort@1 --dest out');

    const operator = operatorOf(mirror, { SHED_UPSTREAM: standIn.url, SHED_FETCH_ALLOW: '' });
    expect(await operator.ok(`admin accept-log ${standIn.url}`)).toContain('Accepted: The log of');
    await mirror.anonymous.get('/installables/ada/join').expect(200);
    expect(await loggedRevisions(mirror.anonymous)).toEqual(['ada/sort@1', 'ada/join@1']);
  });
});

describe('a trial shed that is started afresh', () => {
  const standIn = useStandIn();
  const sheds = [1, 2].map(() => useShed(() => ({ SHED_URL: standIn.url })));

  test.each(['install', 'sync'])('takes the one line that `shed %s` prints', async (verb) => {
    const [cli, command] = [new Cli({ url: standIn.url, token: undefined }), `${verb} admin/${verb} --dest out`];
    // Two publishes in one second would have the same changeset, but for their messages.
    for (const { admin } of sheds)
      await admin.publish(await admin.create(verb), tool(verb, '1'), { message: admin.url });
    standIn.shed = sheds[0]!;
    await cli.ok(command);
    standIn.shed = sheds[1]!;
    const [, line] = /accept it with `shed (.*?)`/.exec(await cli.fails(command))!;
    expect(await cli.ok(line!)).toContain('Accepted: ');
    await cli.ok(command);
    expect(lockAt(cli, 'out/shed.lock').logs).toMatchObject([{ key: (await sheds[1]!.admin.read('/log')).key }]);
    expect(await cli.ok('accept-log')).toContain('There is no change to accept.');
  });

  test('can be replaced by a shed without a log, once that is accepted', async () => {
    const cli = new Cli({ url: standIn.url, token: undefined });
    await cli.ok('lock admin/install');
    standIn.lie = { reply: (path) => (isOfLog(path) ? 404 : undefined) };
    await cli.fails('install --lock shed.lock --dest out');
    expect(await cli.ok('accept-log shed.lock')).toContain('is used without a log');
    await cli.ok('install --lock shed.lock --dest out');
    expect(lockAt(cli, 'out/shed.lock').logs).toBeUndefined();
    // The lock counts again once its key is back.
    const fork = sheds[0]!;
    await shareKey(sheds[1]!, fork);
    Object.assign(standIn, { lie: {}, shed: fork });
    expect(await cli.fails('install --lock shed.lock --dest out')).toContain('[log-forked]');
  });
});

describe('a restore', () => {
  const standIn = useStandIn();
  const original = useShed(() => ({ SHED_URL: standIn.url }));
  const [restored, backup] = [new TestShed(), join(tempFolder(), 'shed.tar')];
  let [early, late, auditor]: Cli[] = [];
  let database: Awaited<ReturnType<typeof createDatabase>>, operator: Cli, atBackup: object;
  const memoryOf = (cli: Cli, file: string) =>
    join(cli.home, '.config/galaxy-shed/logs', new URL(standIn.url).host.replace(':', '_'), file);

  beforeAll(async () => {
    standIn.shed = original;
    [early, late, auditor] = [1, 2, 3].map(() => new Cli({ url: standIn.url, token: undefined }));
    await original.admin.publish(await original.admin.create('sort'), tool('sort', '1'));
    await early!.ok('install admin/sort --dest out');
    await operatorOf(original).ok(`admin backup ${backup}`);
    atBackup = await original.admin.read('/log');
    for (const version of ['2', '3']) await original.admin.publish(SORT, tool('sort', version));
    await auditor!.ok('verify');
    await original.admin.publish(SORT, tool('sort', '4'));
    await late!.ok('lock admin/sort@4');
    database = await createDatabase();
  });
  afterAll(async () => {
    await restored.stop();
    await database.drop();
  });

  test('tells the operator what to do, and brings back the log with its key', async () => {
    const env = { DATABASE_URL: database.url, SHED_DATA_DIR: tempFolder(), SHED_URL: standIn.url };
    operator = new Cli(original.anonymous, env);
    const { status, stderr } = await operator.run(`admin restore ${backup}`);
    expect([status, stderr]).toEqual([0, expect.stringMatching(/log is back at 1 entry\. .*`shed admin restart-log`/)]);
    standIn.shed = await restored.start(env);
    expect(await restored.admin.read('/log')).toEqual(atBackup);
    await early!.ok('install admin/sort --dest out');
    expect(await late!.fails('install admin/sort --dest out')).toContain('has shrunk to 1 entries, from 4');
  });

  test('goes on under a new key, with the losses that a copy of the log shows', async () => {
    const restart = `admin restart-log ${memoryOf(auditor!, 'entries.txt')}`;
    expect(await operator.ok(`${restart} --dry-run`)).toContain('Would declare 2 revisions lost.');
    expect(await restored.admin.read('/log')).toEqual(atBackup);
    const { lost } = await operator.json(restart);
    expect(lost).toEqual(['admin/sort@2', 'admin/sort@3']);
    const refused = await early!.fails('install admin/sort --dest out');
    expect(refused).toMatch(
      /has the key \S+\/tlog\/2\+.*"Restored from a backup"\. It declares as lost admin\/sort@2, admin\/sort@3\./,
    );
    expect(await operator.json('admin check')).toMatchObject({ logEntries: 4, damage: [] });
  });

  test('gives a lost version only to the files that it had', async () => {
    const other = tool('sort', '2', { other: 'Other' });
    for (const dryRun of [true, false]) {
      expect(await refusal(restored.admin.upload(SORT, other, { version: '2', dryRun }))).toBe('409 version-lost');
    }
    expect((await restored.admin.upload(SORT, other, { dryRun: true })).body.version).toBe('2-r2');
    await restored.admin.publish(SORT, tool('sort', '2'));
  });

  test('tells a client which pins were lost, also those that only it has seen', async () => {
    const { lost, lostFile } = await late!.json('accept-log shed.lock');
    expect(lost.map(({ pin, now }) => `${pin} ${now}`)).toEqual([
      'admin/sort@2 other-changeset',
      'admin/sort@3 absent',
      'admin/sort@4 absent',
    ]);
    expect(lostFile).toBe(memoryOf(late!, 'lost.txt'));
    // This machine has seen a declared version under another changeset, which the operator has yet to declare.
    const witness = new Cli({ url: standIn.url, token: undefined });
    cpSync(auditor!.home, witness.home, { recursive: true });
    const seen = memoryOf(witness, 'entries.txt');
    writeFileSync(seen, readFileSync(seen, 'utf8').replace(/(version 3\nchangeset )\w+/, `$1${'a'.repeat(40)}`));
    expect((await witness.json('accept-log')).lostFile).toBe(memoryOf(witness, 'lost.txt'));
    expect(await auditor!.json('accept-log')).toMatchObject({ lost: [{}, {}], lostFile: null });
    expect(await late!.fails('install --lock shed.lock --dest out')).toContain('admin/sort@4 was lost when');
    for (const command of [
      'install admin/sort@3 --dest new',
      'sync admin/sort@3 --dest new',
      'lock admin/sort@3 -o new.lock',
    ]) {
      expect(await new Cli({ url: standIn.url, token: undefined }).fails(command)).toContain('[pin-lost]');
    }
  });

  test('never reuses a pin silently, even one whose loss the operator learns of too late', async () => {
    await restored.admin.publish(SORT, tool('sort', '4', { other: 'Other' }));
    expect(await late!.fails('install --lock shed.lock --dest out')).toContain('[lock-mismatch]');
    expect((await late!.run('install admin/sort@4 --dest new')).stderr).toContain('[pin-reused]');

    const asMailed = join(tempFolder(), 'lost.txt');
    writeFileSync(asMailed, `\ufeff${readFileSync(memoryOf(late!, 'lost.txt'), 'utf8').replaceAll('\n', '\r\n')}`);
    const declare = () => operator.json(`admin declare-lost ${asMailed} admin/sort@5 admin/sort@3 admin/sort@1`);
    expect(await declare()).toEqual({ lost: ['admin/sort@4', 'admin/sort@5'], reused: ['admin/sort@4'] });
    expect(await declare()).toEqual({ lost: [], reused: [] });
    expect(await refusal(restored.admin.upload(SORT, tool('sort', '5'), { version: '5' }))).toBe('409 version-lost');
    const newcomer = new Cli({ url: standIn.url, token: undefined });
    expect((await newcomer.run('install admin/sort@4 --dest new')).stderr).toContain('[pin-reused]');
    expect(await newcomer.json('verify')).toMatchObject({ revisions: 3, restarts: [{ index: 1 }] });
    await newcomer.ok('sync admin/sort --dest toolbox');
  });

  test('is told by a mirror to its own users too', async () => {
    const mirror = await new TestShed().start();
    try {
      await importInto(mirror, standIn.url, { names: ['admin/sort'], existingOwners: ['admin'] });
      expect((await new Cli(mirror.anonymous).run('install admin/sort@4 --dest new')).stderr).toContain('[pin-reused]');
      await new Cli(mirror.anonymous).ok('verify');
    } finally {
      await mirror.stop();
    }
  });
});
