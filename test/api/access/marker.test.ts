// Plants a marker all over a private revision, and looks for it in every read route that the OpenAPI document lists.
import { gunzipSync, inflateSync } from 'node:zlib';
import { beforeAll, expect, test } from '@jest/globals';
import { sha256Of } from '../../../src/formats/files.js';
import { encode } from '../../../src/protocols/toolshed/encoding.js';
import type { Client } from '../../support/client.js';
import { useGpg } from '../../support/gpg.js';
import { cacheHits } from '../../support/metrics.js';
import { dependencies, tarball, tool, toolXml } from '../../support/packages.js';
import { useShed } from '../../support/shed.js';
import { readRoutes } from '../../support/sweep.js';

// A request may name the first, and be echoed. No request ever holds the second.
const [KNOWN, MARKER] = ['zqknown', 'zqmarker'];
const REQUESTS_AT_ONCE = 8;

const shed = useShed({ SHED_RATE_LIMIT: 'off' });
const gpg = useGpg();
let owner: Client;
let secrets: string[];
let urls: string[];

beforeAll(async () => {
  owner = await shed.user('ada');
  const key = gpg.generate();
  await owner.post('/users/ada/keys', { armoredKey: gpg.export(key) }).expect(201);
  const [base, sorter, fresh, suite] = [
    await owner.create('base'),
    await owner.create('sorter', { tags: ['Statistics'] }),
    await owner.create('fresh'),
    await owner.create('suite_all'),
  ] as [string, string, string, string];
  await owner.publish(base, tool('base', '1.0'));
  const { changeset } = await owner.publish(sorter, tool('sort', '1.0'));
  await owner.publish(suite, dependencies('ada/sorter'), { version: '1.0' });

  const words = `${KNOWN} ${MARKER}`;
  const archive = tarball({
    'sort.xml': toolXml(`${KNOWN}_${MARKER}`, `9+${MARKER}`, { name: words, description: words, command: words }),
    'logo.png': words,
    [`${MARKER}.txt`]: words,
    ...dependencies('ada/base'),
  });
  const hidden = { public: false, message: words, signature: gpg.sign(key, archive) };
  const members = [{ owner: 'ada', name: 'sorter', version: KNOWN }];
  const planted = [
    await owner.publish(sorter, archive, { ...hidden, version: KNOWN }),
    await owner.publish(fresh, archive, hidden),
    (
      await owner
        .post(`${suite}/suite-revisions`, { version: KNOWN, public: false, message: words, members })
        .expect(201)
    ).body,
  ];
  secrets = [MARKER, sha256Of(words), ...planted.map(({ sha256 }) => sha256)];

  const ids = async (table: string) => (await shed.sql(`SELECT id FROM ${table}`)).map(({ id }) => String(id));
  const installableIds = await ids('installables');
  const { id: category } = await owner.read('/tags/Statistics');
  const values: [RegExp, string[]][] = [
    [/^(owner|user|maintainer|namespace)$/, ['ada']],
    [/^(name|repository)$/, ['sorter', 'fresh', 'suite_all']],
    [/^(installableId|repository_id|tsr_id)$/, installableIds],
    [/^(id|alias)$/, ['ada~sorter', 'ada~fresh', 'ada~suite_all', `ada~sorter~${KNOWN}`]],
    [/^type$/, ['GALAXY']],
    [/^revisionId$/, await ids('revisions')],
    [/^category(Id|_id)$/, [String(category)]],
    [/^(from|to)$/, [KNOWN, '1.0']],
    [/changeset/i, [KNOWN, changeset]],
    [/version|revision|reference/i, [KNOWN, 'latest']],
    [/^path$/, ['logo.png']],
    [/^file$/, [`${KNOWN}.tar.gz`, 'tip.tar.gz']],
    [/^(q|filter|description|toolname)$/, [KNOWN, 'sort']],
    [/^tag$/, ['Statistics']],
    [
      /^encoded_str$/,
      ['sorter', 'suite_all'].map((name) => encode([shed.url, name, 'ada', KNOWN, 'False', 'False'].join('__esep__'))),
    ],
    [/digest|sha256/i, [`sha256:${planted[0].sha256}`]],
  ];
  urls = await readRoutes(shed, values, [KNOWN, '1']);
  urls.push('/api/v1/installables/ada/base/dependents');
  // Mercurial's commands are one route.
  const commands = ['getbundle', 'heads', 'branchmap', `lookup&key=${KNOWN}`, 'listkeys&namespace=bookmarks'];
  for (const name of ['sorter', 'fresh', 'suite_all'])
    urls.push(...commands.map((command) => `/repos/ada/${name}?cmd=${command}`));
});

