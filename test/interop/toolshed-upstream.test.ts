// Runs the Tool Shed's own HTTP tests, as its package ships them, against our shed.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { DOMParser } from '@xmldom/xmldom';
import { tempFolder } from '../support/folders.js';
import { useShed } from '../support/shed.js';
import { galaxy, ROOT } from './support/python.js';

const MODULES = ['categories', 'configuration', 'cors', 'galaxy_install_apis', 'repositories', 'tools', 'users'];

const shed = useShed({ SHED_RATE_LIMIT: 'off' });

test('exactly the tests that docs/reference/toolshed-api.md gives a reason for fail', async () => {
  const report = join(tempFolder(), 'report.xml');
  const modules = MODULES.map((name) => `tool_shed.test.functional.test_shed_${name}`);
  // Their conftest.py needs browser and scheduling plug-ins that these tests do not use.
  const options = ['--noconftest', '-p', 'tool_shed.test.conftest', '-p', 'no:cacheprovider', '--tb=short'];
  const { output } = await galaxy.attempt('pytest', [...options, '--junit-xml', report, '--pyargs', ...modules], {
    env: {
      TOOL_SHED_TEST_EXTERNAL: '1',
      TOOL_SHED_TEST_HOST: 'localhost',
      TOOL_SHED_TEST_PORT: new URL(shed.url).port,
      TOOL_SHED_CONFIG_BOOTSTRAP_ADMIN_API_KEY: shed.adminToken,
    },
  });
  expect(output).toMatch(/\d+ passed/);
  const cases = [
    ...new DOMParser().parseFromString(readFileSync(report, 'utf8'), 'text/xml').getElementsByTagName('testcase'),
  ];
  const failed = cases.filter((each) =>
    ['failure', 'error', 'skipped'].some((tag) => each.getElementsByTagName(tag).length > 0),
  );

  const docs = readFileSync(join(ROOT, 'docs/reference/toolshed-api.md'), 'utf8');
  const explained = Array.from(docs.matchAll(/^\|.*/gm), ([row]) => row.match(/(?<=`)test_\w+(?=`)/g) ?? []).flat();
  expect(failed.map((each) => each.getAttribute('name')).sort()).toEqual(explained.sort());
  expect(docs).toContain(`${cases.length - failed.length} of its ${cases.length} tests pass`);
}, 900_000);
