// What Galaxy, hg and their like get from a shed with SHED_REQUIRE_LOGIN. The real ones are in test/interop.
import { beforeAll, describe, expect, test } from '@jest/globals';
import { encode } from '../../src/protocols/toolshed/encoding.js';
import { importBuilt } from '../support/built.js';
import { type Client, refusal } from '../support/client.js';
import { dependencies, tool } from '../support/packages.js';
import { PASSWORD, useShed } from '../support/shed.js';
import { changesetOf, decoded, INSTALL_INFO } from './toolshed.js';

const { SignerService } = await importBuilt('registry/auth/signer.service');

const CHALLENGE = 'Basic realm="Galaxy Shed"';
const HG = '/repos/ada/left?cmd=capabilities';
const REQUIRED = '/repository/get_required_repo_info_dict';
const READS = [
  '/api/repositories',
  '/api/repositories/get_ordered_installable_revisions?owner=ada&name=left',
  '/repository/get_repository_type?owner=ada&name=left',
  '/repos/ada/left/archive/tip.tar.gz',
  HG,
  '/repos/ada/left?cmd=getbundle',
  '/ga4gh/trs/v2/tools/ada~left',
  '/api/ga4gh/trs/v2/tools',
  '/v2/ada/left/manifests/1.0',
];

const shed = useShed({ SHED_REQUIRE_LOGIN: 'true' });
let ada: Client;
let token: string;
const published = {} as Record<'left' | 'right' | 'unrelated' | 'suite_both', Parameters<typeof changesetOf>[0]>;

beforeAll(async () => {
  ada = await shed.user('ada');
  token = (await ada.withToken({ scopes: ['read'] })).token!;
  const contents = {
    left: tool('left', '1.0'),
    right: tool('right', '1.0', dependencies('ada/left')),
    unrelated: tool('unrelated', '1.0'),
    suite_both: dependencies('ada/right'),
  };
  for (const [name, files] of Object.entries(contents))
    published[name] = await ada.publish(await ada.create(name), files);
});

const anonymously = (path: string, method: 'get' | 'head' | 'post' | 'put' = 'get') =>
  shed.anonymous.request(method, path);
const withPassword = (password: string, ...request: Parameters<typeof anonymously>) =>
  anonymously(...request).auth('galaxy', password);

describe.each(READS)('%s', (path) => {
  test('asks for a password, takes a token, and lets no shared cache keep the reply', async () => {
    for (let round = 0; round < 3; round++) {
      const { headers } = await withPassword(token, path).expect(200);
      expect(headers['cache-control']).toBe('private, no-cache');
      const refused = await anonymously(path).expect(401);
      expect(refused.headers).toMatchObject({ 'www-authenticate': CHALLENGE, 'cache-control': 'no-store' });
    }
    await withPassword(token, path, 'head').expect(200);
  });

  test("takes no account's password", async () => {
    await anonymously(path).auth('ada', PASSWORD).expect(401);
  });

  test('does not make a browser prompt', async () => {
    for (const browser of [{ 'Sec-Fetch-Site': 'cross-site' }, { 'User-Agent': 'Mozilla/5.0 (X11; Linux x86_64)' }]) {
      const { headers } = await anonymously(path).set(browser).expect(401);
      expect(headers['www-authenticate'] ?? '').not.toContain('Basic');
    }
  });
});

test('the user name means nothing, and the token is taken only from the password', async () => {
  const statusOf = async (header: string) => (await anonymously(HG).set('Authorization', header)).status;
  for (const pair of [`:${token}`, `nobody@example.org:${token}`, `Zoë:${token}`, `galaxy:${token}\n`])
    expect(await statusOf(`basic ${btoa(pair)}`)).toBe(200);
  for (const encoded of [btoa(token), btoa(`${token}:`), btoa('a:\0'), '???', ''])
    expect(await statusOf(`Basic ${encoded}`)).toBe(401);
});

test('a token that is limited to one installable reads all that is not private, as it does as a Bearer', async () => {
  const narrow = await ada.withToken({ scopes: ['read'], installables: ['ada/right'] });
  await withPassword(narrow.token!, HG).expect(200);
  await narrow.request('get', HG).expect(200);
});

test("a password cannot write or use the shed's own API, whatever the token's scopes", async () => {
  const { id } = await ada.read('/installables/ada/left');
  for (const request of [
    ['/api/repositories', 'post'],
    [`/api/repositories/${id}`, 'put'],
    [`/api/repositories/${id}/changeset_revision`, 'post'],
    ['/api/users', 'post'],
    ['/api/v1/tokens', 'post'],
    ['/api/v1/installables', 'get'],
  ] as Parameters<typeof anonymously>[]) {
    const { headers } = await withPassword(shed.adminToken, ...request).expect(401);
    expect(headers['www-authenticate']).toBe('Bearer');
  }
});

test("an API key wins over a password, which a .netrc adds to all of Planemo's requests", async () => {
  await withPassword('stale', '/api/repositories').set('X-API-Key', token).expect(200);
  await withPassword('stale', '/api/repositories').query({ key: token }).expect(200);
});

