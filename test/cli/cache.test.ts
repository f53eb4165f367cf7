import { cpSync, existsSync, utimesSync } from 'node:fs';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { tempFolder } from '../support/folders.js';
import { carriesContent } from '../support/imports.js';
import { dependencies, noise, tableSamples, tool } from '../support/packages.js';
import { asToolShed, useProxy } from '../support/proxy.js';
import { useShed } from '../support/shed.js';
import { Cli } from './cli.js';
import { cacheOf, filesIn, flipMiddle, Toolbox } from './toolbox.js';

const shed = useShed();
const proxy = useProxy(() => shed.url);
const newCli = (env = {}) => new Cli({ url: proxy.url, token: undefined }, env);
const downloads = () => proxy.passages.splice(0).filter(({ url }) => carriesContent(url)).length;

beforeAll(async () => {
  const { admin } = shed;
  const common = { 'test-data/large': noise('large', 5_000_000), ...tableSamples('refs', 'a\t/a\n') };
  for (const name of ['one', 'two']) await admin.publish(await admin.create(name), tool(name, '1', common));
  await admin.publish(await admin.create('suite_both'), dependencies('admin/one', 'admin/two'));
  await admin.publish(await admin.create('alone'), tool('alone', '1'));
});

describe.each(['Galaxy Shed', 'Tool Shed'])('from a %s', (kind) => {
  const SUITE = 'admin/suite_both --rate off';
  async function filled() {
    if (kind === 'Tool Shed') proxy.fault = asToolShed;
    const toolbox = new Toolbox(newCli());
    await toolbox.sync(SUITE);
    expect(downloads()).toBe(3);
    return toolbox;
  }

  test('each file is stored once and fetched once, and a copy of the cache crosses an air gap', async () => {
    const first = await filled();
    expect(await first.cli.json('cache')).toMatchObject({ path: cacheOf(first.cli), revisions: 3, files: 6 });
    await new Toolbox(first.cli).sync(SUITE);
    expect(downloads()).toBe(0);

    const XDG_CACHE_HOME = tempFolder();
    cpSync(cacheOf(first.cli), `${XDG_CACHE_HOME}/galaxy-shed`, { recursive: true });
    for (const source of [SUITE, first.path('shed.lock')]) {
      const beyond = new Toolbox(newCli({ XDG_CACHE_HOME }));
      await beyond.sync(`${source} --offline`);
      expect(beyond.snapshot()).toEqual(first.snapshot());
    }
    expect(await first.fails('admin/alone --keep --offline')).toContain('[not-cached]');
    expect((await first.sync(`${SUITE} admin/absent --offline --allow-missing`)).missing).toHaveLength(1);
    expect(proxy.passages).toEqual([]);
  });

  test.each(['files', 'trees', ''])('a changed byte in every file below "%s/" reaches no toolbox', async (part) => {
    const first = await filled();
    const sound = first.snapshot();
    filesIn(`${cacheOf(first.cli)}/v1/${part}`).forEach(flipMiddle);
    expect(first.snapshot()).toEqual(sound);
    const second = new Toolbox(first.cli);
    expect(await second.fails(`${first.path('shed.lock')} --offline`)).toContain('[not-cached]');
    expect(existsSync(second.dest)).toBe(false);
    await second.sync(SUITE);
    expect(second.snapshot()).toEqual(sound);
  });

  test('pruning keeps what a recent sync needed', async () => {
    const { cli, sync } = await filled();
    await new Toolbox(cli).sync('admin/alone --rate off');
    for (const path of filesIn(cacheOf(cli))) utimesSync(path, 1, 1);
    await sync(SUITE);
    expect(await cli.json('cache prune')).toMatchObject({
      revisions: 3,
      histories: kind === 'Tool Shed' ? 3 : 0,
      files: 6,
    });
    await new Toolbox(cli).sync(`${SUITE} --offline`);
    expect(await cli.json('cache prune --all')).toMatchObject({ bytes: 0 });
  });
});
