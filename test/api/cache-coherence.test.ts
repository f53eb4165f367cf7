// Two instances cache, and a third on the same database does not. Whatever is written, all three must answer alike.
// FUZZ_SEED gives other writes and reads, and FUZZ_RUNS is how often each kind of write is made.
import { once } from 'node:events';
import { get } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, jest, test } from '@jest/globals';
import { importBuilt } from '../support/built.js';
import { Client } from '../support/client.js';
import { useGpg } from '../support/gpg.js';
import { importInto, statuses, useRelay } from '../support/imports.js';
import { dependencies, noise, tool } from '../support/packages.js';
import { type TestShed, useShed } from '../support/shed.js';

const { startShed } = await importBuilt('server/start-shed');
const { KEYED_ROUTES } = await importBuilt('server/cache-keys/keyed-routes');
const { WriteWatcher } = await importBuilt('platform/database/write-watcher');
const { Metrics } = await importBuilt('platform/monitoring/metrics');

const [SEED, ROUNDS] = [process.env.FUZZ_SEED ?? '1', Number(process.env.FUZZ_RUNS ?? 1)];
const ROUTES: string[] = [...KEYED_ROUTES.keys()];
const UNKEYED = ['/api/v1/installables?limit=3', '/api/v1/users/ada/keys', '/api/v1/changes?limit=500'];
const SETTINGS = { SHED_REQUIRE_REVIEW: 'true', SHED_RATE_LIMIT: 'off' };

const [shed, remote] = [useShed(SETTINGS), useShed({ SHED_CACHE_MIB: '0' })];
const relay = useRelay(() => remote.running.address);
const gpg = useGpg();

type Instance = TestShed['running'];
interface Revision {
  version: string;
  changeset: string;
  sha256: string;
}
interface Package {
  owner: string;
  name: string;
  path: string;
  id: number;
  pins: string[];
  revisions: Revision[];
}
interface Read {
  url: string;
  from: Instance;
}

let caching: Instance[], uncached: Instance, ada: Client, key: string;
let base: Package, sort: Package, loner: Package, imported: Package;
/** These are the packages that can be written to. */
const packages: Package[] = [];
/** Each reply from a cache adds its route. */
const hits: string[] = [];
let [draws, serial] = [0, 0];

const draw = (below: number) => noise(`${SEED} ${draws++}`, 4).readUInt32BE() % below;
const pick = <Item>(items: readonly Item[]) => items[draw(items.length)]!;
const shuffled = <Item>(items: readonly Item[]) =>
  items
    .map((item) => ({ item, place: draw(2 ** 31) }))
    .sort((left, right) => left.place - right.place)
    .map(({ item }) => item);

function named(label: string, pins: string[] = []): Package {
  const [owner, name] = label.split('/') as [string, string];
  return { owner, name, path: `/installables/${label}`, id: 0, pins, revisions: [] };
}

function filesOf({ name, pins }: Package) {
  const own = name.startsWith('suite') ? {} : tool(name, String(++serial), { 'plot.png': `Plot ${serial}` });
  return { ...own, ...(pins.length > 0 && dependencies(...pins)), 'README.md': `Change ${++serial}` };
}

async function publish(author: Client, target: Package, fields = {}) {
  const reply = await author.upload(target.path, filesOf(target), { version: String(serial), ...fields }).expect(201);
  if (reply.body.public) target.revisions.push(reply.body);
  return reply;
}

async function add(label: string, ...pins: string[]) {
  const added = named(label, pins);
  added.id = (await shed.admin.read(await shed.admin.create(label))).id;
  await publish(shed.admin, added);
  packages.push(added);
  return added;
}

async function sign(admin: Client, { path }: Package, { version }: Revision) {
  const signature = gpg.sign(key, await admin.bytes(`${path}/revisions/${version}/archive`)).toString();
  return admin.post(`${path}/revisions/${version}/signatures`, { signature }).expect(201);
}

function addKey(admin: Client) {
  key = gpg.generate();
  return admin.post('/groups/lab/keys', { armoredKey: gpg.export(key) }).expect(201);
}

async function importNewRevision() {
  await publish(remote.admin, imported);
  expect(statuses(await importInto(shed, relay.url, { owners: ['far'] }))).toEqual({
    'far/tool': imported.revisions.length === 1 ? 'imported' : 'updated',
  });
}