test("`baseauth` takes an account's password, and no token", async () => {
  const signIn = (password: string) => anonymously('/api/authenticate/baseauth').auth('ada', password);
  await signIn(PASSWORD).expect(200);
  const { body, headers } = await signIn(token).expect(401);
  expect([body.code, headers['www-authenticate']]).toEqual(['wrong-password', 'Bearer']);
});

test('the reason phrase, which is all that Galaxy and hg show, says why a token has ended', async () => {
  const [expired, revoked] = [await ada.withToken({ name: 'old' }), await ada.withToken()];
  await shed.sql("UPDATE api_tokens SET expires_at = '2020-01-02Z' WHERE name = 'old'");
  await revoked.delete('/tokens/current').expect(204);
  const statusLine = async (password: string, path: string, agent: string) => {
    const headers = { Authorization: `Basic ${btoa(`galaxy:${password}`)}`, 'User-Agent': agent };
    const { status, statusText } = await fetch(shed.url + path, { headers });
    return `${status} ${statusText}`;
  };
  expect(await statusLine(expired.token!, '/api/repositories', 'galaxy/26.1')).toBe(
    '401 The token expired at 2020-01-02T00:00:00.000Z. This shed takes an API token as the password.',
  );
  expect(await statusLine(revoked.token!, HG, 'mercurial/proto-1.0')).toMatch(
    /^403 authorization failed: The token was revoked\./,
  );
});

describe("Galaxy's request for the members, which has no credential", () => {
  const tupleOf = ({ name, owner, changeset }: typeof published.left) => [shed.url, name, owner, changeset];
  const post = (tuples: string[][]) =>
    anonymously(REQUIRED, 'post')
      .type('form')
      .send({ encoded_str: encode(tuples.map((tuple) => tuple.join('__esep__')).join('__esepii__')) });
  const namesIn = ({ body }) => body.repo_info_dicts.flatMap((each) => Object.keys(decoded(each)));

  /** Returns the list that Galaxy makes of the suite's install info. */
  async function listOfSuite(): Promise<string[][]> {
    const { body } = await withPassword(token, INSTALL_INFO).query(changesetOf(published.suite_both)).expect(200);
    return Object.entries<string[][]>(body[2].suite_both[5])
      .filter(([key]) => !['root_key', 'description'].includes(key))
      .flatMap(([key, pins]) => [key.split('__ESEP__'), ...pins]);
  }

  test('gets with the ticket of its install info what a token gets, and no further ticket', async () => {
    await anonymously(REQUIRED).expect(200);
    const list = await listOfSuite();
    const reply = await post(list).expect(200);
    expect(namesIn(reply)).toEqual(['suite_both', 'right', 'left']);
    expect(reply.headers['cache-control']).toBe('private, no-cache');
    expect(JSON.stringify(reply.body.repo_info_dicts.map(decoded))).not.toContain('ticket');
    const withoutTicket = list.map((tuple) => tuple.slice(0, 4));
    expect((await post(withoutTicket).auth('galaxy', token).expect(200)).body).toEqual(reply.body);
  });

  test('learns nothing of another installable with that ticket, which is no credential elsewhere', async () => {
    const ticket = (await listOfSuite())[0]![5]!;
    for (const other of [published.unrelated, { ...published.unrelated, name: 'absent' }]) {
      const reply = await post([[...tupleOf(other), 'False', ticket], tupleOf(other)]).expect(200);
      expect(namesIn(reply)).toEqual(['suite_both', 'right', 'left']);
    }
    for (const secret of [ticket, ticket.replace('ticket:', '')]) await withPassword(secret, HG).expect(401);
  });

  test('is refused without a ticket, and with one that is forged or has expired', async () => {
    const [root, ...rest] = (await listOfSuite()) as [string[], ...string[][]];
    const withLast = (field: string) => refusal(post([root.with(5, field), ...rest]));
    expect(await withLast('False')).toBe('401 login-required');

    const [header, payload, signature] = root[5]!.split('.') as [string, string, string];
    const claims = JSON.parse(Buffer.from(payload, 'base64url').toString());
    expect(claims.exp - claims.iat).toBeLessThanOrEqual(300);
    const altered = Buffer.from(JSON.stringify({ ...claims, revisionId: claims.revisionId - 1 })).toString('base64url');
    const expired = await shed.running.app.get(SignerService).sign('install-ticket', claims, '1 second ago');
    for (const ticket of [`${header}.${altered}.${signature}`, `ticket:${expired}`, `ticket:${ada.token}`])
      expect(await withLast(ticket)).toBe('401 invalid-credential');
  });

  test('gets an empty answer for a lone repository, whether or not it exists', async () => {
    for (const lone of [published.left, { ...published.left, name: 'absent' }])
      expect((await post([tupleOf(lone)]).expect(200)).body).toEqual({});
  });
});

test("an open shed gives no ticket, and ignores a password, which may be its proxy's", async () => {
  await shed.restart();
  for (const path of READS.filter((each) => !each.startsWith('/v2'))) await withPassword('other', path).expect(200);
  const { text } = await anonymously(INSTALL_INFO).query(changesetOf(published.suite_both)).expect(200);
  expect(text).not.toContain('ticket');
});
