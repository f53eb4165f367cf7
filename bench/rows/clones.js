import assert from 'node:assert/strict';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { tarball } from '../data/packages.js';
import { fractions } from '../data/words.js';
import { bytes } from '../support/http.js';
import { rates } from './lines.js';

const EDITED = { owner: 'admin', name: 'edited_test_data', path: 'test-data/variants.tsv', bytes: 3e6, revisions: 40 };

async function repositoryPath(lab) {
  const { owner, name } = await lab.typical('ours');
  return `/repos/${owner}/${name}`;
}

/** Asks for the whole history, as a clone does. */
async function bundleLoad(lab, url, repository) {
  const [{ changeset }, hg] = [await lab.typical('ours'), await lab.mercurial()];
  const head = (await bytes(`${url}${repository}?cmd=heads`)).toString().trim();
  const [path, headers] = [`${repository}?cmd=getbundle`, { 'X-HgArg-1': `common=${'0'.repeat(40)}&heads=${head}` }];
  const first = await bytes(url + path, { headers });
  assert((await hg.headOfBundle(first)).startsWith(changeset), 'The bundle does not lead to the latest changeset.');
  const content = inflateSync(first);
  return lab.load(url, [{ path, isRight: (body) => inflateSync(body).equals(content) }], headers);
}

export const getbundle = {
  contestants: {
    ours: async (lab) => bundleLoad(lab, (await lab.shed()).url, await repositoryPath(lab)),
    async 'hg serve'(lab) {
      const source = (await lab.shed()).url + (await repositoryPath(lab));
      const { url } = await lab.peer('Mercurial', async () => (await lab.mercurial()).serve(source));
      return bundleLoad(lab, url, '/');
    },
    uncached: async (lab) => bundleLoad(lab, (await lab.uncachedShed()).url, await repositoryPath(lab)),
  },
  lines: [
    rates('`getbundle` for a typical tool, against `hg serve`', 'ours', 'hg serve', 30),
    rates('The same with the cache off', 'uncached', 'hg serve', 5),
  ],
};

function variant(seed, position) {
  const [id, from, to, quality, depth] = fractions(seed, 5).map((draw) => Math.floor(draw * 1e8));
  const bases = `${'ACGT'[from % 4]}\t${'ACGT'[to % 4]}`;
  return `chr1\t${position}\trs${id}\t${bases}\t${(quality % 9999) / 10}\tPASS\tDP=${depth % 200}\n`;
}

/** Publishes a table that has a row changed, one added and one removed in each revision. Returns its last content. */
function editedHistory(lab) {
  return lab.once('edited history', async () => {
    const [shed, { owner, name }] = [await lab.shed(), EDITED];
    await shed.admin('/installables', { owner, name, type: 'package', synopsis: 'Test data that keeps changing' });
    const rows = [];
    for (let size = 0; size < EDITED.bytes; size += rows.at(-1).length) {
      rows.push(variant(`row ${rows.length}`, 97 * rows.length));
    }
    for (let number = 0; number < EDITED.revisions; number++) {
      const [changed, added, removed] = fractions(`edit ${number}`, 3).map((draw) => Math.floor(draw * rows.length));
      rows[changed] = variant(`changed ${number}`, 97 * changed);
      rows.splice(added, 0, variant(`added ${number}`, 97 * added));
      rows.splice(removed, 1);
      await shed.publish(EDITED, tarball({ [EDITED.path]: rows.join('') }, 1));
    }
    return { url: `${shed.url}/repos/${owner}/${name}`, content: rows.join('') };
  });
}

async function countedClones(lab, url) {
  const [{ content }, hg] = [await editedHistory(lab), await lab.mercurial()];
  return async () => {
    const { folder, received } = await hg.countedClone(url);
    await hg.run('verify', '-R', folder);
    assert.equal(await hg.run('log', '-R', folder, '-r', 'tip', '-T', '{rev}'), `${EDITED.revisions - 1}`);
    assert(readFileSync(join(folder, EDITED.path), 'utf8') === content, 'The clone has other test data.');
    rmSync(folder, { recursive: true });
    return { kilobytes: received / 1000 };
  };
}

export const cloneBytes = {
  contestants: {
    ours: async (lab) => countedClones(lab, (await editedHistory(lab)).url),
    async 'hg serve'(lab) {
      const { url } = await (await lab.mercurial()).serve((await editedHistory(lab)).url);
      return countedClones(lab, url);
    },
  },
  lines: [
    {
      work: 'Bytes of a clone, where a 3 MB file changes a little in each of 40 revisions, against `hg serve`',
      unit: 'KB',
      ours: ['ours', 'kilobytes'],
      other: ['hg serve', 'kilobytes'],
      target: ['≤', 1.5],
    },
  ],
};
