import { beforeAll, expect, test } from '@jest/globals';
import { tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const shed = useShed({ SHED_CACHE_MIB: '0' });
const members = Array.from({ length: 12 }, (_, n) => ({
  owner: 'admin',
  name: `member${n}`,
  version: n % 2 ? '1' : undefined,
}));

beforeAll(async () => {
  for (const { name } of members) await shed.admin.publish(await shed.admin.create(name), tool(name, '1'));
});

async function costOfSuite(size: number) {
  const [name, { admin, anonymous }] = [`suite_of_${size}`, shed];
  // On a busy machine a slow step makes a write start again, so the cost is that of the cheapest of three.
  let [path, publish] = ['', Infinity];
  for (const each of [`${name}_a`, `${name}_b`, name]) {
    path = await admin.create(each);
    const request = admin.post(`${path}/suite-revisions`, { members: members.slice(0, size) });
    publish = Math.min(publish, await shed.queriesOf(() => request.expect(201)));
  }
  const { changeset } = await anonymous.read(`${path}/revisions/1`);
  const forGalaxy = `/api/repositories/get_repository_revision_install_info?name=${name}&owner=admin&changeset_revision=${changeset}`;
  return {
    publish,
    show: await shed.queriesOf(() => anonymous.read(`${path}/revisions/1`)),
    plan: await shed.queriesOf(() => anonymous.read(`${path}/revisions/1/install-plan`)),
    installInfo: await shed.queriesOf(() => anonymous.request('get', forGalaxy).expect(200)),
    search: await shed.queriesOf(() => anonymous.read(`/installables?q=member&limit=${size}`)),
  };
}

test('the number of queries does not grow with the size of a suite or a page', async () => {
  const small = await costOfSuite(2);
  expect(await costOfSuite(12)).toEqual(small);
  expect(small).toMatchInlineSnapshot(`
   {
     "installInfo": 3,
     "plan": 8,
     "publish": 66,
     "search": 2,
     "show": 2,
   }
  `);
});
