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
