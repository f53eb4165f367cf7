import type { Client } from '../../support/client.js';
import { readRoutes } from '../../support/sweep.js';
import type { Filled } from '../fill/fill.js';
import type { OpenApi } from '../surface/routes.js';
import type { Answers } from './answers.js';

/** These routes are not in the OpenAPI document. Mercurial's are asked by its own client. */
const UNLISTED = ['/', '/view/lab/sort', '/view/lab/sort/2.0', '/repository', '/api/v1/docs'];

/** These routes measure or sign in, so no two answers are alike. The OpenAPI document shows that they remain. */
const NEVER_ALIKE = /^\/metrics|^\/api\/v1\/auth\/|^\/api\/authenticate\//;

/** A URL for each GET route of the release, for each installable, revision and account that it holds. */
export async function questionsFor({ shed: { admin, anonymous }, keys }: Filled) {
  const general = await generalValues(admin, keys.author);
  const urls = [...UNLISTED];
  for (const subject of await subjectValues(admin)) {
    urls.push(...(await readRoutes({ anonymous }, [...subject, ...general], ['1'])));
  }
  return [...new Set(urls)].filter((url) => !NEVER_ALIKE.test(url));
}

type Values = [parameter: RegExp, values: string[]][];

async function generalValues(admin: Client, fingerprint: string): Promise<Values> {
  const all = async (path: string, key: string) => (await admin.read(path)).items.map((item) => String(item[key]));
  const [category] = (await admin.request('get', '/api/categories').expect(200)).body;
  const [user] = (await admin.request('get', '/api/users').expect(200)).body;
  const manifest = await admin.request('get', '/v2/lab/sort/manifests/2.0').buffer(true).expect(200);
  return [
    [/^user$/, await all('/users', 'name')],
    [/^group$/, await all('/groups', 'name')],
    [/^edit$/, await all('/edits?limit=1000', 'id')],
    [/^(list|source|visit|revisionId)$/, ['1', '2', '3']],
    [/^categoryId$/, [category.id]],
    [/^userId$/, [user.id]],
    [/^digest$/, manifest.text.match(/sha256:\w+/g)!],
    [/^fingerprint$/, [fingerprint]],
    [/^tag$/, ['A new tag', 'Ecology of soils']],
    [/^q$/, ['sort']],
    [/^app$/, ['bands']],
    [/^type$/, ['GALAXY']],
    [/^format$/, ['csl', 'cff', 'docker', 'apptainer', 'zip']],
    [/^path$/, ['static/images/plot.png']],
    [/^limit$/, ['1000']],
  ];
}

/** The values that name one revision, for each of them. An installable that has none is asked for its latest. */
async function subjectValues(admin: Client) {
  const subjects: Values[] = [];
  const listed = [...(await admin.read('/installables?limit=1000')).items, ...(await admin.read('/reviews')).items];
  for (const { owner, name } of listed) {
    const path = `/installables/${owner}/${name}`;
    const { id } = await admin.read(path);
    const { items } = await admin.read(`${path}/revisions`);
    for (const { version, changeset } of items.length > 0 ? items : [{ version: 'latest' }]) {
      subjects.push([
        [/^owner$/, [owner]],
        [/^name$/, [name]],
        [/^id$/, [`${owner}~${name}`]],
        [/^(installableId|repository_id)$/, [id]],
        [/^(version|reference|to)$/, [version]],
        [/^from$/, ['latest']],
        [/^changeset_revision$/, [changeset ?? 'tip']],
        [/^file$/, [`${changeset ?? 'tip'}.tar.gz`]],
      ]);
    }
  }
  return subjects;
}

/** The GET routes that gave only refusals, so that nothing they show was compared. */
export function unansweredRoutes({ paths }: OpenApi, answers: Answers) {
  const answered = Object.keys(answers)
    .filter((question) => Number(answers[question].status) < 400)
    .map((question) => question.split(/[ ?]/)[1]);
  return Object.keys(paths).filter((path) => {
    const pattern = new RegExp(`^${path.replace(/{\w+}/g, '[^/]+')}$`);
    return paths[path].get && !NEVER_ALIKE.test(path) && !answered.some((url) => pattern.test(url));
  });
}
