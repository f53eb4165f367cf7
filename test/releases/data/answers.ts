import pLimit from 'p-limit';
import { sha256Of } from '../../../src/formats/files.js';
import { HgClient } from '../../protocols/mercurial-client.js';
import type { Client } from '../../support/client.js';
import type { Filled } from '../fill/fill.js';

/** The shed counts these reads and saves the counts later, so they are asked after all that shows a count. */
const COUNTED = /\/(archive|blobs|download|citation|environment|containerfile)\b|format=zip/;
/** These protocols show only what is public, so asking again with a credential would take time and add nothing. */
const PUBLIC_ONLY = /^(\/api)?\/(ga4gh|v2|repos|repository|aiidalab)\//;
const HEADERS = ['Content-Type', 'Content-Disposition', 'Docker-Content-Digest', 'Link', 'Location'];

export type Answers = Record<string, { status?: number; [part: string]: unknown }>;

/** What a running shed tells a stranger, a user and a site admin, by `WHO URL`. */
export async function answersTo(urls: string[], { shed, author }: Filled) {
  const answers: Answers = {};
  const limit = pLimit(4);
  for (const batch of [urls.filter((url) => !COUNTED.test(url)), urls.filter((url) => COUNTED.test(url))]) {
    for (const client of [shed.anonymous, author, shed.admin]) {
      const ask = async (url: string) => {
        const answer = await answerTo(client, url);
        // A later release may accept what an earlier one found invalid.
        if (answer.status !== 400) answers[`${client.name || 'anyone'} ${url}`] = answer;
      };
      const asked = client.token ? batch.filter((url) => !PUBLIC_ONLY.test(url)) : batch;
      await Promise.all(asked.map((url) => limit(ask, url)));
    }
  }
  for (const { owner, name, type } of (await shed.anonymous.read('/installables?limit=1000')).items) {
    if (type === 'external') continue;
    answers[`hg ${owner}/${name}`] = await historyAt(`${shed.anonymous.url}/repos/${owner}/${name}`);
  }
  return answers;
}

async function answerTo({ url, token }: Client, path: string) {
  const headers = token ? { Authorization: `Bearer ${token}` } : undefined;
  const reply = await fetch(url + path, { headers, redirect: 'manual' });
  const [{ status }, type, bytes] = [
    reply,
    reply.headers.get('Content-Type') ?? '',
    Buffer.from(await reply.arrayBuffer()),
  ];
  // An OCI document is named by its hash, so it has to keep its bytes.
  const json = /[/+]json/.test(type) && !type.includes('vnd.oci') ? JSON.parse(String(bytes)) : undefined;
  // The wording of a refusal and the markup of a page may change.
  if (status >= 400) return { status, code: json?.code };
  const content = type.startsWith('text/html') ? {} : json === undefined ? { sha256: sha256Of(bytes) } : { json };
  const present = HEADERS.filter((name) => reply.headers.has(name)).map((name) => [name, reply.headers.get(name)]);
  return { status, ...Object.fromEntries(present), ...content };
}

/** The client checks each text against its id, so equal ids mean equal bytes all through the history. */
async function historyAt(url: string) {
  const hg = new HgClient(url);
  await hg.pull();
  const push = await hg.request('unbundle', {}, { method: 'POST' });
  await push.arrayBuffer();
  return {
    changesets: hg.changesets,
    files: hg.checkout(),
    capabilities: Object.fromEntries((await hg.ask('capabilities')).split(' ').map((name) => [name, true])),
    heads: await hg.ask('heads'),
    branchmap: await hg.ask('branchmap'),
    known: await hg.ask('known', { nodes: hg.changesets.join(' ') }),
    lookup: await hg.ask('lookup', { key: 'tip' }),
    batch: await hg.ask('batch', { cmds: 'heads ;listkeys namespace=bookmarks' }),
    push: { status: push.status, type: push.headers.get('Content-Type') },
  };
}