beforeAll(async () => {
  const { DATABASE_URL } = shed.running.settings.env;
  const shared = { ...SETTINGS, DATABASE_URL, SHED_DATA_DIR: shed.dataDir, SHED_URL: shed.url, SHED_PORT: '0' };
  const start = (more = {}) =>
    startShed({
      ...shared,
      SHED_ADMIN_TOKEN: shed.adminToken,
      SHED_LOG_LEVEL: 'error',
      SHED_TRUSTED_ISSUERS: 'none',
      ...more,
    });
  [caching, uncached] = [[shed.running, await start()], await start({ SHED_CACHE_MIB: '0' })];
  for (const { app } of caching)
    jest.spyOn(app.get(Metrics), 'countHit').mockImplementation((route) => hits.push(route as string));

  ada = await shed.user('ada');
  await shed.admin.post('/groups', { name: 'lab' }).expect(201);
  await addKey(shed.admin);
  base = await add('lab/base');
  sort = await add('lab/sort', 'lab/base');
  await add('lab/suite_inner', 'lab/sort');
  await add('lab/suite_outer', 'lab/suite_inner');
  loner = await add('lab/loner');
  await add('lab/old');
  await sign(shed.admin, sort, sort.revisions[0]!);

  await remote.admin.post('/groups', { name: 'far' }).expect(201);
  await remote.admin.create('far/tool');
  imported = named('far/tool');
  await importNewRevision();
  imported.id = (await shed.admin.read(imported.path)).id;
});

afterAll(() => Promise.all([caching[1]!.stop(), uncached.stop()]));

/** Fills in a route for a package, in one of the ways in which clients ask. */
function urlOf(route: string, { owner, name, id, revisions }: Package) {
  const { version, changeset, sha256 } = pick(revisions) ?? { version: '1', changeset: '0'.repeat(12), sha256: '' };
  const spelled = pick([name, name, name.toUpperCase()]);
  if (!route.includes(':')) return `${route}?owner=${owner}&name=${spelled}&changeset_revision=${changeset}`;
  const values = {
    ...{
      owner,
      name: spelled,
      installableId: id,
      id: `${owner}~${spelled}`,
      type: 'GALAXY',
      digest: `sha256:${sha256}`,
    },
    ...{ version: pick([version, 'latest']), reference: pick([version, 'latest']), file: `${changeset}.tar.gz` },
    path: route.includes('images') ? 'plot.png' : 'README.md',
  };
  const command = pick(['heads', 'getbundle', `lookup&key=${changeset}`]);
  const url = route.replace(/[:*](\w+)/g, (_, parameter) => values[parameter]);
  return route === '/repos/:owner/:name' ? `${url}?cmd=${command}` : url;
}

async function ask({ url, from }: Read, headers = {}) {
  // Node's own client takes a fraction of the time that `fetch` does.
  const [reply] = await once(get(from.address + url, { headers }), 'response');
  const body = (await buffer(reply)).toString('latin1');
  return `${reply.statusCode} ${body.replace(/"(downloads|times_downloaded)":\d+/g, '')}`;
}

/** Lets the notices of what has been written arrive, as they do within a second. The writer's own cache needs no time. */
async function notices(writer?: Instance) {
  for (const instance of caching) if (instance !== writer) await instance.app.get(WriteWatcher).catchUp();
}

async function warm(reads: Read[]) {
  await notices();
  for (let turn = 0; turn < 2; turn++) await Promise.all(reads.map((read) => ask(read)));
}

/** Expects each reply to equal a fresh one, and returns the routes of those that came from a cache. */
async function compare(reads: Read[], after: string, writer?: Instance) {
  hits.length = 0;
  const own = reads.map((read) => (read.from === writer ? ask(read) : undefined));
  await notices(writer);
  const replies = await Promise.all(reads.map((read, index) => own[index] ?? ask(read)));
  const fresh = await Promise.all(reads.map(({ url }) => ask({ url, from: uncached })));
  for (const [index, { url, from }] of reads.entries()) {
    const place = `Seed ${SEED}, after ${after}: ${url} from ${from === writer ? 'the writer' : 'another instance'}`;
    expect(fresh[index]).not.toMatch(/^5/);
    expect([place, replies[index]]).toEqual([place, fresh[index]]);
  }
  return [...hits];
}

