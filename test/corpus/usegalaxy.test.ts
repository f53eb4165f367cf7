// The real lists of usegalaxy.org, against a Tool Shed on loopback that has just the revisions that they name.
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { afterAll, expect, test } from '@jest/globals';
import { diffLines } from 'diff';
import { parse } from 'yaml';
import { Cli, snapshot } from '../cli/cli.js';
import { standardFile } from '../support/corpus.js';

const LISTS = standardFile('galaxy/usegalaxy.org');
const files = readdirSync(LISTS).filter((name) => name.endsWith('.lock'));
const entries = files.flatMap((file) => parse(readFileSync(join(LISTS, file), 'utf8'), { schema: 'failsafe' }).tools);

// Some repositories are in several lists, which do not all have its last revision.
const histories = new Map<string, string[]>();
for (const { owner, name, revisions } of entries) {
  const earlier = histories.get(`${owner}/${name}`);
  histories.set(`${owner}/${name}`, earlier ? earlier.filter((id) => revisions.includes(id)) : revisions);
}

const toolShed = createServer(({ url = '' }, response) => {
  const { pathname, searchParams: query } = new URL(url, 'http://localhost');
  const [owner, name] = [query.get('owner'), query.get('name')];
  const answers = {
    get_ordered_installable_revisions: () => histories.get(`${owner}/${name}`),
    get_repository_revision_install_info: () => [{ id: `${owner}/${name}`, owner, name, type: '', deprecated: false }],
    metadata: () => {
      const history = histories.get(decodeURIComponent(pathname.split('/').at(-2)!))!;
      return { ...history.map((id, number) => ({ changeset_revision: id, numeric_revision: number })) };
    },
  };
  const answer = answers[pathname.split('/').at(-1)!]?.();
  response.writeHead(answer ? 200 : 404).end(JSON.stringify(answer));
});
afterAll(() => toolShed.close().closeAllConnections());

test('--update changes no byte when nothing is new, and adds one line for one new revision', async () => {
  expect(entries.length).toBeGreaterThan(1900);
  await once(toolShed.listen(0, '127.0.0.1'), 'listening');
  const cli = new Cli({ url: `http://127.0.0.1:${(toolShed.address() as AddressInfo).port}`, token: undefined });
  const copy = join(cli.home, 'lists');
  cpSync(LISTS, copy, { recursive: true });
  const before = snapshot(copy);
  const update = () => cli.json(['lock', '--update', '--rate', 'off', ...files.map((file) => join(copy, file))]);
  expect((await update()).files).toEqual([]);
  expect(snapshot(copy)).toEqual(before);

  histories.set('iuc/bedtools', [...histories.get('iuc/bedtools')!, '0123456789ab']);
  await update();
  const changes = files.flatMap((file) => {
    const [old, current] = [LISTS, copy].map((folder) => readFileSync(join(folder, file), 'latin1'));
    return diffLines(old!, current!).flatMap(({ added, removed, value }) =>
      added || removed ? { file, added, value } : [],
    );
  });
  expect(changes).toEqual([{ file: 'bed.yml.lock', added: true, value: '  - 0123456789ab\n' }]);
});
