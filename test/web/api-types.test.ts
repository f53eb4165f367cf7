import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import openapiTS, { astToString } from 'openapi-typescript';
import { useShed } from '../support/shed.js';

const FILE = new URL('../../web/src/api/generated.d.ts', import.meta.url);
const HEADER = '// Generated from the OpenAPI document by `npm run web:types`. Do not edit.\n';
const PREFIX = '/api/v1';

const shed = useShed();

test("the site's API types are those of the OpenAPI document; `npm run web:types` renews them", async () => {
  const document = await shed.anonymous.read('/openapi.json');
  const paths = Object.entries(document.paths)
    .filter(([path]) => path.startsWith(`${PREFIX}/`))
    .map(([path, methods]) => [path.slice(PREFIX.length), methods]);
  const options = { defaultNonNullable: false, alphabetize: true };
  const types = HEADER + astToString(await openapiTS({ ...document, paths: Object.fromEntries(paths) }, options));

  if (process.env.WRITE_API_TYPES) writeFileSync(FILE, types);
  expect(readFileSync(FILE, 'utf8')).toBe(types);
});
