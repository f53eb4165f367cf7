import assert from 'node:assert/strict';
import { inflateSync } from 'node:zlib';
import { toolArchive } from '../data/packages.js';
import { TYPICAL } from '../lab.js';
import { startNginx } from '../servers/nginx.js';
import { bytes } from '../support/http.js';
import { rates } from './lines.js';
import { revisionPath, withJson } from './requests.js';

const ARCHIVE = toolArchive(TYPICAL, TYPICAL.revisions - 1);

async function typicalDocument(lab) {
  const typical = await lab.typical('ours');
  const [{ url }, path] = [await lab.shed(), revisionPath(typical)];
  const content = await bytes(url + path);
  return { url, path, content, revision: JSON.parse(content), changeset: typical.changeset };
}

export const metadata = {
  contestants: {
    async ours(lab) {
      const { url, path, changeset } = await typicalDocument(lab);
      return lab.load(url, [withJson(path, (revision) => revision.changeset === changeset)]);
    },
    async Verdaccio(lab) {
      const { url, latest } = await lab.verdaccio();
      return lab.load(url, [withJson(`/${TYPICAL.name}`, (found) => found['dist-tags'].latest === latest.version)]);
    },
    async nginx(lab) {
      const { content } = await typicalDocument(lab);
      const { url } = await lab.peer('nginx', () => startNginx(content));
      return lab.load(url, [{ path: '/document', isRight: (body) => body.equals(content) }]);
    },
  },
  lines: [
    rates('Repeated metadata read, against Verdaccio', 'ours', 'Verdaccio', 10),
    rates('Repeated metadata read, against nginx', 'ours', 'nginx', 0.4),
  ],
};

const download = (path) => [{ path, isRight: (body) => body.equals(ARCHIVE) }];

export const archive = {
  contestants: {
    async ours(lab) {
      const { url, revision } = await typicalDocument(lab);
      return lab.load(url, download(`${revisionPath(revision)}/archive`));
    },
    async Verdaccio(lab) {
      const { url, latest } = await lab.verdaccio();
      return lab.load(url, download(latest.path));
    },
  },
  lines: [rates('Repeated 30 KB archive download, against Verdaccio', 'ours', 'Verdaccio', 5)],
};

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
    rates('The same with the cache off', 'uncached', 'hg serve'),
  ],
};
