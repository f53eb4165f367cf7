import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type RequestListener, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { afterAll, beforeAll } from '@jest/globals';
import type { Client } from './client.js';
import { tempFolder } from './folders.js';
import { commit, git, GIT_ENV } from './git.js';
import type { Files } from './packages.js';

/** A real git repository, whose default branch is `main`. */
export class GitRepository {
  constructor(
    readonly folder: string,
    readonly url: string,
  ) {
    mkdirSync(folder);
    this.git('init', '--initial-branch=main');
  }

  git(...args: string[]) {
    return git(this.folder, ...args);
  }

  /** Commits the files beside those that are there. Returns the commit's id. */
  commit(files: Files, tag?: string) {
    const id = commit(this.folder, files, `Work on ${tag ?? 'things'}`);
    if (tag) this.git('tag', '--force', tag);
    return id;
  }

  line(selection = '') {
    return `git+${this.url}${selection}`;
  }
}

/** Someone else's server, on loopback: files, git repositories by git's own CGI program, and any other handlers. */
export class Host {
  readonly requests: string[] = [];
  readonly routes = new Map<string, string | Buffer | object | RequestListener>();
  /** Every request waits for this. */
  gate: (path: string) => unknown = () => undefined;
  url!: string;
  private readonly root = tempFolder();
  private readonly server = createServer((request, response) => void this.answer(request, response));

  async start() {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    this.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  stop() {
    this.server.close().closeAllConnections();
  }

  /** The settings of a shed that may fetch from here. */
  get allowed() {
    return { SHED_FETCH_ALLOW: new URL(this.url).host };
  }

  /** An object is served as JSON. Returns the URL. */
  serve(path: string, content: string | Buffer | object | RequestListener) {
    this.routes.set(path, content);
    return this.url + path;
  }

  /** Below /dumb/ in place of /git/, it is served as plain files. */
  repository(name: string) {
    return new GitRepository(join(this.root, name), `${this.url}/git/${name}`);
  }

  private async answer(request: IncomingMessage, response: ServerResponse) {
    const [path, query = ''] = request.url!.split('?');
    this.requests.push(`${request.method} ${path}`);
    await this.gate(path);
    const content = this.routes.get(path);
    const plainFile = path.replace(/^\/dumb(\/[^/]+)/, `${this.root}$1/.git`);
    if (typeof content === 'function') content(request, response);
    else if (content)
      response.end(typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content));
    else if (path.startsWith('/git/')) await this.runGit(path.slice(4), query, request, response);
    else if (plainFile !== path && existsSync(plainFile)) response.end(readFileSync(plainFile));
    else response.writeHead(404).end();
  }

  private async runGit(path: string, query: string, request: IncomingMessage, response: ServerResponse) {
    const { method, headers } = request;
    const env = {
      ...GIT_ENV,
      GIT_PROJECT_ROOT: this.root,
      GIT_HTTP_EXPORT_ALL: '1',
      GIT_PROTOCOL: String(headers['git-protocol'] ?? ''),
      PATH_INFO: path,
      QUERY_STRING: query,
      REQUEST_METHOD: method,
      CONTENT_TYPE: headers['content-type'],
      HTTP_CONTENT_ENCODING: headers['content-encoding'],
    };
    const child = spawn('git', ['http-backend'], { env, stdio: ['pipe', 'pipe', 'ignore'] });
    child.stdin.on('error', () => undefined).end(await buffer(request).catch(() => ''));
    const output = await buffer(child.stdout);
    const end = output.indexOf('\r\n\r\n');
    const head = output.toString('latin1', 0, end);
    response.writeHead(Number(/^Status: (\d+)/m.exec(head)?.[1] ?? 200), {
      'Content-Type': /^Content-Type: (\S+)/m.exec(head)?.[1] ?? 'text/plain',
    });
    response.end(output.subarray(end + 4));
  }
}

export function useHost() {
  const host = new Host();
  beforeAll(() => host.start());
  afterAll(() => host.stop());
  return host;
}

/** Asks until there is an answer. The test's own timeout ends the wait. */
export async function eventually<Value>(ask: () => Value | Promise<Value>, pauseMs = 25) {
  for (let waited = 0; waited < 60_000; waited += pauseMs) {
    const value = await ask();
    if (value) return value;
    await setTimeout(pauseMs);
  }
  throw new Error(`This never came true: ${ask}`);
}

/** A source as one of its managers uses it. */
export class TestSource {
  /** The last visit that was waited for, with its log. */
  run;

  private constructor(
    private readonly client: Client,
    readonly view,
  ) {}

  /** Registers it, and waits for its first visit. */
  static async add(client: Client, url: string, fields: object = {}) {
    const source = new TestSource(client, (await client.post('/sources', { url, ...fields }).expect(201)).body);
    await source.finished(source.view.lastVisit.id);
    return source;
  }

  get path() {
    return `/sources/${this.view.id}`;
  }

  /** The last log, as `outcome subject [code]`. */
  get lines(): string[] {
    return this.run.log.map(({ outcome, subject, code }) => [outcome, subject, code].filter(Boolean).join(' '));
  }

  async visit() {
    return this.finished((await this.client.post(`${this.path}/visits`).expect(202)).body.id);
  }

  async change(fields: object) {
    return this.finished((await this.client.patch(this.path, fields).expect(200)).body.lastVisit.id);
  }

  async finished(runId: number) {
    // Asking more often would take the processor from the visit.
    return eventually(async () => {
      this.run = await this.client.read(`${this.path}/visits/${runId}`);
      return this.run.finishedAt && this.run;
    }, 100);
  }
}
