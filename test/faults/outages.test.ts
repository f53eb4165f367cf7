import { randomBytes } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from '@jest/globals';
import pg from 'pg';
import { sha256Of } from '../../src/formats/files.js';
import { Site } from '../admin/support.js';
import { tempFolder } from '../support/folders.js';
import { tool } from '../support/packages.js';
import { useS3 } from '../support/s3.js';
import { createDatabase } from '../support/shed.js';
import { DatabaseProxy } from './database-proxy.js';
import { FaultyShed, problem, until } from './support.js';

const LONG = 120_000;

describe('the database', () => {
  const NO_ANSWER = '503 unavailable: The database or the blob store does not answer.';

  /** A shed with a publish and a backup under way, which both wait for a lock that `release` ends. */
  async function busyShed() {
    const { url } = await createDatabase();
    const proxy = new DatabaseProxy(url);
    await proxy.mend();
    const shed = await new FaultyShed({ DATABASE_URL: proxy.url }).start();
    const path = await shed.admin.create('kept');
    await shed.admin.publish(path, tool('kept', '1'));

    const blocker = new pg.Client(url);
    await blocker.connect();
    // The job that makes the first revision's deltas would wait for the lock too.
    await until(
      'the deltas are made',
      async () => (await blocker.query("SELECT FROM jobs WHERE kind = 'deltas'")).rowCount === 0,
    );
    await blocker.query('BEGIN; LOCK changeset_files');
    const backups = tempFolder();
    const publish = shed.admin.upload(path, tool('kept', '2')).then((reply) => reply);
    const backup = shed.cli.run(['admin', 'backup', join(backups, 'shed.tar')]);
    const waiting = "SELECT FROM pg_locks WHERE relation = 'changeset_files'::regclass AND NOT granted";
    await until('both wait', async () => (await blocker.query(waiting)).rowCount === 2);
    return { proxy, shed, path, publish, backup, backups, release: () => blocker.end() };
  }

  test.each(['refuse', 'fallSilent'] as const)(
    'may %s: work under way and new work fail clearly, and the shed comes back',
    async (fault) => {
      const { proxy, shed, path, publish, backup, backups, release } = await busyShed();
      proxy[fault]();
      await release();
      const requests = [
        publish,
        shed.admin.upload(path, tool('kept', '3')),
        shed.admin.get(path),
        shed.admin.request('get', '/health'),
      ];
      expect(await Promise.all(requests.map(problem))).toEqual(requests.map(() => NO_ANSWER));
      expect((await fetch(`${shed.admin.url}/health/live`)).status).toBe(200);
      // The site still loads, and an outage does not take its pages out of search engines.
      const page = await shed.admin.request('get', '/view/admin/kept').expect(200);
      expect(page.text).not.toContain('noindex');
      expect(await backup).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/^error: The database failed: .*\n$/),
      });
      expect([shed.temporaryFiles(), readdirSync(backups)]).toEqual([[], []]);

      await proxy.mend();
      await shed.recovered();
      await shed.admin.publish(path, tool('kept', '2'));
      await shed.expectClean(2);
    },
    LONG,
  );

  test('is not given up on while it only makes a query wait', async () => {
    const { shed, publish, backup, release } = await busyShed();
    // Long enough for the shed to suspect the connection.
    await sleep(6000);
    await release();
    expect([(await publish).status, (await backup).status]).toEqual([201, 0]);
    await shed.expectClean(2);
  });
});

describe('the bucket', () => {
  const s3 = useS3();
  const lasting = (fault: 'busy' | 'silent') => () => void s3.faults.push(...Array(1000).fill(fault));

  test.each([
    ['be down', () => s3.stop(), 'does not answer (ECONNREFUSED)'],
    ['be overloaded', lasting('busy'), 'refused a request (SlowDown)'],
    ['fall silent', lasting('silent'), 'does not answer (timeout)'],
  ])(
    'may %s: what needs it fails clearly, the rest works, and the shed comes back',
    async (name, fault, cause) => {
      const settings = s3.settingsFor(name.replace(' ', '-'));
      const shed = await new FaultyShed({ DATABASE_URL: (await createDatabase()).url, ...settings }).start();
      const path = await shed.admin.create('kept');
      const kept = await shed.admin.publish(path, tool('kept', '1'));

      await fault();
      const failures = await Promise.all([
        problem(shed.admin.upload(path, tool('kept', '2'))),
        problem(shed.admin.get(`${path}/revisions/1/archive`)),
      ]);
      expect(failures).toEqual(failures.map(() => expect.stringContaining(`503 unavailable: The bucket ${cause}`)));
      expect((await shed.admin.read(`${path}/revisions`)).total).toBe(1);
      expect(shed.temporaryFiles()).toEqual([]);

      s3.faults.length = 0;
      await s3.stop().then(() => s3.start());
      expect(sha256Of(await shed.admin.bytes(`${path}/revisions/1/archive`))).toBe(kept.sha256);
      await shed.admin.publish(path, tool('kept', '2'));
      await shed.expectClean(2);
    },
    LONG,
  );

  describe.each([1500, 4000])('may answer SlowDown for %d ms', (ms) => {
    const files = tool('large', '1', { 'data.bin': randomBytes(4_000_000) });

    test('without failing a publish or a download', async () => {
      const { admin } = await (await Site.external(s3.settingsFor(`slowed-${ms}`))).start();
      const path = await admin.create('large');
      s3.slowDownAt('PUT', ms);
      const { sha256 } = await admin.publish(path, files);
      s3.slowDownAt('GET', ms);
      expect(sha256Of(await admin.bytes(`${path}/revisions/1/archive`))).toBe(sha256);
    });

    test('without failing a restore', async () => {
      const origin = await (await Site.external()).start();
      await origin.admin.publish(await origin.admin.create('large'), files);
      const { file } = await origin.backUp();
      const copy = await Site.external(s3.settingsFor(`restored-${ms}`));
      s3.slowDownAt('PUT', ms, /[0-9a-f]{64}/);
      await copy.restore(file);
      expect(await copy.check()).toMatchObject({ revisions: 1, damage: [] });
    });
  });
});
