// Each part of the shed lists its routes in a *.routes.ts beside this file.
import { readdirSync } from 'node:fs';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { RequestMethod } from '@nestjs/common/enums/request-method.enum.js';
import { builtReflect as Reflect, importBuilt } from '../../support/built.js';
import { type Client, refusal } from '../../support/client.js';
import { tool } from '../../support/packages.js';
import { useShed } from '../../support/shed.js';
import { type Actor, ACTORS, AUDIENCES, type RouteTable } from './audiences.js';

const { ACCESS_RULE } = await importBuilt('registry/access/access.decorators');

const table: RouteTable = {};
for (const file of readdirSync(new URL('.', import.meta.url)).filter((name) => name.endsWith('.routes.ts'))) {
  Object.assign(table, (await import(`./${file}`)).default);
}

const shed = useShed();
const clients = {} as Record<Actor, Client>;
const parameters = {
  owner: 'lab',
  name: 'sorter',
  group: 'lab',
  user: 'leader',
  version: '1.0',
  from: '1.0',
  to: '1.0',
  path: 'sort.xml',
  installableId: '',
  id: 'lab~sorter',
  type: 'GALAXY',
  reference: '1.0',
};

async function renewTokens() {
  clients.narrowToken = await clients.leader.withToken({ scopes: ['read', 'publish'], installables: ['lab/other'] });
  clients.readToken = await clients.leader.withToken({ scopes: ['read'] });
}

beforeAll(async () => {
  for (const name of ['outsider', 'moderator', 'member', 'maintainer', 'leader'] as const)
    clients[name] = await shed.user(name);
  Object.assign(clients, { anonymous: shed.anonymous, admin: shed.admin });
  await shed.admin.patch('/users/moderator', { moderator: true }).expect(200);
  const { leader } = clients;
  await leader.post('/groups', { name: 'lab' }).expect(201);
  await leader.put('/groups/lab/members/member', { role: 'member' }).expect(200);
  const path = await leader.create('lab/sorter');
  await leader.put(`${path}/grants/maintainer`, { role: 'maintainer' }).expect(200);
  await leader.publish(path, tool('sort', '1.0'));
  await leader.publish(path, tool('sort', '2.0'), { version: 'secret', public: false });
  parameters.installableId = String((await leader.read(path)).id);
  await renewTokens();
});

/** Writes carry a body that no route accepts, so those that pass the guard still change nothing. */
function call(actor: Actor, route: string, values: Record<string, string> = parameters) {
  const [method, pattern] = route.split(' ') as [string, string];
  const path = pattern.replace(/[{}]/g, '').replace(/[:*](\w+)/g, (_, name) => values[name] ?? 'absent');
  const request = clients[actor].request(method.toLowerCase() as 'get', path);
  return method === 'GET' ? request : request.send({ unknownField: true });
}

function declaredRoutes() {
  const modules = [...shed.running.app.container.getModules().values()];
  const controllers = modules.flatMap((module) => [...module.controllers.values()].map(({ metatype }) => metatype!));
  return controllers.flatMap((controller) =>
    Object.getOwnPropertyNames(controller.prototype)
      .map((name) => controller.prototype[name])
      .filter((handler) => handler !== controller && Reflect.hasMetadata('method', handler))
      .flatMap((handler) =>
        [Reflect.getMetadata('path', controller)].flat().flatMap((prefix) =>
          [Reflect.getMetadata('path', handler)].flat().map((suffix) => {
            const path = `/${prefix}/${suffix}`.replace(/\/+/g, '/').replace(/(.)\/$/, '$1');
            return { route: `${RequestMethod[Reflect.getMetadata('method', handler)]} ${path}`, handler };
          }),
        ),
      ),
  );
}

test('every route declares a rule and has a row in a table', () => {
  const routes = declaredRoutes();
  expect(routes.filter(({ handler }) => !Reflect.getMetadata(ACCESS_RULE, handler))).toEqual([]);
  expect(routes.map(({ route }) => route).sort()).toEqual(Object.keys(table).sort());
});

test('a route without a rule is denied, even to a site admin', async () => {
  const { handler } = declaredRoutes().find(({ route }) => route === 'GET /api/v1/tags')!;
  const rule = Reflect.getMetadata(ACCESS_RULE, handler);
  Reflect.deleteMetadata(ACCESS_RULE, handler);
  const answer = await refusal(shed.admin.get('/tags'));
  Reflect.defineMetadata(ACCESS_RULE, rule, handler);
  expect(answer).toBe('403 forbidden');
});

test.each(Object.keys(table).filter((route) => /^GET .*:(version|from|reference)/.test(route)))(
  'without access, a private revision is as absent as any other: %s',
  async (route) => {
    const ask = (actor: Actor, version: string) =>
      call(actor, route, { ...parameters, version, from: version, reference: version });
    for (const actor of ['anonymous', 'outsider', 'narrowToken'] as const) {
      const [hidden, absent] = [await ask(actor, 'secret'), await ask(actor, 'absent')];
      expect([hidden.status, hidden.text.replaceAll('secret', 'absent')]).toEqual([absent.status, absent.text]);
    }
  },
);

describe.each([false, true])('with SHED_REQUIRE_LOGIN=%s', (loginRequired) => {
  beforeAll(() => shed.restart({ SHED_REQUIRE_LOGIN: String(loginRequired) }));

  test.each(Object.entries(table))('%s is for: %s', async (route, audience) => {
    const allowed: readonly Actor[] = AUDIENCES[loginRequired && audience === 'everyone' ? 'signedIn' : audience];
    const outcomes: Record<string, unknown> = {};
    for (const actor of ACTORS) {
      const { status } = await call(actor, route);
      outcomes[actor] = [401, 403].includes(status) || status >= 500 ? status : 'passes';
    }
    if (route.endsWith('/tokens/current')) await renewTokens();

    const expected = (actor: Actor) => (allowed.includes(actor) ? 'passes' : actor === 'anonymous' ? 401 : 403);
    expect(outcomes).toEqual(Object.fromEntries(ACTORS.map((actor) => [actor, expected(actor)])));
  });
});
