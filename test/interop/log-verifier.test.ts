// Go's packages `note` and `tlog` verify the log while it grows past a full tile, and past a full tile of tiles.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from '@jest/globals';
import { PACKAGE_ROOT } from '../../src/platform/package.js';
import { Cli } from '../cli/cli.js';
import { tempFolder } from '../support/folders.js';
import { fillLog } from '../support/log.js';
import { tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { OFFLINE } from './support/offline.js';

const run = promisify(execFile);
const shed = useShed({ SHED_RATE_LIMIT: 'off' });
const verifier = join(tempFolder(), 'log-verifier');
const [checkpoints, entries]: [string[], { index: number; text: string; proof: string[] }[]] = [[], []];
let path: string;

beforeAll(async () => {
  const env = { ...process.env, CGO_ENABLED: '0' };
  const options = { cwd: join(PACKAGE_ROOT, 'test/interop/log-verifier'), env };
  await run('go', ['vet', '.'], options);
  await run('go', ['build', '-buildvcs=false', '-o', verifier, '.'], options);
  path = await shed.admin.create('sort');
});

async function verify({ key = '', earlier = checkpoints, proven = entries } = {}) {
  const status = await shed.anonymous.read('/log');
  const running = run(verifier, [shed.running.address, key || status.key, ...earlier], { env: OFFLINE });
  running.child.stdin!.on('error', () => undefined).end(JSON.stringify(proven));
  return (await running).stdout;
}

test('an empty log', async () => {
  expect(await verify()).toBe('0 entries, 0 earlier checkpoints, 0 proofs\n');
});

test.each([1, 2, 255, 256, 257, 512, 65_535, 65_536, 65_537, 65_793])('a log of %d entries', async (size) => {
  await fillLog(shed, size - 1);
  // The entry that reaches each size is that of a real publish.
  const version = `${size} ü+`;
  await shed.admin.publish(path, tool('sort', `${size}`), { version });
  const entry = await shed.anonymous.read(`${path}/revisions/${encodeURIComponent(version)}/log-entry`);
  // The first entry's proof is also asked for anew at each size.
  entries.push(entry, await shed.anonymous.read(`${path}/revisions/${encodeURIComponent('1 ü+')}/log-entry`));
  expect(entry.index).toBe(size - 1);
  expect(await verify()).toBe(`${size} entries, ${checkpoints.length} earlier checkpoints, ${entries.length} proofs\n`);
  checkpoints.push(entry.checkpoint);
});

test('our own command agrees', async () => {
  expect(await new Cli(shed.anonymous).json('verify')).toMatchObject({ size: 65_793, revisions: 10 });
});

test('the verifier refuses a wrong checkpoint, proof, entry and tile', async () => {
  const entry = entries.at(-2)!;
  const earlier = [checkpoints[2]!.replace('\n255\n', '\n254\n')];
  await expect(verify({ earlier })).rejects.toThrow('invalid signature');
  await expect(verify({ proven: [{ ...entry, proof: entry.proof.toReversed() }] })).rejects.toThrow(
    'invalid transparency proof',
  );
  await expect(verify({ proven: [{ ...entry, text: `${entry.text} ` }] })).rejects.toThrow(
    'invalid transparency proof',
  );
  await shed.tamper("UPDATE log_entries SET hash = sha256('') WHERE number = 300");
  await shed.restart({ SHED_RATE_LIMIT: 'off' });
  await expect(verify()).rejects.toThrow('tile/8/0/001 differs from the entries');
});