test('every keyed route outlasts writes to other things, and follows a quarantine of what it pins', async () => {
  const reads = ROUTES.map((route, index) => ({ url: urlOf(route, sort), from: caching[index % 2]! }));
  // Ten seconds would end the replies too, so a busy machine gets more tries for those that are missing.
  const missing = new Map(ROUTES.map((route, index) => [route, reads[index]!]));
  for (let turn = 0; turn < 3 && missing.size > 0; turn++) {
    await warm([...missing.values()]);
    await ada[turn % 2 ? 'delete' : 'put']('/me/favourites/lab/sort');
    await (await ada.withToken()).delete('/tokens/current');
    await shed.user(`newcomer${turn}`);
    await shed.admin.patch(`/users/newcomer${turn}`, { moderator: true }).expect(200);
    await shed.admin.patch('/groups/lab', { description: `Text ${turn}` }).expect(200);
    await shed.admin.put(`/groups/lab/members/newcomer${turn}`, { role: 'member' }).expect(200);
    await ada
      .post('/lists', { title: 'Sorting', items: [{ owner: 'lab', name: 'sort' }], published: true })
      .expect(201);
    await publish(shed.admin, loner);
    for (const route of await compare([...missing.values()], 'other writes')) missing.delete(route);
  }
  expect([...missing.keys()]).toEqual([]);

  const quarantine = `${base.path}/revisions/${base.revisions[0]!.version}/quarantine`;
  await shed.admin.put(quarantine, { reason: 'Malware' }).expect(200);
  await compare(reads, 'a quarantine', shed.running);
  await shed.admin.delete(quarantine).expect(200);
});

interface Step {
  admin: Client;
  target: Package;
  revision: string;
  /** Compares the step's replies in the middle of a write that takes several transactions, and caches them again. */
  look: () => Promise<void>;
}

const reason = () => ({ reason: `Reason ${++serial}` });
const another = (target: Package) => pick(packages.filter((each) => each !== target));

/** Many writes are undone in the same step, which keeps most packages installable and their graph sparse. */
const WRITES: Record<string, (step: Step) => PromiseLike<{ status: number } | void>> = {
  publish: ({ admin, target }) => publish(admin, target),
  backport: ({ admin, target }) => publish(admin, target, { version: `0.${++serial}` }),
  async 'private revision'({ admin, target, look }) {
    const reply = await publish(admin, target, { public: false });
    await look();
    const path = `${target.path}/revisions/${reply.body.version}`;
    return draw(3) ? admin.post(`${path}/release`) : admin.delete(path);
  },
  async yank({ admin, revision, look }) {
    await admin.put(`${revision}/yank`, reason()).expect(200).then(look);
    return admin.delete(`${revision}/yank`);
  },
  async quarantine({ admin, revision, look }) {
    await admin.put(`${revision}/quarantine`, reason()).expect(200).then(look);
    return admin.delete(`${revision}/quarantine`);
  },
  async replacement({ admin, target, revision, look }) {
    const heir = another(target);
    const { version } = pick(heir.revisions);
    await admin.put(`${revision}/replacement`, { owner: 'lab', name: heir.name, version }).then(look);
    await admin.put(`${heir.path}/revisions/${version}/yank`, reason()).expect(200).then(look);
    await admin.delete(`${heir.path}/revisions/${version}/yank`).expect(200).then(look);
    return draw(3) ? admin.delete(`${revision}/replacement`) : undefined;
  },
  async successor({ admin, target, look }) {
    const heir = another(target);
    await admin.put(`${target.path}/deprecation`, { ...reason(), successor: { owner: 'lab', name: heir.name } });
    await look();
    await publish(admin, heir).then(look);
    return draw(3) ? admin.delete(`${target.path}/deprecation`) : undefined;
  },
  async 'deleted successor'({ admin, target, look }) {
    const successor = { owner: 'lab', name: `empty${++serial}` };
    const path = await admin.create(`lab/${successor.name}`);
    await admin.put(`${target.path}/deprecation`, { ...reason(), successor }).expect(200);
    await look();
    return admin.delete(path);
  },
  async broken({ admin, target, look }) {
    const annotate = await ada.patch(`${target.path}/annotations`, { broken: reason() }).expect(200);
    await look();
    const [edit] = (await admin.read('/edits?limit=1')).items;
    return pick([
      () => admin.post(`/edits/${edit.id}/undo`),
      () => admin.put(`/edits/${edit.id}/hidden`),
      () => annotate,
    ])();
  },
  record: ({ admin, target }) =>
    admin.patch(target.path, { synopsis: `Text ${++serial}`, license: pick(['MIT', 'ISC']) }),
  async 'hand-over'({ admin, target, look }) {
    await admin.put(`${target.path}/controller`, { controller: 'admin' }).expect(200).then(look);
    return admin.put(`${target.path}/controller`, { controller: 'lab' });
  },
  async grant({ admin, target, look }) {
    await admin.put(`${target.path}/grants/ada`, { role: 'maintainer' }).expect(200).then(look);
    return admin.delete(`${target.path}/grants/ada`);
  },
  async signature({ admin, target, look }) {
    await sign(admin, target, target.revisions[0]!).then(look);
    await admin.delete(`/groups/lab/keys/${key}`).expect(200).then(look);
    return addKey(admin);
  },
  async 'first revision'({ admin, target, look }) {
    await ada.create(target.name).then(look);
    const { body } = await publish(ada, target);
    await look();
    target.revisions.push(body);
    return admin.post(`/reviews/ada/${target.name}/approve`);
  },
  async import({ look }) {
    // The history is stored by the time that the archive is asked for, and the revision is not.
    let looked: Promise<void> | undefined;
    relay.meddle = async (url) => void (url.endsWith('/archive') && (await (looked = look()).catch(() => undefined)));
    await importNewRevision();
    await (looked ?? Promise.reject(new Error('The import asked for no archive.')));
  },
  async 'two at once'({ admin, target }) {
    const other = new Client(caching.find(({ address }) => address !== admin.url)!.address, admin.token, admin.name);
    await Promise.all([publish(admin, target), publish(other, another(target))]);
  },
  async favourite({ target }) {
    await ada.put(`/me/favourites/lab/${target.name}`);
    return ada.delete(`/me/favourites/lab/${target.name}`);
  },
  account: () => ada.post('/users/ada/keys', { armoredKey: gpg.export(key) }),
};

