import { beforeAll, expect, test } from '@jest/globals';
import { applyPatch } from 'diff';
import { Cli } from '../cli/cli.js';
import { repeat } from '../formats/inspecting.js';
import type { Client } from '../support/client.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
const PATH = '/installables/ada/changing';
const LONG = repeat(2500, (line) => `line ${line}\n`);
const BLOCKS: Record<string, [before: string | undefined, after: string | undefined]> = {
  added: [undefined, LONG],
  removed: [LONG.trimEnd(), undefined],
  appended: ['line 0\n', LONG],
  inserted: ['a\nb\nc\nd\ne\nf\ng\nh', `a\nb\nc\nd\n${LONG}e\nf\ng\nh`],
};
const FILES = {
  ...BLOCKS,
  ends: [LONG, LONG.replaceAll('\n', '\r\n')],
  both: ['a\r\nb\r\n', 'a\nc\n'],
  marked: ['é\n', '\uFEFFé\n'],
};
let ada: Client;

beforeAll(async () => {
  ada = await shed.user('ada');
  await ada.create('changing');
  // The lower version is a backport, so the order of publishing would mislead.
  for (const side of [1, 0]) {
    const files = Object.entries(FILES).flatMap(([path, sides]) => (sides[side] ? [[path, sides[side]]] : []));
    await ada.publish(PATH, Object.fromEntries(files), { version: side ? '1.10' : '1.9' });
  }
});

async function changes(query = '') {
  const { files } = await ada.read(`${PATH}/compare/1.9/1.10${query}`);
  return Object.fromEntries(files.map((file) => [file.path, file]));
}

test('a block of 2,500 lines that is added or removed has a patch that applies', async () => {
  const found = await changes();
  for (const [path, [before = '', after = '']] of Object.entries(BLOCKS)) {
    expect(applyPatch(before, found[path].patch)).toBe(after);
  }
  expect(found.added.patch).toMatch(/^--- \/dev\/null\n\+\+\+ b\/added\n@@ -0,0 \+1,2500 @@\n\+line 0\n/);
});

test('a change of line ends or of the encoding is named, and can be left out of the patch', async () => {
  expect(await changes()).toMatchObject({
    ends: { only: 'line-ends', lineEnds: { from: 'LF', to: 'CRLF' } },
    both: { lineEnds: { from: 'CRLF', to: 'LF' }, patch: expect.stringContaining('-a\r\n') },
    marked: { only: 'encoding' },
  });
  const { ends, both } = await changes('?ignoreLineEnds=true');
  expect(ends.patch).not.toContain('@@');
  expect([both.only, both.patch]).toEqual([undefined, expect.stringContaining(' a\n-b\n+c\n')]);
});

test('a comparison runs from old to new when asked to, and otherwise as it is named', async () => {
  expect(await ada.read(`${PATH}/compare/latest/1.9?oldFirst=true`)).toMatchObject({ from: '1.9', to: '1.10' });
  expect(await ada.read(`${PATH}/compare/latest/1.9`)).toMatchObject({ from: '1.10', to: '1.9' });
});

test('shed diff keeps the order given, and names changed line ends', async () => {
  const cli = new Cli(ada);
  const forward = await cli.ok('diff ada/changing 1.9 1.10');
  expect(forward).toContain('modified ends, only line ends differ, line ends LF -> CRLF\n');
  expect(forward).toMatch(/^added added\n.*^\+line 2499\nmodified appended$/ms);
  expect(await cli.ok('diff ada/changing 1.10 1.9')).toMatch(/^removed added$/m);
});

test('a block of more lines than can be written without a pause is not shown', async () => {
  const path = await ada.create('endless');
  await ada.publish(path, { README: 'One' });
  await ada.publish(path, { README: 'One', 'z.txt': '\n'.repeat(50_000) });
  expect((await ada.read(`${path}/compare/1/2`)).files.at(-1)).toMatchObject({ path: 'z.txt', patch: null });
});
