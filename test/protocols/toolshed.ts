import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { Parser } from 'tar';
import { decode } from '../../src/protocols/toolshed/encoding.js';
import type { Client } from '../support/client.js';
import { type Files, tarball } from '../support/packages.js';

export const INSTALL_INFO = '/api/repositories/get_repository_revision_install_info';

/** The query by which Galaxy names a changeset of a revision that was published. */
export function changesetOf({ owner, name, changeset }: { owner: string; name: string; changeset: string }) {
  return { owner, name, changeset_revision: changeset };
}

export async function ask(client: Client, path: string, query: object = {}) {
  return client.request('get', path).query(query).expect(200);
}

export async function json(client: Client, path: string, query: object = {}) {
  return (await ask(client, path, query)).body;
}

export function decoded(text: string) {
  return JSON.parse(decode(text));
}

export function upload(client: Client, id: string, content: Files | Buffer) {
  const request = client.request('post', `/api/repositories/${id}/changeset_revision`);
  return request.attach('file', Buffer.isBuffer(content) ? content : tarball(content), 'tmp1234');
}

/** The files of a tar.gz that the shed serves, by path. */
export async function unpacked(client: Client, path: string) {
  const { body } = await client
    .request('get', path)
    .buffer(true)
    .parse((reply, done) => void buffer(reply as never).then((bytes) => done(null, bytes), done as never))
    .expect(200);
  const files: Record<string, { text: string; mode?: number }> = {};
  const parser = new Parser({
    onReadEntry(entry) {
      const file = (files[entry.path] = { text: '', mode: entry.mode });
      entry.on('data', (chunk) => (file.text += String(chunk)));
    },
  });
  parser.end(gunzipSync(body));
  return files;
}
