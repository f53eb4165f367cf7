/** `shed sync` of a toolbox like usegalaxy.org's, against the plain commands that do the least of the same work. */
import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { listRevisions } from '../data/data-sets.js';
import { copyOfToolbox, TOOLBOX, writeLists } from '../data/toolbox.js';
import { WITHOUT_LOG } from '../servers/shed.js';
import { newFolder, SHED } from '../support/paths.js';
import { Child, run, secondsOf } from '../support/processes.js';
import { galaxyFrom, MEMBERS, publishedSuite } from './suite.js';

const PROBE = new URL('../support/command-probe.js', import.meta.url).href;
// The command asks for as many at once.
const PARALLEL_DOWNLOADS = 8;
const LONGEST_RUN_MS = 30 * 60_000;

/** Writes of earlier turns must not be paid for by this one. */
async function timed(command, args, options) {
  await run('sync', []);
  return { seconds: await secondsOf(() => new Child(command, args, options).succeeds(LONGEST_RUN_MS)) };
}

/** Times the whole command, with the start of Node. */
async function shedSync(args, { cache, dest }, expectedRevisions) {
  const figures = join(newFolder('probe'), 'figures.json');
  const env = { HOME: cache, XDG_CACHE_HOME: cache, PROBE_FILE: figures };
  const { seconds } = await timed(process.execPath, ['--import', PROBE, SHED, 'sync', ...args, '--dest', dest], {
    env,
  });
  const { revisions, logs } = JSON.parse(readFileSync(join(dest, 'shed.lock'), 'utf8'));
  assert.equal(revisions.length, expectedRevisions, '`shed sync` did not get every revision.');
  return { seconds, hasLog: logs !== undefined, ...JSON.parse(readFileSync(figures, 'utf8')) };
}

/** Gives `work` new folders, and removes them afterwards. */
async function inNewFolders(work) {
  const folders = { cache: newFolder('cache'), dest: newFolder('toolbox') };
  const figures = await work(folders);
  for (const folder of Object.values(folders)) rmSync(folder, { recursive: true });
  return figures;
}

/** The shed, how to sync from it, and one finished toolbox with its cache. */
function toolbox(lab, side = 'logged') {
  return lab.once(`${side} toolbox`, async () => {
    const data = await lab.once('toolbox data', () => copyOfToolbox(lab.postgres));
    const { url } = await lab.shedOn(`${side}-toolbox`, data, {
      SHED_CACHE_MIB: '0',
      ...(side === 'unlogged' && WITHOUT_LOG),
    });
    const args = [...(await writeLists(data)), '--url', url];
    const sync = async (folders) => {
      const figures = await shedSync(args, folders, TOOLBOX.revisions);
      assert.equal(figures.hasLog, side === 'logged', 'The lock is to carry the log exactly if the shed shows it.');
      return figures;
    };
    const full = { cache: newFolder('cache'), dest: newFolder('toolbox') };
    await sync(full);
    return { data, url, sync, full };
  });
}

const onToolbox = (measure, side) => async (lab) => {
  const prepared = await toolbox(lab, side);
  return () => measure(prepared);
};

const withAndWithoutLog = (measure) => ({ unlogged: onToolbox(measure, 'unlogged'), ours: onToolbox(measure) });

async function curlAndTar(lab) {
  const { data, url } = await toolbox(lab);
  const paths = (await listRevisions(data)).map(({ owner, name, version }) => {
    return `${owner}/${name}/revisions/${encodeURIComponent(version)}\n`;
  });
  const list = join(newFolder('archives'), 'paths');
  writeFileSync(list, paths.sort().join(''));
  const one = `mkdir -p "$0" && curl -fsS "${url}/api/v1/installables/$0/archive" | tar -xzf - -C "$0"`;
  const args = ['-a', list, '-n', '1', '-P', `${PARALLEL_DOWNLOADS}`, 'sh', '-c', one];
  return () => inNewFolders(({ dest }) => timed('xargs', args, { cwd: dest }));
}

function line(work, ours, other, target) {
  return { work, unit: 's', ours: [ours, 'seconds'], other: [other, 'seconds'], target };
}

const COST_OF_LOG = line('Its time, against no transparency log', 'ours', 'unlogged', ['≤', 1.1]);
const memoryLine = (work, ours) => ({ work, unit: 'MB', ours: [ours, 'memory'], target: ['<', 300] });

export const coldSync = {
  contestants: { ...withAndWithoutLog(({ sync }) => inNewFolders(sync)), curl: curlAndTar },
  lines: [
    line('`shed sync` of 8,200 revisions with an empty cache, against `curl` piped to `tar -x`', 'ours', 'curl', [
      '≤',
      3,
    ]),
    COST_OF_LOG,
    memoryLine('Its peak memory', 'ours'),
  ],
};

export const warmSync = {
  contestants: {
    ...withAndWithoutLog(({ sync, full }) => inNewFolders(({ dest }) => sync({ ...full, dest }))),
    cp: onToolbox(({ full }) => inNewFolders(({ dest }) => timed('cp', ['-al', full.dest, dest]))),
  },
  lines: [
    line('The same with a full cache, against `cp -al` of the result', 'ours', 'cp', ['≤', 4]),
    COST_OF_LOG,
    memoryLine('Its peak memory', 'ours'),
  ],
};

export const idleSync = {
  contestants: {
    ...withAndWithoutLog(async ({ sync, full }) => {
      const [figures, node] = [await sync(full), await timed(process.execPath, ['-e', ''])];
      return { ...figures, seconds: figures.seconds - node.seconds };
    }),
    find: onToolbox(({ full }) => timed('sh', ['-c', 'find "$0" -ls > /dev/null', full.dest])),
  },
  lines: [
    line("The same with nothing to do, less Node's start, against `find -ls`", 'ours', 'find', ['≤', 3]),
    { work: 'Its requests', unit: 'requests', ours: ['ours', 'requests'], target: ['≤', 5] },
    COST_OF_LOG,
    memoryLine('Its peak memory', 'ours'),
  ],
};

export const toolShedSync = {
  contestants: {
    async ours(lab) {
      const [{ url }, { owner, name }] = [await lab.api('theirs'), await publishedSuite(lab, 'theirs')];
      const args = [`${owner}/${name}`, '--url', url, '--rate', 'off'];
      return () => inNewFolders((folders) => shedSync(args, folders, MEMBERS.length + 1));
    },
    Galaxy: galaxyFrom('theirs'),
  },
  lines: [
    {
      ...line('`shed sync` of a 20-member suite from the Tool Shed, unpaced, against Galaxy', 'ours', 'Galaxy', [
        '≥',
        10,
      ]),
      speedUp: true,
    },
  ],
};
