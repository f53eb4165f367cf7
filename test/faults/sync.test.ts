// `shed sync` moves a toolbox from one list to another while it is killed, and over a network that fails.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Cli, snapshot } from '../cli/cli.js';
import { cacheOf, Toolbox } from '../cli/toolbox.js';
import { tempFolder } from '../support/folders.js';
import { carriesContent } from '../support/imports.js';
import { noise, tableSamples, tool } from '../support/packages.js';
import { asToolShed, type Fault, useProxy } from '../support/proxy.js';
import { useShed } from '../support/shed.js';

// Four tests share them.
const KILLS = Math.ceil(Number(process.env.FAULT_SYNC_KILLS ?? 50) / 4);
const SEED = Number(process.env.FAULT_SEED ?? 1);
const KILLER = `--import ${new URL('kill-at-step.js', import.meta.url)}`;
const NAMES = ['gone', 'also_gone', 'kept', 'first', 'second', 'third', 'fourth'];
const [OLD, NEW] = [NAMES.slice(0, 3), NAMES.slice(2)].map((names) => {
  return `${names.map((name) => `admin/${name}`).join(' ')} --rate off --yes`;
}) as [string, string];

const shed = useShed({ SHED_RATE_LIMIT: 'off' });
const proxy = useProxy(() => shed.url);
const newCli = (env = {}) => new Cli({ url: proxy.url, token: undefined }, env);

beforeAll(async () => {
  for (const name of NAMES) {
    const files = tool(name, '1', {
      'test-data/own': noise(name, 300_000),
      'test-data/common': 'The same in all',
      'data_manager_conf.xml': `<data_managers><data_manager id="${name}" tool_file="${name}.xml"/></data_managers>`,
      ...tableSamples(name, `${name}\t/data\n`),
    });
    await shed.admin.publish(await shed.admin.create(name), files);
  }
});

describe.each(['Galaxy Shed', 'Tool Shed'])(`from a %s (seed ${SEED})`, (kind) => {
  const disguise = kind === 'Tool Shed' ? asToolShed : () => undefined;
  let old: Toolbox;
  let [before, after] = [{}, {}];

  /** Returns a copy of the old toolbox and of its cache. */
  function copyOfOld() {
    const [XDG_CACHE_HOME, dest] = [tempFolder(), join(tempFolder(), 'toolbox')];
    cpSync(cacheOf(old.cli), join(XDG_CACHE_HOME, 'galaxy-shed'), { recursive: true });
    cpSync(old.dest, dest, { recursive: true, preserveTimestamps: true });
    return (env = {}) => new Toolbox(newCli({ XDG_CACHE_HOME, ...env }), dest);
  }

  /** Each of Galaxy's files is the old one or the new one, and all that it names is there, whole. */
  function expectLoadable({ dest, path }: Toolbox) {
    const now = snapshot(dest);
    for (const file of [
      'shed_tool_conf.xml',
      'shed_data_manager_conf.xml',
      'shed_tool_data_table_conf.xml',
      'shed.lock',
    ]) {
      expect([before[file], after[file]]).toContain(now[file]);
      const named = readFileSync(path(file), 'utf8').match(/(?<=file=")tools\/[^"]+\/|tool-data\/[^"]+/g) ?? [];
      expect(named.length > 0).toBe(file !== 'shed.lock');
      const needed = Object.entries({ ...before, ...after }).filter(([each]) =>
        named.some((start) => each.startsWith(start)),
      );
      expect(now).toMatchObject(Object.fromEntries(needed));
    }
  }

  beforeAll(async () => {
    proxy.fault = disguise;
    const fresh = new Toolbox(newCli());
    await Promise.all([(old = new Toolbox(newCli())).sync(OLD), fresh.sync(NEW)]);
    [before, after] = [old.snapshot(), fresh.snapshot()];
  });

  // Half of the kills come at any step, and half while the directory itself changes.
  test.each(['anywhere', 'in the directory'])(
    `${KILLS} kills %s leave it loadable, and the next run finishes`,
    async (where) => {
      proxy.fault = disguise;
      const runKilled = (toolboxWith: ReturnType<typeof copyOfOld>, KILL_AT: string) => {
        const KILL_IN = where === 'anywhere' ? '' : toolboxWith().dest;
        return toolboxWith({ NODE_OPTIONS: KILLER, KILL_AT, KILL_IN }).run(NEW);
      };
      const steps = Number(/steps: (\d+)/.exec((await runKilled(copyOfOld(), '')).stderr)![1]);
      // Two downloads may or may not both store their common file, so the count differs a little from run to run.
      const last = where === 'anywhere' ? Math.floor(steps * 0.9) : steps;
      for (const step of fc.sample(fc.noBias(fc.integer({ min: 1, max: last })), { seed: SEED, numRuns: KILLS })) {
        const toolboxWith = copyOfOld();
        expect([step, (await runKilled(toolboxWith, `${step}`)).status]).toEqual([step, null]);
        const next = toolboxWith();
        expectLoadable(next);
        const held = await next.cli.json('cache');
        proxy.passages = [];
        await next.sync(NEW);
        expect([step, next.snapshot()]).toEqual([step, after]);
        const fetched = proxy.passages.filter(({ url }) => carriesContent(url));
        expect(fetched.length).toBeLessThanOrEqual(NAMES.length - Math.max(held.revisions, held.histories));
      }
    },
    900_000,
  );

  test('through a proxy that cuts, stalls, changes bytes and answers 502 and 429, it gets the same toolbox', async () => {
    const kinds: Fault[] = ['cut', 'stall', 502, 429, 'hang-up', 'flip'];
    const attempts = new Map<string, number>();
    const first = noise(`${SEED}`, 1)[0]!;
    let count = 0;
    // Every request fails twice.
    proxy.fault = (url) => {
      attempts.set(url, (attempts.get(url) ?? 0) + 1);
      const fault = attempts.get(url)! > 2 ? undefined : kinds[(first + count++) % kinds.length];
      return disguise(url) ?? (fault === 'flip' && !carriesContent(url) ? 'cut' : fault);
    };
    const toolbox = copyOfOld()({ SHED_TIMEOUT: '3' });
    await toolbox.sync(NEW);
    expect(toolbox.snapshot()).toEqual(after);
    expect(proxy.passages.map(({ fault }) => fault)).toEqual(expect.arrayContaining(['cut', 'stall', 502, 429]));
  }, 300_000);

  test.each([502, 'flip'] as const)(
    '%s for good on two repositories changes nothing, and the next run fetches only those',
    async (fault) => {
      proxy.fault = (url) => (carriesContent(url) && /first|third/.test(url) ? fault : disguise(url));
      const toolbox = copyOfOld()();
      expect((await toolbox.fails(NEW)).match(/(?<=^failed: admin\/)\w+/gm)).toEqual(['first', 'third']);
      expect(toolbox.snapshot()).toEqual(before);

      Object.assign(proxy, { fault: disguise, passages: [] });
      await toolbox.sync(NEW);
      expect(proxy.passages.filter(({ url }) => carriesContent(url))).toHaveLength(2);
      expect(toolbox.snapshot()).toEqual(after);
    },
    300_000,
  );
});