/** The headers and the body, also unpacked, and with what the Tool Shed writes in hex decoded. */
async function readable(reply: Response) {
  const body = Buffer.from(await reply.arrayBuffer());
  const start = body.toString('hex', 0, 2);
  const unpacked = start === '1f8b' ? gunzipSync(body) : /^78(01|5e|9c|da)$/.test(start) ? inflateSync(body) : body;
  const text = `${JSON.stringify([...reply.headers])}\n${unpacked.toString('latin1')}`;
  const decoded = (text.match(/[0-9a-f]{16,}/g) ?? []).map((hex) => Buffer.from(hex, 'hex').toString('latin1'));
  return [text, ...decoded].join('\n').toLowerCase();
}

/** Asks for each URL as each of `clients` in turn. Returns, for each client, the URLs that gave a secret away. */
async function sweep(clients: Client[]) {
  const telling = new Map(clients.map((client) => [client, new Set<string>()]));
  const queue = [...urls];
  const work = async () => {
    for (let url; (url = queue.pop());) {
      for (const client of clients) {
        const headers = client.token ? { Authorization: `Bearer ${client.token}` } : undefined;
        const reply = await fetch(client.url + url, { headers, redirect: 'manual' });
        const text = await readable(reply);
        if (reply.status >= 500) throw new Error(`${url}: ${text}`);
        if (secrets.some((secret) => text.includes(secret) && !url.includes(secret))) telling.get(client)!.add(url);
      }
    }
  };
  await Promise.all(Array.from({ length: REQUESTS_AT_ONCE }, work));
  return (client: Client) => [...telling.get(client)!].sort();
}

test('no read route gives a private revision away, also from a warm cache', async () => {
  const { anonymous } = shed;
  const outsider = await shed.user('outsider');
  // A reply is kept from the second anonymous request on, so the owner asks just when one could be.
  const leaksTo = await sweep([anonymous, owner, anonymous, anonymous, outsider]);
  expect({ anonymous: leaksTo(anonymous), outsider: leaksTo(outsider) }).toEqual({ anonymous: [], outsider: [] });

  expect(await cacheHits(shed)).toBeGreaterThan(50);
  const revision = `/api/v1/installables/ada/sorter/revisions/${KNOWN}`;
  const below = ['', '/archive', '/tools', '/files', '/files/logo.png', '/install-plan', '/sbom', '/citation'];
  expect(leaksTo(owner)).toEqual(expect.arrayContaining(below.map((path) => revision + path)));

  // A search would betray it by finding anything at all.
  for (const client of [anonymous, outsider]) {
    expect((await client.read(`/installables?q=${KNOWN}`)).total).toBe(0);
    expect((await client.request('get', `/api/tools?q=${KNOWN}`)).body.hits).toEqual([]);
    expect((await client.read('/installables/ada/base/dependents')).total).toBe(0);
    expect((await client.read('/installables/ada/fresh/revisions')).total).toBe(0);
  }
}, 180_000);

test('once it is public, the same search finds it in every protocol', async () => {
  await owner.post(`/installables/ada/sorter/revisions/${KNOWN}/release`).expect(200);
  urls = urls.filter((url) => url.includes('sorter'));
  expect((await sweep([shed.anonymous]))(shed.anonymous)).toEqual(
    expect.arrayContaining([
      `/api/v1/installables/ada/sorter/revisions/${KNOWN}/archive`,
      '/repos/ada/sorter?cmd=getbundle',
      '/repos/ada/sorter/archive/tip.tar.gz',
      `/ga4gh/trs/v2/tools/ada~sorter/versions/${KNOWN}/GALAXY/descriptor`,
      `/v2/ada/sorter/manifests/${KNOWN}`,
    ]),
  );
});