test(
  'after any writes, every cached reply equals a fresh one',
  async () => {
    draws = 0;
    const kinds = Array.from({ length: ROUNDS }, () => shuffled(Object.keys(WRITES))).flat();
    let [compared, cached, deck] = [0, 0, [] as string[]];
    const nextRoute = () => (deck.length > 0 ? deck : (deck = shuffled(ROUTES))).pop()!;
    for (const [number, kind] of kinds.entries()) {
      const special = { import: imported, 'first revision': named(`ada/new${number}`) }[kind];
      const [target, writer] = [special ?? pick(packages), pick(caching)];
      const urls = [
        // A list of revisions shows the standing of each, and so most of what can happen to what they pin.
        ...packages.map(({ path }) => `/api/v1${path}/revisions`),
        `/api/v1${target.path}`,
        `/api/v1${target.path}/revisions/${target.revisions[0]?.version}/install-plan`,
        `/repos/${target.owner}/${target.name}?cmd=heads`,
        urlOf('/api/repositories/get_repository_revision_install_info', target),
        ...[target, pick(packages), pick(packages)].map((each) => urlOf(nextRoute(), each)),
        pick(UNKEYED),
      ];
      const reads = urls.map((url) => ({ url, from: caching[noise(SEED + url, 1)[0]! % 2]! }));
      ada = new Client(writer.address, ada.token, 'ada');
      const ownWrites = ['import', 'two at once'].includes(kind) ? undefined : writer;
      const check = async () => {
        cached += (await compare(reads, `step ${number} (${kind} of ${target.name})`, ownWrites)).length;
        compared += reads.length;
      };
      await warm(reads);

      // These reads race with the write, and their replies are offered to the cache.
      const racing = [pick(reads), pick(reads)].map(async (read) => {
        for (let turn = 0; turn < 2; turn++) await ask(read, { 'Cache-Control': 'no-cache' });
      });
      const reply = await WRITES[kind]!({
        admin: new Client(writer.address, shed.adminToken, 'admin'),
        target,
        revision: `${target.path}/revisions/${pick(target.revisions)?.version}`,
        look: () => check().then(() => warm(reads)),
      });
      expect(`${kind}: ${reply?.status ?? 200}`).toMatch(/: 20\d$/);
      await Promise.all(racing);
      await check();
    }
    expect(cached / compared).toBeGreaterThan(0.2);
  },
  ROUNDS * 180_000,
);
