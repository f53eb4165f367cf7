import assert from 'node:assert/strict';
import { createHash, randomBytes } from 'node:crypto';
import { typicalTool } from '../data/catalogue.js';
import { toolArchive } from '../data/packages.js';
import { RELEASE } from '../servers/release.js';
import { bytes } from '../support/http.js';
import { CONNECTIONS } from '../support/load.js';
import { installInfo, revisionPath, withJson } from './requests.js';

const REVISIONS = 50;
const READS = 6000;
const READS_A_WRITE = 100;

/** Returns what Galaxy servers and visitors ask of a revision. */
function requestsFor(revision) {
  const { owner, name, version, sha256, changeset } = revision;
  const path = revisionPath(revision);
  const has = (where, text) => ({ path: where, isRight: (body) => body.includes(text) });
  return [
    withJson(`/api/v1/installables/${owner}/${name}`, (found) => found.name === name),
    withJson(path, (found) => found.sha256 === sha256),
    withJson(`${path}/install-plan`, ({ root }) => root.version === version),
    { path: `${path}/archive`, isRight: (body) => sha256Of(body) === sha256 },
    installInfo(revision),
    has(`/repos/${owner}/${name}?cmd=lookup&key=${changeset}`, changeset),
    withJson(`/ga4gh/trs/v2/tools/${owner}~${name}`, (found) => found.name === name),
    withJson(`/v2/${owner}/${name}/tags/list`, ({ tags }) => tags.includes('latest')),
  ];
}

/** Returns a function that makes the next write: in turn, a change of favourites and a publish of another package. */
async function unrelatedWrites(shed) {
  const tool = { ...typicalTool(`unrelated_${randomBytes(4).toString('hex')}`), owner: 'admin' };
  const { owner, name, synopsis } = tool;
  await shed.admin('/installables', { owner, name, synopsis, type: 'tool' });
  const headers = { Authorization: `Bearer ${shed.adminToken}` };
  const favourite = (method) => bytes(`${shed.url}/api/v1/me/favourites/${owner}/${name}`, { method, headers });
  let [writes, revisions] = [0, 0];
  const publish = () => shed.publish(tool, toolArchive(tool, revisions++));
  const kinds = [() => favourite('PUT'), publish, () => favourite('DELETE'), publish];
  return () => kinds[writes++ % kinds.length]();
}

async function hitsOf({ url, adminToken }) {
  const text = await bytes(`${url}/metrics`, { headers: { Authorization: `Bearer ${adminToken}` } });
  return [...`${text}`.matchAll(/^shed_cache_hits_total{.*} (\d+)$/gm)].reduce(
    (sum, [, hits]) => sum + Number(hits),
    0,
  );
}

/**
 * Makes `count` reads, and a write after every hundred if it is given one. The write ends before the reads go on, so
 * that a fast server gets no more reads between two writes than a slow one.
 */
async function read({ url }, count, nextRequest, write) {
  for (let done = 0; done < count; done += READS_A_WRITE) {
    const batch = Array.from({ length: Math.min(READS_A_WRITE, count - done) }, nextRequest);
    const client = async () => {
      for (let request; (request = batch.pop());) {
        assert(request.isRight(await bytes(url + request.path)), `${request.path} got a wrong answer.`);
      }
    };
    await Promise.all(Array.from({ length: CONNECTIONS }, client));
    await write?.();
  }
}

/** Returns how to measure the percentage of reads that the shed's cache answers, once each URL has been asked twice. */
async function cacheHitsOf(shed, revisions, { withWrites }) {
  const requests = revisions.slice(0, REVISIONS).flatMap(requestsFor);
  const write = withWrites ? await unrelatedWrites(shed) : undefined;
  let asked = 0;
  const inTurn = () => requests[asked++ % requests.length];
  // The draws are the same for every server.
  const atRandom = () => requests[parseInt(sha256Of(`${asked++}`).slice(0, 8), 16) % requests.length];
  return async () => {
    await read(shed, 2 * requests.length, inTurn);
    const before = await hitsOf(shed);
    await read(shed, READS, atRandom, write);
    return { percent: (100 * ((await hitsOf(shed)) - before)) / READS };
  };
}

function sha256Of(content) {
  return createHash('sha256').update(content).digest('hex');
}

const contestant = (shedOf, withWrites) => async (lab) =>
  cacheHitsOf(await shedOf(lab), await lab.revisions('large'), { withWrites });

const share = (work, name, least) => ({ work, unit: '%', ours: [name, 'percent'], target: least && ['≥', least] });

export const cacheHits = {
  contestants: {
    ours: contestant((lab) => lab.shed(), true),
    release: contestant((lab) => lab.releasedShed(), true),
    'ours without writes': contestant((lab) => lab.shed(), false),
  },
  lines: [
    share('Cache hits with one unrelated write in 100 reads', 'ours', 90),
    share(`The same on ${RELEASE.name}`, 'release'),
    share('Cache hits without writes', 'ours without writes'),
  ],
};
