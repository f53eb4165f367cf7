// Schemathesis makes up requests from the OpenAPI document, valid and not, and checks each reply against it.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { tempFolder } from '../support/folders.js';
import { useGpg } from '../support/gpg.js';
import { dependencies, tarball, tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { PythonEnvironment } from './support/python.js';

// For each operation.
const EXAMPLES = process.env.FUZZ_RUNS ?? '8';
const SEED = process.env.FUZZ_SEED ?? '1';
const CHECKS = 'not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance';

const schemathesis = new PythonEnvironment('schemathesis');
// Without jobs, so that no URL which the fuzzer makes up is ever fetched.
const shed = useShed({ SHED_RATE_LIMIT: 'off', SHED_RUN_JOBS: 'false' });
const gpg = useGpg();
const cwd = tempFolder();

beforeAll(async () => {
  const [ada, key] = [await shed.user('ada'), gpg.generate()];
  await ada.post('/groups', { name: 'lab' }).expect(201);
  await ada.post('/groups/lab/keys', { armoredKey: gpg.export(key) }).expect(201);
  const [sorter, suite] = [await ada.create('lab/sorter', { tags: ['Statistics'] }), await ada.create('lab/suite_all')];
  const archive = tarball(tool('sort', '1.0', { 'logo.png': 'An image' }));
  const { changeset } = await ada.publish(sorter, archive, { signature: gpg.sign(key, archive) });
  await ada.publish(suite, dependencies('lab/sorter'), { version: '1.0' });
  await ada.publish(sorter, tool('sort', '2.0'));
  await ada.publish(sorter, tool('sort', '3.0'), { version: '3.0', public: false });

  await shed.admin
    .post('/lists', { title: 'All', items: [{ owner: 'lab', name: 'sorter' }], published: true })
    .expect(201);
  for (const kind of ['sources', 'webhooks']) await ada.post(`/${kind}`, { url: `${shed.url}/unused` }).expect(201);

  // Mostly names that exist, or nearly every request would end in a 404.
  const real = {
    owner: ['lab'],
    group: ['lab'],
    user: ['ada'],
    grantee: ['ada'],
    name: ['sorter', 'suite_all'],
    version: ['1.0', '2.0', '3.0', 'latest'],
    from: ['1.0'],
    to: ['2.0', '3.0'],
    path: ['sort.xml', 'logo.png'],
    file: ['tip.tar.gz'],
    tag: ['Statistics'],
    fingerprint: [key],
    changeset_revision: [changeset],
    vocabulary: ['audiences'],
    ...Object.fromEntries(['edit', 'list', 'source', 'run', 'webhook', 'delivery'].map((id) => [id, ['1', '2']])),
    ...Object.fromEntries(['installableId', 'revisionId', 'categoryId', 'repository_id'].map((id) => [id, ['1', '2']])),
  };
  const lines = Object.entries(real).flatMap(([name, values]) => [
    `dictionaries.${name}.values = ${JSON.stringify(values)}`,
    ...['path', 'query'].map(
      (place) => `parameters."${place}.${name}" = { dictionary = "${name}", probability = 0.9 }`,
    ),
  ]);
  lines.push('parameters."body.owner" = { dictionary = "owner", probability = 0.9 }');
  writeFileSync(join(cwd, 'schemathesis.toml'), lines.join('\n'));
});

test.each([
  ['anonymous', () => []],
  // This credential outlasts whatever is done to its account.
  ['as a site admin', () => ['--header', `Authorization: Bearer ${shed.adminToken}`]],
])(
  'no reply is a server error or outside the document: %s',
  async (_, credential) => {
    const { address } = shed.running;
    const { status, output } = await schemathesis.attempt(
      'schemathesis',
      [
        ...['run', `${address}/api/v1/openapi.json`, '--url', address, ...credential()],
        ...['--checks', CHECKS, '--phases', 'fuzzing', '--seed', SEED, '--max-examples', EXAMPLES],
        ...['--suppress-health-check', 'all', '--max-redirects', '0', '--no-shrink', '--no-color'],
      ],
      { cwd },
    );
    if (status !== 0) throw new Error(output);
    expect(output).toMatch(/Selected: (\d+)\/\1\s+Tested: \1\n/);
    process.stdout.write(output.slice(output.indexOf('Test cases:')));
  },
  Number(EXAMPLES) * 120_000,
);
