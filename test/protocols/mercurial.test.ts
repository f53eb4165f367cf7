import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { truncateSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { beforeAll, describe, expect, jest, test } from '@jest/globals';
import { sha256Of } from '../../src/formats/files.js';
import { importBuilt } from '../support/built.js';
import type { Client } from '../support/client.js';
import { warm } from '../support/metrics.js';
import { dependencies, type Files } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { HgClient, NULL } from './mercurial-client.js';

const shed = useShed();
let author: Client;
let count = 0;
beforeAll(async () => void (author = await shed.user('author')));

/** An installable with the versions v0, v1 and so on. `hg()` is a client that has nothing yet. */
async function repository(...history: Files[]) {
  const name = `repository${++count}`;
  const path = await author.create(name);
  for (const [number, files] of history.entries()) await author.publish(path, files, { version: `v${number}` });
  const url = `${shed.running.address}/repos/author/${name}`;
  const rows = await shed.sql(
    'SELECT node FROM changesets JOIN installables ON id = installable_id WHERE name = $1 ORDER BY number',
    [name],
  );
  return { name, path, url, nodes: rows.map((row): string => row.node), hg: () => new HgClient(url) };
}

/** Unlike any others, because a quarantine reaches every revision with the same files. */
const distinct = () => ({ file: randomBytes(8).toString('hex') });

describe('a history', () => {
  const HISTORY: Files[] = [
    { kept: 'same', changed: 'a long first text', gone: 'here', empty: '', marked: '\x01\nnot metadata' },
    { kept: 'same', changed: 'short', empty: 'filled', marked: '\x01\nstill not', 'é/Ａ b': 'new' },
    { kept: { content: 'same', mode: 0o755 }, changed: '', gone: 'here', marked: 'plain' },
    { kept: { content: 'same', mode: 0o755 }, changed: '', gone: 'here', marked: 'plain' },
    { kept: 'same', changed: 'a long first text', gone: 'back' },
  ];
  const checkoutOf = (files: Files) =>
    Object.fromEntries(
      Object.entries(files).map(([path, file]) => (typeof file === 'string' ? [path, file] : [`${path}*`, 'same'])),
    );
  let stored: Awaited<ReturnType<typeof repository>>;
  beforeAll(async () => void (stored = await repository(...HISTORY)));

  test('can be cloned at any changeset, and pulled from there to any later one', async () => {
    for (const from of HISTORY.keys()) {
      for (let to = from; to < HISTORY.length; to++) {
        const hg = stored.hg();
        await hg.pull(stored.nodes[from]);
        await hg.pull(stored.nodes[to]);
        expect(hg.changesets).toEqual(stored.nodes.slice(0, to + 1));
        expect(hg.checkout()).toEqual(checkoutOf(HISTORY[to]!));
      }
    }
  });

  test('sends only the files that changed', async () => {
    const hg = stored.hg();
    await hg.pull(stored.nodes[3]);
    expect(await hg.pull()).toEqual(['changed', 'gone']);
    expect(await hg.pull(stored.nodes[0])).toEqual([]);
  });

  test('looks up numbers, ids and names, but not versions', async () => {
    const [first, second, , , tip] = stored.nodes as [string, string, string, string, string];
    const keys = { 0: first, 1: second, tip, default: tip, null: NULL, '000000000000': NULL };
    const ids = { [second]: second, [second.slice(0, 12)]: second, [second.slice(0, 12).toUpperCase()]: second };
    for (const [key, node] of Object.entries({ ...keys, ...ids })) {
      expect([key, await stored.hg().ask('lookup', { key })]).toEqual([key, `1 ${node}\n`]);
    }
    for (const key of ['5', '99999999999999', 'v1', 'latest', '', '%', '-1', 'f'.repeat(40)]) {
      expect(await stored.hg().ask('lookup', { key })).toBe(`0 author/${stored.name} has no changeset "${key}".\n`);
    }
    expect(await stored.hg().ask('lookup', { key: 'a\0\x1b\nb' })).toMatch(/^0 .* has no changeset "a {3}b".\n$/);
  });

  test('answers discovery, alone and in a batch', async () => {
    const [hg, tip] = [stored.hg(), stored.nodes[4]];
    const nodes = `${stored.nodes[1]} ${'e'.repeat(40)} ${NULL}`;
    expect(await hg.ask('known', { nodes })).toBe('101');
    expect(await hg.ask('branchmap')).toBe(`default ${tip}`);
    expect(await hg.ask('listkeys', { namespace: 'phases' })).toBe('');
    expect(await hg.ask('batch', { cmds: `heads ;known nodes=${nodes};known nodes=;lookup key=a:c:o:s:e:ce b` })).toBe(
      `${tip}\n;101;;0 author/${stored.name} has no changeset "a:c:o:s:e:ce b".\n`,
    );
  });

  test('takes arguments in the query, a final slash and any letter case, and tells proxies to keep nothing', async () => {
    const reply = await fetch(`${stored.url.replace('author', 'Author')}/?cmd=lookup&key=0`);
    expect([await reply.text(), reply.headers.get('Cache-Control')]).toEqual([
      `1 ${stored.nodes[0]}\n`,
      'private, no-cache',
    ]);
  });

  test.each([
    ['stream_out', {}, 'The command "stream_out" is not served.'],
    ['batch', { cmds: 'batch cmds=heads' }, 'The command "batch" is not served.'],
    ['batch', { cmds: 'getbundle ' }, 'The command "getbundle" is not served.'],
    ['batch', { cmds: Array(11).fill('heads ').join(';') }, 'at most 10 commands'],
    ['known', { nodes: Array(257).fill(NULL).join(' ') }, 'at most 256 nodes'],
    ['known', { nodes: 'tip' }, '"nodes" must list nodes of 40 hex digits'],
    ['getbundle', { common: '\0' }, '"common" must list nodes of 40 hex digits'],
    ['getbundle', { heads: 'e'.repeat(40) }, `has no changeset "${'e'.repeat(40)}"`],
  ])('refuses a bad %s in the form that hg shows (%#)', async (command, args, message) => {
    const reply = await stored.hg().request(command, args);
    expect([reply.status, reply.headers.get('Content-Type')]).toEqual([200, 'application/hg-error']);
    expect(await reply.text()).toContain(message);
  });

  test('tells a push how to publish, and a browser how to clone', async () => {
    const push = await stored.hg().request('unbundle', { heads: NULL }, { method: 'POST', body: randomBytes(100_000) });
    expect(push.headers.get('Content-Type')).toBe('application/hg-error');
    expect(await push.text()).toContain(`SHED_URL=${shed.url} shed publish . --owner author --name ${stored.name}`);
    const visit = await fetch(stored.url);
    expect([visit.status, await visit.text()]).toEqual([400, expect.stringContaining(`hg clone ${shed.url}/repos/`)]);
  });
});

test('a history of more changesets and paths than one query reads arrives whole', async () => {
  const many = Object.fromEntries(Array.from({ length: 400 }, (_, index) => [`${'aB_é'[index % 4]}${index}`, 'x']));
  const { hg, nodes } = await repository(...Array.from({ length: 17 }, (_, index) => ({ a0: `${index}` })), many);
  const client = hg();
  expect(await client.pull()).toHaveLength(400);
  expect([client.changesets, client.checkout()]).toEqual([nodes, many]);
});

test('an unknown repository is a 404 whose reason says so', async () => {
  const reply = await fetch(`${shed.running.address}/repos/author/n%C3%B6%0D%0Ape?cmd=capabilities`);
  expect([reply.status, reply.statusText]).toEqual([404, 'There is no installable author/n???pe.']);
});

test('the checkout has the pins filled in', async () => {
  const member = await repository(distinct());
  const hg = (await repository(dependencies(`author/${member.name}`))).hg();
  await hg.pull();
  expect(hg.checkout()['repository_dependencies.xml']).toContain(
    `changeset_revision="${member.nodes[0]!.slice(0, 12)}"`,
  );
});

test('a private revision is absent, even to its author, until it is made public', async () => {
  const { path, url } = await repository();
  const files = distinct();
  await author.publish(path, files, { version: 'draft', public: false });
  const hg = new HgClient(url, { Authorization: `Bearer ${author.token}` });
  expect([await hg.ask('heads'), await hg.ask('branchmap'), await hg.pull()]).toEqual([`${NULL}\n`, '', []]);
  expect(await hg.ask('lookup', { key: '0' })).toMatch(/^0 /);

  await author.post(`${path}/revisions/draft/release`).expect(200);
  await hg.pull();
  expect(hg.checkout()).toEqual(files);
});

test('a quarantined changeset cannot be asked for, but is carried below a clean one', async () => {
  const { path, nodes, hg } = await repository(distinct(), distinct());
  const [clean, bad] = nodes as [string, string];
  await shed.admin.put(`${path}/revisions/v1/quarantine`, { reason: 'Steals keys' }).expect(200);
  const expectRefusals = async () => {
    for (const key of ['1', bad, bad.slice(0, 12)])
      expect(await hg().ask('lookup', { key })).toMatch(/^0 .*quarantined: Steals keys/);
    await expect(hg().pull(bad)).rejects.toThrow('is quarantined');
    await expect(hg().pull(`${clean} ${bad}`)).rejects.toThrow('is quarantined');
  };
  await expectRefusals();
  const client = hg();
  await client.pull();
  expect(client.changesets).toEqual([clean]);
  expect([
    await client.ask('heads'),
    await client.ask('lookup', { key: 'tip' }),
    await client.ask('branchmap'),
  ]).toEqual([`${clean}\n`, `1 ${clean}\n`, `default ${clean}`]);

  const mended = distinct();
  await author.publish(path, mended, { version: 'v2' });
  await client.pull();
  expect([client.changesets[1], client.checkout()]).toEqual([bad, mended]);
  await expectRefusals();

  await shed.admin.delete(`${path}/revisions/v1/quarantine`).expect(200);
  expect(await client.ask('lookup', { key: '1' })).toBe(`1 ${bad}\n`);
});

test('a yanked changeset can still be cloned', async () => {
  const { path, nodes, hg } = await repository(distinct());
  await author.put(`${path}/revisions/v0/yank`, { reason: 'Wrong' }).expect(200);
  expect(await hg().pull(nodes[0])).toEqual(['file']);
});

test('a download counts for the revision that is fetched, and not for its ancestors', async () => {
  const { path, nodes, hg } = await repository(distinct(), distinct(), distinct());
  const client = hg();
  await client.pull(nodes[1]);
  await client.pull(nodes[1]);
  await client.pull();
  await hg().pull();
  await client.request('getbundle', {}, { method: 'HEAD' });
  expect((await author.read(`${path}/downloads`)).versions).toEqual([
    { version: 'v2', count: 2 },
    { version: 'v1', count: 1 },
  ]);
});

test('a cached answer is given only for the same arguments, and not after a quarantine', async () => {
  const { path, nodes, hg } = await repository(distinct(), distinct());
  await warm(shed, () => hg().ask('lookup', { key: '1' }));
  expect(await hg().ask('lookup', { key: '0' })).toBe(`1 ${nodes[0]}\n`);
  await warm(shed, () => hg().pull(nodes[1]));
  const client = hg();
  await client.pull(nodes[0]);
  expect(client.changesets).toEqual([nodes[0]]);

  await shed.admin.put(`${path}/revisions/v1/quarantine`, { reason: 'Steals keys' }).expect(200);
  expect(await hg().ask('lookup', { key: '1' })).toContain('is quarantined');
  await expect(hg().pull(nodes[1])).rejects.toThrow('is quarantined');
});

test('blobs are read no faster than the client takes them, and closed when it hangs up', async () => {
  const content = randomBytes(1 << 20);
  const { url } = await repository(
    Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`f${index}`, content])),
  );
  const { BlobStore } = await importBuilt('platform/blobs/blob-store');
  const opened = jest.spyOn(shed.running.app.get(BlobStore), 'stream');
  const [paused] = await once(get(`${url}?cmd=getbundle`), 'response');
  const byPaused = () => opened.mock.calls.length - 40;

  // In the time that another client takes all 40, this one's could have been read too.
  await new HgClient(url).pull();
  expect(byPaused()).toBeLessThan(20);
  paused.destroy();
  for (const { value } of opened.mock.results) {
    const stream = await value;
    if (!stream.closed) await new Promise((resolve) => stream.on('close', resolve));
  }
  expect(byPaused()).toBeLessThan(20);
  opened.mockRestore();
});

test('a damaged blob that has to be read breaks the transfer, and nothing else', async () => {
  const files = { file: randomBytes(200_000) };
  const { hg } = await repository(files);
  const sha256 = sha256Of(files.file);
  truncateSync(join(shed.dataDir, 'blobs', sha256.slice(0, 2), sha256), 3);
  await expect(hg().pull()).rejects.toThrow(/terminated|fetch failed/);
  expect(await hg().ask('known', { nodes: NULL })).toBe('1');
});

test('SHED_REQUIRE_LOGIN closes it', async () => {
  const { url, hg } = await repository(distinct());
  await shed.restart({ SHED_REQUIRE_LOGIN: 'true' });
  for (const command of ['capabilities', 'getbundle']) expect((await hg().request(command)).status).toBe(401);
  expect(await new HgClient(url, { Authorization: `Bearer ${author.token}` }).pull()).toEqual(['file']);
});
