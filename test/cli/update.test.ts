import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { tool } from '../support/packages.js';
import { asToolShed, useProxy } from '../support/proxy.js';
import { useShed } from '../support/shed.js';
import { Cli, writeFiles } from './cli.js';
import { Toolbox } from './toolbox.js';

const shed = useShed();
const proxy = useProxy(() => shed.url);
const changesets: string[] = [];

const read = (cli: Cli, name: string) => readFileSync(join(cli.home, name), 'utf8');
const entry = (name: string, ...pins: string[]) =>
  `- name: ${name} # A remark\n  owner: admin\n  revisions:\n${pins.map((pin) => `  - "${pin}"\n`).join('')}`;

beforeAll(async () => {
  const path = await shed.admin.create('sort');
  for (const version of ['1', '2', '3'])
    changesets.push((await shed.admin.publish(path, tool('sort', version))).changeset);
});

describe.each(['Galaxy Shed', 'Tool Shed'])('against a %s', (kind) => {
  function cliWith(files: Record<string, string>) {
    if (kind === 'Tool Shed') proxy.fault = asToolShed;
    const cli = new Cli({ url: proxy.url, token: undefined });
    writeFiles(files, cli.home);
    return cli;
  }

  test('a list gets the latest revision added, once', async () => {
    const [first, , last] = changesets as [string, string, string];
    const unpinned = 'tools:\n- {name: sort, owner: admin}\n';
    const cli = cliWith({ 'a.yml.lock': `tools:\n${entry('sort', first)}`, 'b.yml': unpinned });
    expect((await cli.json('outdated a.yml.lock --rate off')).items).toMatchObject([
      { states: ['outdated'], latest: { changeset: last } },
    ]);
    expect((await cli.json('lock --update a.yml.lock b.yml --rate off')).files).toEqual(['a.yml.lock']);
    expect([read(cli, 'a.yml.lock'), read(cli, 'b.yml')]).toEqual([`tools:\n${entry('sort', first, last)}`, unpinned]);
    expect(await cli.ok('lock --update a.yml.lock --rate off')).toBe('Everything is up to date.\n');
    expect((await cli.json('outdated a.yml.lock --rate off')).items).toEqual([]);
  });

  test('a repository that is gone changes no file, unless --allow-missing says so', async () => {
    const list = `tools:\n${entry('gone', 'abcdefabcdef')}${entry('sort', changesets[0]!)}`;
    const cli = cliWith({ 'a.yml': list });
    expect(await cli.fails('lock --update a.yml --rate off')).toMatch(/admin\/gone.*\[not-found\]/);
    expect(read(cli, 'a.yml')).toBe(list);
    await cli.ok('lock --update a.yml --rate off --allow-missing');
    expect(read(cli, 'a.yml')).toBe(`${list}  - "${changesets[2]}"\n`);
  });

  test('`shed lock` writes the lock that a sync would', async () => {
    const toolbox = new Toolbox(cliWith({}));
    await toolbox.cli.ok(`lock admin/sort@2 --rate off${kind === 'Tool Shed' ? '' : ' --format toolbox'}`);
    await toolbox.sync('admin/sort@2 --rate off');
    expect(read(toolbox.cli, 'shed.lock')).toBe(toolbox.read('shed.lock'));
    expect(await toolbox.cli.ok('lock shed.lock -o - --format ephemeris --rate off')).toContain(changesets[1]);
  });
});

test("in the lock of `shed install`, each installable's highest revision moves to the latest", async () => {
  const cli = new Cli(shed.anonymous);
  await cli.ok('lock admin/sort@1 admin/sort@2');
  await cli.ok('lock --update');
  const { format, requested } = JSON.parse(read(cli, 'shed.lock'));
  expect([format, requested.map(({ version }) => version)]).toEqual([1, ['1', '3']]);
  expect(await cli.fails('lock --update admin/sort')).toContain('[usage]');
});

test('an entry for which nothing can be chosen any more stays in its lock', async () => {
  const path = await shed.admin.create('withdrawn');
  await shed.admin.publish(path, tool('withdrawn', '1'));
  const cli = new Cli(shed.anonymous);
  await cli.ok('lock admin/withdrawn admin/sort --format toolbox');
  await shed.admin.put(`${path}/revisions/1/yank`, { reason: 'Wrong' }).expect(200);
  expect(await cli.json('lock --update --allow-missing')).toMatchObject({
    files: [],
    missing: [{ code: 'not-found' }],
  });
});
