// What the shed writes for the corpus, checked against the published schemas.
import { readdirSync, readFileSync } from 'node:fs';
import { beforeAll, expect, test } from '@jest/globals';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { PackageURL } from 'packageurl-js';
import { parse } from 'yaml';
import { parseYaml } from '../../src/formats/documents.js';
import { Cli } from '../cli/cli.js';
import type { Client } from '../support/client.js';
import { standardFile, unpackCorpus } from '../support/corpus.js';
import { tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const LONG = 600_000;

const shed = useShed({ SHED_RATE_LIMIT: 'off' });
const schema = (path: string) => JSON.parse(readFileSync(standardFile(path), 'utf8'));
const ajv = addFormats(new Ajv({ strict: false, allErrors: true }));
// A plain URI is also an IRI, so this is the stricter check.
ajv.addFormat('iri-reference', addFormats.get('uri-reference')).addFormat('idn-email', addFormats.get('email'));
for (const name of ['spdx', 'jsf-0.82', 'cryptography-defs']) ajv.addSchema(schema(`cyclonedx/${name}.schema.json`));
const [sbomSchema, cffSchema] = ['cyclonedx/bom-1.7.schema.json', 'cff/schema-1.2.0.json'].map((path) =>
  ajv.compile(schema(path)),
);
let publisher: Client;
let revisions: { owner: string; name: string; path: string }[];

const text = async (path: string) => String(await publisher.bytes(path));
const faultsOf = (check, document) => (check(document) ? [] : check.errors);
const samples = (folder: string) => readdirSync(standardFile(`cff/${folder}`));

beforeAll(async () => {
  publisher = await shed.user('publisher');
  await new Cli(publisher).run(['publish', '--recursive', unpackCorpus()]);
  const { items } = await publisher.read('/installables?limit=1000');
  revisions = items.map(({ owner, name }) => ({
    owner,
    name,
    path: `/installables/${owner}/${name}/revisions/latest`,
  }));
  expect(revisions.length).toBeGreaterThan(200);
}, LONG);

test('the schemas refuse what is wrong', () => {
  expect(faultsOf(sbomSchema, { bomFormat: 'CycloneDX', specVersion: '1.7', components: [{}] })).not.toEqual([]);
  for (const name of samples('fail')) {
    expect(faultsOf(cffSchema, parse(readFileSync(standardFile(`cff/fail/${name}`), 'utf8')))).not.toEqual([]);
  }
});

test(
  'every SBOM is valid CycloneDX, also in OCI, and its graph names only its own components',
  async () => {
    const oci = async (path: string) => (await fetch(`${shed.url}/v2/${path}`)).json();
    const flat = (component) => [component, ...(component.components ?? []).flatMap(flat)];
    for (const { owner, name, path } of revisions) {
      const { layers } = await oci(`${owner}/${name}/manifests/latest`);
      for (const sbom of [
        JSON.parse(await text(`${path}/sbom`)),
        await oci(`${owner}/${name}/blobs/${layers[2].digest}`),
      ]) {
        expect([path, faultsOf(sbomSchema, sbom)]).toEqual([path, []]);
        const components = [sbom.metadata.component, ...sbom.components].flatMap(flat);
        const refs = new Set(components.map((component) => component['bom-ref']));
        expect(refs.size).toBe(components.length);
        expect(
          sbom.dependencies.flatMap(({ ref, dependsOn }) => [ref, ...dependsOn]).filter((ref) => !refs.has(ref)),
        ).toEqual([]);
        for (const { purl } of components) if (purl) expect(PackageURL.fromString(purl).toString()).toBe(purl);
      }
    }
  },
  LONG,
);

test(
  'every citation is valid CFF',
  async () => {
    for (const { path } of revisions) {
      const cff = parse(await text(`${path}/citation?format=cff`), { version: '1.1' });
      expect([path, faultsOf(cffSchema, cff)]).toEqual([path, []]);
    }
  },
  LONG,
);

test('the whole corpus is split into environments that hold each tool once, and one version of each package', async () => {
  const selection = revisions.map(({ owner, name }) => ({ owner, name }));
  const { body } = await publisher.post('/environments', { revisions: selection }).expect(200);
  expect(body.conflicts.length).toBeGreaterThan(0);
  for (const { packages } of body.environments)
    expect(new Set(packages.map(({ name }) => name)).size).toBe(packages.length);
  const tools = body.environments.flatMap(({ tools }) => tools.map((each) => JSON.stringify(each)));
  expect([tools.length > 100, new Set(tools).size]).toEqual([true, tools.length]);
});

async function publishSample(folder: string, file: string) {
  const content = readFileSync(standardFile(`cff/${folder}/${file}`));
  const name = file.replace('.cff', '');
  const path = await publisher.create(name);
  const { warnings } = await publisher.publish(path, tool(name, '1', { 'CITATION.cff': content }));
  const written = parse(await text(`${path}/revisions/1/citation?format=cff`));
  expect(faultsOf(cffSchema, written)).toEqual([]);
  return { given: parseYaml({ path: file, text: String(content) }), written, warnings };
}

test.each(samples('pass'))('the valid sample %s is read', async (file) => {
  const { given, written, warnings } = await publishSample('pass', file);
  expect(warnings).toEqual([]);
  expect(written.title).toBe(given.title);
  expect(written.authors).toHaveLength(given.authors.length);
  expect(written.references?.map(({ title }) => title)).toEqual(given.references?.map(({ title }) => title));
});

test.each([
  ['additional-key.cff', '"extra"'],
  ['bso-toolbox-invalid-date.cff', '"date-released"'],
  ['ls1-mardyn-invalid-author-array.cff', '"authors"'],
])('the faulty sample %s is published, with a warning that names %s', async (file, field) => {
  const { given, written, warnings } = await publishSample('fail', file);
  expect(warnings).toContainEqual({
    code: 'invalid-citation',
    path: 'CITATION.cff',
    message: expect.stringContaining(field),
  });
  expect(written.title).toBe(given.title);
});
