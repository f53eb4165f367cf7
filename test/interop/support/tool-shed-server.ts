import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll } from '@jest/globals';
import { tempFolder } from '../../support/folders.js';
import { type Files, tarball } from '../../support/packages.js';
import { PASSWORD } from '../../support/shed.js';
import { driver, galaxy } from './python.js';

/** The real Tool Shed on a free port, empty, for the tests of one file. */
export function useRealToolShed() {
  const toolShed = { url: '', folder: tempFolder(), adminToken: randomBytes(16).toString('hex'), async stop() {} };

  beforeAll(async () => {
    const child = galaxy.start('python', [driver('tool_shed_server'), toolShed.adminToken], { cwd: toolShed.folder });
    const closed = once(child, 'close');
    let log = '';
    toolShed.stop = async () => {
      if (!child.killed && !child.kill('SIGKILL')) {
        throw new Error(`The Tool Shed ended by itself (${child.signalCode ?? child.exitCode}):\n${log.slice(-5000)}`);
      }
      await closed;
    };
    toolShed.url = await new Promise((resolve, reject) => {
      for (const stream of [child.stdout, child.stderr]) {
        stream.on('data', (chunk) => {
          const url = /Listening at (\S+)\n/.exec((log += chunk))?.[1];
          if (url) resolve(url);
        });
      }
      void closed.then(() => reject(new Error(`The Tool Shed did not start:\n${log}`)));
    });
  }, 300_000);
  afterAll(() => toolShed.stop());
  return toolShed;
}

/** A user of the real Tool Shed. Their repositories go into the last of `categories`. */
export function useToolShedUser(toolShed: ReturnType<typeof useRealToolShed>, owner: string, categories: string[]) {
  let key: string;
  let categoryId: string;

  async function api(path: string, body?: object, method = body ? 'POST' : 'GET', apiKey = key) {
    const isForm = body instanceof FormData;
    const headers = { 'X-API-Key': apiKey, ...(!isForm && { 'Content-Type': 'application/json' }) };
    const reply = await fetch(`${toolShed.url}/api${path}`, {
      method,
      headers,
      body: isForm ? body : JSON.stringify(body),
    });
    if (!reply.ok) throw new Error(`${method} ${path}: ${reply.status} ${await reply.text()}`);
    return reply.status === 204 ? undefined : reply.json();
  }

  beforeAll(async () => {
    const account = { username: owner, email: `${owner}@example.org`, password: PASSWORD };
    await api('/users', account, 'POST', toolShed.adminToken);
    for (const name of categories) {
      categoryId = (await api('/categories', { name, description: name }, 'POST', toolShed.adminToken)).id;
    }
    const headers = { Authorization: `Basic ${btoa(`${owner}:${PASSWORD}`)}` };
    key = (await (await fetch(`${toolShed.url}/api/authenticate/baseauth`, { headers })).json()).api_key;
  });

  return {
    api,
    key: () => key,
    /** Returns the repository's id. */
    create: async (name: string, fields = {}): Promise<string> =>
      (await api('/repositories', { name, synopsis: name, 'category_ids[]': categoryId, ...fields })).id,
    upload(id: string, files: Files) {
      const form = new FormData();
      form.set('file', new Blob([tarball(files)]), 'upload.tar.gz');
      return api(`/repositories/${id}/changeset_revision?commit_message=Upload`, form);
    },
    /** Asks the shed at `url`, which may be of either kind. */
    installable: async (url: string, name: string): Promise<string[]> =>
      (await fetch(`${url}/api/repositories/get_ordered_installable_revisions?owner=${owner}&name=${name}`)).json(),
    /** A commit in this folder stands in for `hg push`, which the Tool Shed no longer takes. */
    workingCopyOf(name: string) {
      const config = readFileSync(join(toolShed.folder, 'hgweb_config_dir/hgweb.config'), 'utf8');
      return new RegExp(`/${name} = (.+)`).exec(config)![1]!;
    },
  };
}
