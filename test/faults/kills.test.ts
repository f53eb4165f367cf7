// SIGKILL at random moments while several clients publish. FAULT_ROUNDS says how often, and FAULT_SEED when.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { sha256Of } from '../../src/formats/files.js';
import { loggedRevisions } from '../support/log.js';
import { dependencies, noise as noiseOf, tarball, tool } from '../support/packages.js';
import { FaultyShed, until } from './support.js';

const ROUNDS = Number(process.env.FAULT_ROUNDS ?? 20);
const SEED = Number(process.env.FAULT_SEED ?? 1);
const NAMES = ['one', 'one', 'two', 'suite_all'];

const plan = fc.sample(
  fc.record({
    victim: fc.noBias(fc.constantFrom('server', 'postmaster', 'backend')),
    afterMs: fc.noBias(fc.integer({ min: 0, max: 250 })),
  }),
  { numRuns: ROUNDS, seed: SEED },
);

function uploadOf(name: string, number: number) {
  const noise = noiseOf(`${SEED} ${number}`, 30_000);
  const isSuite = name.startsWith('suite');
  const files = isSuite ? { ...dependencies('admin/one', 'admin/two'), noise } : tool(name, `${number}`, { noise });
  const fields = { version: `${number}`, public: number % 5 !== 4 };
  return { path: `/installables/admin/${name}`, isSuite, archive: tarball(files), noise, fields, sha256: '' };
}

test(
  `${ROUNDS} kills lose nothing that was acknowledged, and leave nothing half there (seed ${SEED})`,
  async () => {
    const shed = await new FaultyShed({ SHED_READERS: '1' }).start();
    const uploads: ReturnType<typeof uploadOf>[] = [];
    const acknowledged = () => uploads.filter((upload) => upload.sha256).length;
    const unexpected: string[] = [];
    const send = async (upload: (typeof uploads)[number]) => {
      const reply = await shed.admin.upload(upload.path, upload.archive, upload.fields).catch(() => undefined);
      if (reply?.status === 201) upload.sha256 = reply.body.sha256;
      else if (reply && reply.body.code !== 'unavailable')
        unexpected.push(`${reply.text}\n${shed.server.output.slice(-2000)}`);
    };
    const sendNew = (name: string) => send(uploads[uploads.push(uploadOf(name, uploads.length)) - 1]!);
    for (const name of new Set(NAMES)) await shed.admin.create(name).then(() => sendNew(name));

    const views = new Map();
    for (const { victim, afterMs } of plan) {
      let publishing = true;
      const before = acknowledged();
      const clients = NAMES.map(async (name) => {
        while (publishing) await sendNew(name);
      });
      const watching = (async () => {
        for (; publishing; await sleep(5)) {
          const reply = await shed.admin.get('/log').catch(() => undefined);
          if (reply?.ok) views.set(reply.body.checkpoint, reply.body);
        }
      })();
      await until('a publish succeeds', () => acknowledged() > before);
      await sleep(afterMs);
      publishing = false;
      if (victim === 'server') await shed.server.stop('SIGKILL');
      else process.kill(victim === 'postmaster' ? shed.postgresPid : shed.backendPid, 'SIGKILL');
      await Promise.all([...clients, watching]);

      if (victim === 'server') await shed.start();
      await shed.recovered();
      expect(unexpected).toEqual([]);
      await until('no temporary files are left', () => shed.temporaryFiles().length === 0);
    }

    // The last kill may take a moment to be felt.
    await sleep(1000);
    await shed.recovered();
    const outcomes = { acknowledged: 0, unacknowledgedButWhole: 0, absent: 0 };
    const published: string[] = [];
    for (const upload of uploads) {
      const url = `${upload.path}/revisions/${upload.fields.version}`;
      const { status, body } = await shed.admin.get(url);
      if (status === 404 && !upload.sha256) {
        outcomes.absent++;
        continue;
      }
      outcomes[upload.sha256 ? 'acknowledged' : 'unacknowledgedButWhole']++;
      if (body.public) published.push(`admin/${body.name}@${body.version}`);
      expect([url, status, body.public]).toEqual([url, 200, upload.fields.public]);
      expect(body.sha256).toBe(upload.isSuite ? upload.sha256 || body.sha256 : sha256Of(upload.archive));
      expect(upload.isSuite ? body.members : body.tools).toHaveLength(upload.isSuite ? 2 : 1);
      expect(sha256Of(await shed.admin.bytes(`${url}/archive`))).toBe(body.sha256);
      expect(sha256Of(await shed.admin.bytes(`${url}/files/noise`))).toBe(sha256Of(upload.noise));
    }
    expect(outcomes.absent).toBeGreaterThan(0);
    // The log extends every checkpoint that was signed on the way, up to each kill.
    expect(views.size).toBeGreaterThan(ROUNDS / 2);
    expect((await loggedRevisions(shed.admin, [...views.values()])).sort()).toEqual(published.sort());

    const { removed } = await shed.cli.json('admin prune');
    const report = await shed.cli.json('admin check');
    expect(report).toMatchObject({ damage: [], revisions: uploads.length - outcomes.absent, unused: { count: 0 } });
    const again = uploads.findLast((upload) => !upload.sha256 && !upload.isSuite)!;
    expect((await shed.admin.upload(again.path, again.archive, again.fields)).body.sha256).toBe(
      sha256Of(again.archive),
    );
    const kills = {};
    for (const { victim } of plan) kills[victim] = (kills[victim] ?? 0) + 1;
    console.info({ kills, ...outcomes, checkpoints: views.size, pruned: removed.count });
  },
  120_000 + ROUNDS * 30_000,
);
