import { buffer } from 'node:stream/consumers';
import supertest from 'supertest';
import { type Files, tarball } from './packages.js';

type Method = 'get' | 'head' | 'post' | 'put' | 'patch' | 'delete';

/** One person's view of the shed over HTTP. Paths are below /api/v1, except for `request`. */
export class Client {
  constructor(
    readonly url: string,
    readonly token: string | undefined,
    readonly name: string,
  ) {}

  request(method: Method, path: string) {
    const request = supertest(this.url)[method](path);
    // Makes a failed `.expect(status)` show what the shed said.
    const expectStatus = request.expect.bind(request);
    request.expect = ((status: number) =>
      expectStatus((reply) => {
        if (reply.status !== status)
          throw new Error(`${method} ${path}: ${reply.status}, not ${status}: ${reply.text}`);
      })) as never;
    return this.token ? request.auth(this.token, { type: 'bearer' }) : request;
  }

  get = (path: string) => this.request('get', `/api/v1${path}`);
  delete = (path: string) => this.request('delete', `/api/v1${path}`);
  post = (path: string, body?: object) => this.request('post', `/api/v1${path}`).send(body);
  put = (path: string, body?: object) => this.request('put', `/api/v1${path}`).send(body);
  patch = (path: string, body?: object) => this.request('patch', `/api/v1${path}`).send(body);

  /** The JSON of a GET that must succeed. */
  async read(path: string) {
    return (await this.get(path).expect(200)).body;
  }

  async bytes(path: string): Promise<Buffer> {
    const request = this.get(path).buffer(true);
    return (
      await request
        .parse((reply, done) => void buffer(reply as never).then((body) => done(null, body), done as never))
        .expect(200)
    ).body;
  }

  /** Creates `owner/name`, or `name` under this user. Returns its path. */
  async create(fullName: string, fields: object = {}) {
    const [owner, name] = fullName.includes('/') ? fullName.split('/') : [this.name, fullName];
    const type = name!.startsWith('suite') ? 'suite' : 'tool';
    await this.post('/installables', { owner, name, type, synopsis: `About ${name}`, ...fields }).expect(201);
    return `/installables/${owner}/${name}`;
  }

  upload(path: string, content: Files | Buffer, fields: Record<string, string | boolean | Buffer> = {}) {
    const request = this.post(`${path}/revisions`);
    for (const [name, value] of Object.entries(fields)) {
      void (Buffer.isBuffer(value) ? request.attach(name, value, name) : request.field(name, value));
    }
    return request.attach('archive', Buffer.isBuffer(content) ? content : tarball(content), 'upload');
  }

  /** An upload that must give a new revision. Returns it. */
  async publish(...upload: Parameters<Client['upload']>) {
    return (await this.upload(...upload).expect(201)).body;
  }

  /** A client that uses a new API token of this user. */
  async withToken(fields: object = {}) {
    const { body } = await this.post('/tokens', { name: 'test', ...fields }).expect(201);
    return new Client(this.url, body.token, this.name);
  }
}

/** The status and the code of a refusal, such as `409 version-exists`. */
export async function refusal(request: PromiseLike<supertest.Response>) {
  const { status, body } = await request;
  return `${status} ${body.code}`;
}

export function codes(revision: { warnings: { code: string }[] }) {
  return revision.warnings.map((warning) => warning.code);
}
