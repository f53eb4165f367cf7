/** Our shed against itself, with the cache off. */
import assert from 'node:assert/strict';
import { installable, LARGE_SUITE, searchesFor, SIZES } from '../data/catalogue.js';
import { bytes, json } from '../support/http.js';
import { installInfo, revisionPath, toolShedSearch, withJson } from './requests.js';
import { publishedSuite } from './suite.js';

/** Each has hits in both data sets. */
export function catalogueSearches() {
  const all = Array.from({ length: SIZES.small }, (_, number) => installable(number));
  return all.filter(({ shape }) => shape.type === 'tool').flatMap(searchesFor);
}

const listing = (query) => withJson(`/api/v1/installables?${query}`, ({ items }) => items.length > 0);

export const WORK = {
  'revision reads': (revisions) =>
    revisions.map((wanted) => withJson(revisionPath(wanted), ({ changeset }) => changeset === wanted.changeset)),
  'install info': (revisions) => revisions.map(installInfo),
  'the first page of the list': () => ['name', 'updated', 'downloads'].map((order) => listing(`sort=${order}`)),
  search: () => catalogueSearches().map((text) => listing(`q=${encodeURIComponent(text)}`)),
  'search for tools': () => catalogueSearches().map((text) => toolShedSearch('tools', text)),
};

export const scale = {
  contestants: Object.fromEntries(
    Object.entries(WORK).flatMap(([work, requestsFor]) =>
      Object.keys(SIZES).map((size) => [
        `${work}, ${size}`,
        async (lab) => lab.load((await lab.uncachedShed(size)).url, requestsFor(await lab.revisions(size))),
      ]),
    ),
  ),
  lines: Object.keys(WORK).map((work) => ({
    work: `p95 of ${work}, against a tenth of the data`,
    unit: 'ms',
    ours: [`${work}, large`, 'p95'],
    other: [`${work}, small`, 'p95'],
    target: ['≤', work.startsWith('search') ? 1.5 : 2],
  })),
};

/** To show a suite, to plan its install, and to give Galaxy its install info. */
async function queryCounter(lab, suite, members) {
  const shed = await lab.uncachedShed();
  const revision = await json(shed.url + revisionPath(suite));
  assert.equal(revision.members.length, members);
  const paths = [revisionPath(revision), `${revisionPath(revision)}/install-plan`, installInfo(revision).path];
  const count = async () => {
    await shed.probe('startCounting');
    for (const path of paths) await bytes(shed.url + path);
    const counted = await shed.probe('stopCounting');
    assert(counted > 0, 'No query was counted.');
    return counted;
  };
  // The least, because the server also has queries of its own now and then.
  return async () => ({ queries: Math.min(await count(), await count(), await count()) });
}

export const queries = {
  contestants: {
    large: (lab) => queryCounter(lab, LARGE_SUITE, LARGE_SUITE.members),
    small: async (lab) => queryCounter(lab, await publishedSuite(lab, 'ours'), 20),
  },
  lines: [
    {
      work: 'Queries to read a suite of 300, against one of 20',
      unit: 'queries',
      ours: ['large', 'queries'],
      other: ['small', 'queries'],
      target: ['≤', 1],
    },
  ],
};
