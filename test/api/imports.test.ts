// The source is a second shed. With its /api/v1 hidden it stands in for a Tool Shed; test/interop has the real one.
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync, inflateSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { writeFiles } from '../cli/cli.js';
import { HgClient } from '../protocols/mercurial-client.js';
import { type Client, refusal } from '../support/client.js';
import { useGpg } from '../support/gpg.js';
import { carriesContent, importInto, operatorOf, statuses, useRelay } from '../support/imports.js';
import { dependencies, tarball, tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const [source, mirror] = [useShed(), useShed()];
const relay = useRelay(() => source.running.address);
const gpg = useGpg();
let author: Client;

beforeAll(async () => {
  author = await source.user('author');
  for (const name of ['lab', 'old', 'bad', 'slow', 'taken']) await author.post('/groups', { name }).expect(201);
});

const run = (request: Parameters<typeof importInto>[2]) => importInto(mirror, relay.url, request);
const revisionsOf = async ({ anonymous }: typeof source, path: string) =>
  (await anonymous.read(`${path}/revisions`)).items;

async function historyOf({ url }: typeof source, name: string) {
  const hg = new HgClient(`${url}/repos/${name}`);
  await hg.pull();
  return { changesets: hg.changesets, files: hg.checkout() };
}

describe('from another Galaxy Shed', () => {
  const [SORTER, SUITE, BASE] = ['sorter', 'suite_all', 'base'].map((name) => `/installables/lab/${name}`) as string[];
  let key: string;

  /** All that must be the same on both sheds. */
  async function publicState(shed: typeof source) {
    const without = (fields: string[], value: object) =>
      Object.entries(value).filter(([name]) => !fields.includes(name));
    const state = {};
    for (const path of [SORTER!, SUITE!, BASE!]) {
      const own = ['id', 'importedFrom', 'readOnly', 'updatedAt', 'downloads'];
      const revisions = (await revisionsOf(shed, path)).map((revision) => without(['uploader', 'createdAt'], revision));
      const history = await historyOf(shed, path.replace('/installables/', ''));
      state[path] = [without(own, await shed.anonymous.read(path)), revisions, history];
    }
    return state;
  }

  beforeAll(async () => {
    key = gpg.generate();
    await author.post('/users/author/keys', { armoredKey: gpg.export(key) }).expect(201);
    await author.publish(await author.create('lab/base'), tool('base', '1'));
    await author.create('lab/sorter', {
      tags: ['Statistics', 'Brand new'],
      license: 'MIT',
      description: 'Long\n\ntext',
    });
    const archive = tarball({ ...tool('sort', '1.0'), ...dependencies('lab/base') });
    await author.publish(SORTER!, archive, { signature: gpg.sign(key, archive), message: 'Signed' });
    await author.publish(SORTER!, tool('sort', '1.0', { 'run.sh': { content: 'true', mode: 0o755 } }));
    await author.publish(SORTER!, tool('sort', '2.0'), { version: 'two+final', statement: '{"license": "Zlib"}' });
    await author.publish(SORTER!, tool('sort', '3.0'), { public: false });
    await author.put(`${SORTER}/revisions/1.0-r2/yank`, { reason: 'Slow' }).expect(200);
    await author.publish(await author.create('lab/suite_all'), dependencies('lab/sorter@1.0'));
    await author.publish(BASE!, tool('base', '2'));
  });

  test('a suite brings its members and their dependencies, with archives, versions, signatures and yanks', async () => {
    // So that the token is sent, with which the private revision is listed.
    const about = Buffer.from(JSON.stringify({ software: 'galaxy-shed', requireLogin: true }));
    relay.meddle = (url) => (url.endsWith('/about') ? about : undefined);
    await expect(run({})).rejects.toThrow('SHED_IMPORT_TOKEN must be a token');
    const outcomes = await run({ names: ['lab/suite_all'], env: { SHED_IMPORT_TOKEN: author.token } });
    expect(statuses(outcomes)).toEqual({
      'lab/suite_all': 'imported',
      'lab/sorter': 'imported',
      'lab/base': 'imported',
    });
    expect(outcomes['lab/sorter']).toMatchObject({ changesets: 3, revisions: 3, warnings: [] });
    expect(await publicState(mirror)).toEqual(await publicState(source));
    expect((await mirror.admin.read(`${SORTER}/revisions`)).total).toBe(3);
    expect((await mirror.admin.read(`${SORTER}/revisions/two+final`)).license).toMatchObject({
      text: 'Zlib',
      source: 'stated',
    });
    const { items: changes } = await mirror.anonymous.read('/changes?name=sorter');
    expect(changes).toContainEqual(expect.objectContaining({ action: 'revision.yank', version: '1.0-r2' }));

    const cli = operatorOf(mirror);
    const { revisions } = await cli.json(`install lab/sorter@1.0 lab/suite_all --dest tools`);
    expect(revisions.map(({ name, version, signedBy }) => [name, version, signedBy]).sort()).toEqual([
      ['base', '1', []],
      ['sorter', '1.0', [key]],
      ['suite_all', '1', []],
    ]);
  });

  test('another run transfers no content and writes nothing', async () => {
    const { total } = await mirror.admin.read('/audit');
    expect(Object.values(statuses(await run({ owners: ['lab'] })))).toEqual(['unchanged', 'unchanged', 'unchanged']);
    expect(relay.requests.filter(carriesContent)).toEqual([]);
    expect((await mirror.admin.read('/audit')).total).toBe(total);
  });

  test('a mirror follows new revisions, withdrawals, metadata and revoked keys', async () => {
    const bad = await author.publish(BASE!, tool('base', '3'));
    await author.publish(BASE!, tool('base', '4'));
    await source.admin.put(`${BASE}/revisions/3/quarantine`, { reason: 'Malware' }).expect(200);
    await author.publish(SORTER!, tool('sort', '4.0'));
    await author.delete(`${SORTER}/revisions/1.0-r2/yank`).expect(200);
    await author.patch(SORTER!, { synopsis: 'Sorts', tags: ['Imaging'] }).expect(200);
    await author.put(`${BASE}/revisions/1/replacement`, { owner: 'lab', name: 'sorter', version: '4.0' }).expect(200);
    await author
      .put(`${BASE}/deprecation`, { reason: 'Merged', successor: { owner: 'lab', name: 'sorter' } })
      .expect(200);
    await author.delete(`/users/author/keys/${key}`).expect(200);

    const outcomes = await run({ owners: ['lab'] });
    expect(statuses(outcomes)).toEqual({
      'lab/base': 'updated',
      'lab/sorter': 'updated',
      'lab/suite_all': 'unchanged',
    });
    expect(relay.requests.filter(carriesContent)).toHaveLength(4);
    // The source withholds a quarantined archive, so ours is a generated one.
    const { sha256, size } = await mirror.anonymous.read(`${BASE}/revisions/3`);
    const expected = JSON.stringify(await publicState(source)).replace(
      `["sha256","${bad.sha256}"],["size",${bad.size}]`,
      `["sha256","${sha256}"],["size",${size}]`,
    );
    expect(await publicState(mirror)).toEqual(JSON.parse(expected));
    expect(await refusal(mirror.anonymous.get(`${BASE}/revisions/3/archive`))).toBe('410 quarantined');
    expect((await mirror.anonymous.read(`${SORTER}/revisions/1.0`)).signatures).toMatchObject([{ status: 'revoked' }]);
  });

  test('the owner is reserved and its installables are read-only, until a site admin hands them over', async () => {
    const heir = await mirror.user('heir');
    expect(await mirror.anonymous.read(SORTER!)).toMatchObject({ importedFrom: relay.url, readOnly: true });
    expect(await refusal(heir.post('/groups', { name: 'lab' }))).toBe('409 name-taken');
    expect(await refusal(heir.post('/installables', { owner: 'lab', name: 'new', type: 'tool', synopsis: '' }))).toBe(
      '403 forbidden',
    );
    for (const client of [heir, mirror.admin]) {
      const attempts = [
        client.upload(SORTER!, tool('sort', '9')),
        client.patch(SORTER!, { synopsis: 'Mine' }),
        client.put(`${SORTER}/revisions/1.0/yank`, { reason: 'Mine' }),
        client.put(`${SORTER}/grants/heir`, { role: 'admin' }),
      ];
      expect(new Set(await Promise.all(attempts.map(refusal)))).toEqual(new Set(['403 read-only']));
    }
    expect(await refusal(heir.put(`${SORTER}/controller`, { controller: 'heir' }))).toBe('403 read-only');

    await mirror.user('departed');
    await mirror.admin.patch('/users/departed', { disabled: true }).expect(200);
    for (const path of [SORTER, '/owners/lab']) {
      expect(await refusal(mirror.admin.put(`${path}/controller`, { controller: 'departed' }))).toBe(
        '403 account-disabled',
      );
    }

    await mirror.admin.put(`${SORTER}/controller`, { controller: 'heir' }).expect(200);
    const before = await historyOf(mirror, 'lab/sorter');
    const { changeset } = await heir.publish(SORTER!, tool('sort', '5.0'));
    expect((await historyOf(mirror, 'lab/sorter')).changesets).toEqual([
      ...before.changesets,
      expect.stringMatching(changeset),
    ]);
    await author.publish(SORTER!, tool('sort', '6.0'));
    expect(statuses(await run({ names: ['lab/sorter'] }))).toEqual({ 'lab/sorter': 'skipped' });

    expect(await refusal(heir.upload(BASE!, tool('base', '9')))).toBe('403 read-only');
    const handed = await operatorOf(mirror).ok('access hand-over lab heir');
    expect(handed).toBe('heir is an admin of lab, which controls 2 imported installables.\n');
    await heir.publish(BASE!, tool('base', '9'));
    await heir.create('lab/new');
  });
});

describe('from a Tool Shed', () => {
  const TRIMMER = '/installables/old/trimmer';
  const uninstallable = new Set<string>();
  const asToolShed = (url: string, body: Buffer) => {
    if (url.startsWith('/api/v1/')) return 404;
    if (!url.endsWith('/metadata')) return undefined;
    const kept = Object.entries(JSON.parse(String(body))).filter(([key]) => !uninstallable.has(key.split(':')[1]!));
    return Buffer.from(JSON.stringify(Object.fromEntries(kept)));
  };

  // The relay has been a Galaxy Shed with a log so far.
  beforeAll(() => mirror.sql('DELETE FROM remote_logs'));

  test('only installable changesets become revisions, and a pin to another resolves forward, for good', async () => {
    await author.create('old/trimmer', { tags: ['Imaging'] });
    const first = await author.publish(TRIMMER, tool('trim', '1.0'));
    await author.publish(await author.create('old/suite_old'), dependencies('old/trimmer'));
    const second = await author.publish(TRIMMER, tool('trim', '1.0', { 'notes.txt': 'Mended' }), { message: 'Mend' });
    uninstallable.add(first.changeset);
    relay.meddle = asToolShed;
    expect(statuses(await run({ owners: ['old'] }))).toEqual({
      'old/suite_old': 'imported',
      'old/trimmer': 'imported',
    });

    const publishedAt = second.publishedAt.replace(/\d+Z/, '000Z');
    expect(await revisionsOf(mirror, TRIMMER)).toMatchObject([
      { version: '1.0', changeset: second.changeset, message: 'Mend', publishedAt },
    ]);
    expect(await mirror.anonymous.read(TRIMMER)).toMatchObject({ tags: ['Imaging'], synopsis: 'About trimmer' });
    const { members } = await mirror.anonymous.read('/installables/old/suite_old/revisions/latest');
    expect(members).toMatchObject([{ changeset: second.changeset }]);

    // The Tool Shed moves its marker to a rebuild, and after a reset it may call the first installable too.
    const third = await author.publish(TRIMMER, tool('trim', '1.0', { 'notes.txt': 'Again' }));
    uninstallable.add(second.changeset).delete(first.changeset);
    expect((await run({ names: ['old/trimmer'] }))['old/trimmer']).toMatchObject({ changesets: 1, revisions: 1 });
    const given = async ({ changeset }) => (await mirror.anonymous.read(`${TRIMMER}/revisions/${changeset}`)).version;
    expect([await given(first), await given(second), await given(third)]).toEqual(['1.0', '1.0', '1.0-r2']);
    expect(await historyOf(mirror, 'old/trimmer')).toEqual(await historyOf(source, 'old/trimmer'));
  });

  test('a source that has rewritten its history is refused, and one that has moved must be named', async () => {
    await author.publish(TRIMMER, tool('trim', '2.0'));
    relay.meddle = (url, body) => (url.includes('cmd=known') ? Buffer.from('0') : asToolShed(url, body));
    const names = ['old/trimmer'];
    expect(statuses(await run({ names }))).toEqual({ 'old/trimmer': 'failed history-diverged' });

    relay.meddle = asToolShed;
    const elsewhere = relay.url.replace('127.0.0.1', 'localhost');
    expect(statuses(await importInto(mirror, elsewhere, { names }))).toEqual({
      'old/trimmer': 'failed import-conflict',
    });
    expect(statuses(await importInto(mirror, elsewhere, { names, movedFrom: relay.url }))).toEqual({
      'old/trimmer': 'updated',
    });
  });
});

describe('what goes wrong', () => {
  const stored = async () => [
    readdirSync(join(mirror.dataDir, 'blobs'), { recursive: true }).length,
    (await mirror.admin.read('/audit')).total,
    await mirror.sql('SELECT (SELECT count(*) FROM changesets) AS changesets, count(*) AS owners FROM owners'),
  ];

  test('a corrupted changegroup is refused with nothing stored, nor is what pins it', async () => {
    await author.publish(await author.create('bad/victim'), tool('victim', '1'));
    await author.publish(await author.create('bad/suite_above'), dependencies('bad/victim'));
    const rewritten = (change: (text: string) => string) => (body: Buffer) =>
      deflateSync(Buffer.from(change(inflateSync(body).toString('latin1')), 'latin1'));
    const withoutFiles = (text: string) => `${text.slice(0, text.lastIndexOf('\0\0\0\x0evictim.xml'))}\0\0\0\0`;
    const damages = [
      rewritten((text) => text.replace('coreutils', 'coreutilz')),
      rewritten((text) => text.replace('author', 'forger')),
      rewritten(withoutFiles),
      (body: Buffer) => body.subarray(0, -20),
    ];
    const before = await stored();
    for (const damage of damages) {
      relay.meddle = (url, body) => (url.includes('victim?cmd=getbundle') ? damage(body) : undefined);
      expect(statuses(await run({ names: ['bad/victim'] }))).toEqual({ 'bad/victim': 'failed corrupt-history' });
    }
    expect(await stored()).toEqual(before);

    const names = ['bad/suite_above'];
    expect(statuses(await run({ names }))).toMatchObject({ 'bad/suite_above': 'failed dependency-failed' });
    expect(await revisionsOf(mirror, '/installables/bad/suite_above')).toEqual([]);
    relay.meddle = (url, body) => (url.includes('victim/revisions/1/archive') ? body.subarray(1) : undefined);
    expect(statuses(await run({ names }))).toMatchObject({ 'bad/victim': 'failed checksum-mismatch' });
    relay.meddle = () => undefined;
    expect(statuses(await run({ names }))).toEqual({ 'bad/suite_above': 'updated', 'bad/victim': 'updated' });
  });

  test('a failure is reported while the rest go on, and a local owner is not taken for an imported one', async () => {
    await mirror.user('taken');
    await author.publish(await author.create('taken/thing'), tool('thing', '1'));
    await author.publish(await author.create('bad/fine'), tool('fine', '1'));
    const list = 'tools:\n- {owner: bad, name: absent}\n- {owner: taken, name: thing}\n- {owner: Bad, name: fine}\n';
    const from = join(writeFiles({ 'tools.yml': list }), 'tools.yml');
    const { status, stdout, stderr } = await operatorOf(mirror).run(['admin', 'import', relay.url, '--from', from]);
    expect([status, stdout.split('\n')]).toEqual([
      1,
      [
        'failed    bad/absent',
        'failed    taken/thing',
        'imported  bad/fine: 1 changeset, 1 revision',
        `From ${relay.url}: 1 imported, 2 failed.`,
        '',
      ],
    ]);
    expect(stderr).toMatch(/bad\/absent.*\[not-found\]\n.*taken\/thing.*--existing-owner.*\[owner-exists\]/);
    expect(statuses(await run({ owners: ['taken'], existingOwners: ['taken'] }))).toEqual({
      'taken/thing': 'imported',
    });
  });

  test('a source that hangs up without an answer is asked again', async () => {
    await author.publish(await author.create('bad/cut'), tool('cut', '1'));
    const transfers = () => relay.requests.filter(carriesContent).length;
    relay.meddle = (url, _, response) => void (carriesContent(url) && transfers() === 1 && response.destroy());
    expect(statuses(await run({ names: ['bad/cut'] }))).toEqual({ 'bad/cut': 'imported' });
    const [first, second] = relay.requests.filter(carriesContent);
    expect(second).toBe(first);
  });

  test('a source that asks for a long pause is left alone, and the run ends', async () => {
    relay.meddle = (url, _, response) => {
      if (url.endsWith('/about')) return undefined;
      response.setHeader('Retry-After', '3600');
      return 429;
    };
    const names = Array.from({ length: 50 }, (_, number) => `bad/name${number}`);
    await expect(run({ names, concurrency: 1 })).rejects.toThrow('has stopped answering');
    expect(relay.requests).toHaveLength(2);
  });

  test('without SHED_FETCH_ALLOW a private source gets no request', async () => {
    await expect(run({ env: { SHED_FETCH_ALLOW: '' } })).rejects.toMatchObject({ code: 'fetch-refused' });
    expect(relay.requests).toEqual([]);
  });

  test('an import that is killed halfway finishes on the next run, and a third transfers no content', async () => {
    for (const name of ['one', 'two', 'zed']) {
      const path = await author.create(`slow/${name}`);
      for (const version of ['1', '2']) await author.publish(path, tool(name, version));
    }
    const child = operatorOf(mirror).start(['admin', 'import', relay.url, '--owner', 'slow']);
    await new Promise<void>((halfway) => {
      relay.meddle = (url) => (url.endsWith('two/revisions/2/archive') ? new Promise(() => halfway()) : undefined);
    });
    await expect(run({ owners: ['slow'] })).rejects.toMatchObject({ code: 'import-running' });
    child.kill('SIGKILL');
    await once(child, 'close');
    const versions = async () =>
      (
        await mirror.sql(
          "SELECT name || version AS label FROM revisions JOIN installables i ON i.id = installable_id WHERE owner = 'slow' ORDER BY 1",
        )
      ).map(({ label }) => label);
    expect(await versions()).toEqual(['one1', 'one2', 'two1']);

    Object.assign(relay, { requests: [], meddle: () => undefined });
    await run({ owners: ['slow'] });
    expect(await versions()).toEqual(['one1', 'one2', 'two1', 'two2', 'zed1', 'zed2']);
    expect(relay.requests.filter((url) => url.endsWith('/archive'))).toHaveLength(3);
    relay.requests = [];
    expect(Object.values(statuses(await run({ owners: ['slow'] })))).toEqual(['unchanged', 'unchanged', 'unchanged']);
    expect(relay.requests.filter(carriesContent)).toEqual([]);

    expect(await operatorOf(mirror).ok('admin check')).toContain('Nothing is damaged.');
  });
});
