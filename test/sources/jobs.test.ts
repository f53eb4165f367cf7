import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { eventually, TestSource, useHost } from '../support/host.js';
import { tool } from '../support/packages.js';
import { ServerProcess } from '../support/server-process.js';
import { TestShed, useShed } from '../support/shed.js';

const host = useHost();
const shed = useShed(() => host.allowed);
const second = new TestShed();
const entry = (name: string) => ({ name, title: name, description: name, url: 'https://example.org/' });
const sameShed = () => ({
  ...host.allowed,
  DATABASE_URL: shed.db.url,
  SHED_DATA_DIR: shed.dataDir,
  SHED_URL: shed.url,
});

beforeAll(() => second.start(sameShed()));
afterAll(() => second.stop());

test('with two instances each job runs once, on request and on schedule', async () => {
  const urls = Array.from({ length: 8 }, (_, n) => host.serve(`/${n}.json`, entry(`entry${n}`)));
  // Until more are running than one instance takes for one owner.
  host.gate = () => eventually(() => host.requests.length > 2);
  const sources = await Promise.all(urls.map((url) => TestSource.add(shed.admin, url)));
  expect(host.requests.toSorted()).toEqual(urls.map((url) => `GET ${new URL(url).pathname}`));

  const isAnHourAway =
    "SELECT FROM jobs WHERE due_at BETWEEN now() + interval '59 minutes' AND now() + interval '1 hour'";
  await eventually(async () => (await shed.sql(isAnHourAway)).length === 8);
  await shed.sql('UPDATE jobs SET due_at = now()');
  await eventually(async () => (await shed.sql(isAnHourAway)).length === 8);
  expect(host.requests).toHaveLength(16);
  expect((await shed.admin.read(`${sources[0].path}/visits`)).items).toMatchObject([
    { trigger: 'schedule', unchanged: 1 },
    { trigger: 'request' },
  ]);
  for (const { path } of sources) await shed.admin.delete(path).expect(204);
});

test('requests during a visit lead to one more', async () => {
  const source = await TestSource.add(shed.admin, host.serve('/busy.json', entry('busy')), { everyMinutes: null });
  let isOpen = false;
  host.requests.length = 0;
  host.gate = () => eventually(() => isOpen);
  await shed.admin.post(`${source.path}/visits`).expect(202);
  await eventually(() => host.requests.length === 1);
  const later = await Promise.all([1, 2, 3].map(() => shed.admin.post(`${source.path}/visits`).expect(202)));
  isOpen = true;
  await source.finished(later[0].body.id);
  await eventually(async () => (await shed.admin.read(source.path)).nextVisitAt === null);
  expect([host.requests.length, new Set(later.map(({ body }) => body.id)).size]).toEqual([2, 1]);
});

test("an owner's hanging hosts hold up nobody else, and removing a source ends its visit", async () => {
  host.gate = () => undefined;
  const waiting = new Set();
  const slow = await shed.user('slow');
  const ids = [];
  for (let n = 0; n < 8; n++) {
    const url = host.serve(`/slow${n}.json`, (_, response) =>
      waiting.add(response.on('close', () => waiting.delete(response))),
    );
    ids.push((await slow.post('/sources', { url }).expect(201)).body.id);
  }
  await eventually(() => waiting.size === 4);
  expect((await TestSource.add(shed.admin, host.serve('/quick.json', entry('quick')))).run.status).toBe('ok');
  expect(waiting.size).toBe(4);
  for (const id of ids.reverse()) await slow.delete(`/sources/${id}`).expect(204);
  await eventually(() => waiting.size === 0);
});

test('a visit that loses its connection to the database is started again', async () => {
  const url = host.serve('/cut.json', entry('cut'));
  await shed.sql(`CREATE SEQUENCE tries; CREATE FUNCTION cut() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    IF nextval('tries') = 1 THEN PERFORM pg_terminate_backend(pg_backend_pid()), pg_sleep(1); END IF; RETURN NEW; END $$;
    CREATE TRIGGER cut BEFORE INSERT ON installables FOR EACH ROW EXECUTE FUNCTION cut()`);
  expect((await TestSource.add(shed.admin, url)).lines).toEqual([`warning ${url} interrupted`, 'created admin/cut']);
});

test('a visit whose instance is killed midway is finished by another', async () => {
  await second.running.stop();
  await shed.restart({ ...host.allowed, SHED_RUN_JOBS: 'false' });
  const doomed = new ServerProcess(sameShed());
  await doomed.ready();
  for (const name of ['first', 'second'])
    host.repository(name).commit({ 'setup.cfg': `[aiidalab]\ntitle = ${name}\n` }, '1.0');
  const apps = ['first', 'second'].map((name) => `${name}:\n  releases: ["git+${host.url}/git/${name}@:"]\n`).join('');
  host.gate = (path) => path.includes('/second/') && doomed.stop('SIGKILL');
  const adding = TestSource.add(shed.admin, host.serve('/apps.yaml', apps));
  await doomed.exited;
  expect((await shed.admin.read('/installables?type=app')).items).toMatchObject([{ name: 'first' }]);

  host.gate = () => undefined;
  await second.start(sameShed());
  const { run, path } = await adding;
  expect(run).toMatchObject({
    status: 'ok',
    unchanged: 1,
    log: expect.arrayContaining([expect.objectContaining({ code: 'interrupted' })]),
  });
  expect((await shed.admin.read('/installables?type=app&sort=name')).items).toMatchObject([
    { latest: '1.0' },
    { latest: '1.0' },
  ]);
  expect((await shed.admin.read(`${path}/visits`)).total).toBe(1);
});

test('without SHED_FETCH_ALLOW, nothing is asked of a loopback host', async () => {
  await second.restart({ ...sameShed(), SHED_FETCH_ALLOW: '' });
  host.requests.length = 0;
  const { id } = (await shed.admin.post('/webhooks', { url: `${host.url}/hook` }).expect(201)).body;
  await shed.admin.publish(await shed.admin.create('news'), tool('news', '1'));
  const byName = host.url.replace('127.0.0.1', 'localhost');
  for (const url of [
    `git+${host.url}/git/first@:`,
    `git+${byName}/git/first`,
    `${host.url}/other.yaml`,
    `${byName}/0.json`,
  ]) {
    expect((await TestSource.add(shed.admin, url)).run).toMatchObject({
      status: 'failed',
      log: [{ code: 'fetch-refused' }],
    });
  }
  const attempt = await eventually(
    async () => (await shed.admin.read(`/webhooks/${id}/deliveries`)).items[0].attempts[0],
  );
  expect([attempt.error, host.requests]).toEqual([expect.stringContaining('is a private address'), []]);
});
