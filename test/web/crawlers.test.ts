import { join } from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { DOMParser } from '@xmldom/xmldom';
import { PACKAGE_ROOT } from '../../src/platform/package.js';
import { Cli } from '../cli/cli.js';
import type { Client } from '../support/client.js';
import { tool, toolXml } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const SITE = 'https://example.org/our/shed';
const MARKUP = `</title></script><!--<script>"'&amp; $& $1`;
const shed = useShed({ SHED_URL: SITE, SHED_REQUIRE_REVIEW: 'true', SHED_RATE_LIMIT: 'off' });
let changeset: string;

async function headAt(path: string, client: Client = shed.anonymous) {
  const { text } = await client.request('get', path).expect(200);
  const page = new DOMParser({ onError: () => undefined }).parseFromString(text, 'text/html');
  const find = (tag: string, key: string, value: string) =>
    [...page.getElementsByTagName(tag)].find((element) => element.getAttribute(key) === value);
  const data = find('script', 'type', 'application/ld+json')?.textContent;
  return {
    title: page.getElementsByTagName('title')[0]!.textContent,
    description: find('meta', 'name', 'description')?.getAttribute('content'),
    canonical: find('link', 'rel', 'canonical')?.getAttribute('href'),
    robots: find('meta', 'name', 'robots')?.getAttribute('content'),
    data: data ? JSON.parse(data) : undefined,
  };
}

async function locations(path: string) {
  const { text, type } = await shed.anonymous.request('get', path).buffer().expect(200);
  expect(type).toBe('application/xml');
  const found = new DOMParser().parseFromString(text, 'text/xml').getElementsByTagName('loc');
  return [...found].map(({ textContent }) => textContent!.replace(SITE, ''));
}

const UNLISTED = { title: 'Galaxy Shed', description: 'Find, publish and install Galaxy tools', robots: 'noindex' };

beforeAll(async () => {
  const { admin } = shed;
  await admin.post('/groups', { name: 'lab', description: 'Sorting\nsince spring' }).expect(201);
  const authors = [{ name: MARKUP, orcid: '0000-0002-1825-0097' }];
  const record = { synopsis: MARKUP, tags: ['R & D'], authors, sourceUrl: 'https://example.org/sorter' };
  const sorter = await admin.create('lab/sorter', { ...record, license: 'MIT' });
  const edam = '<edam_topics><edam_topic>topic_0080</edam_topic></edam_topics><command>';
  ({ changeset } = await admin.publish(sorter, {
    'sort.xml': toolXml('sort', '1.0+galaxy0', { name: 'Sort' }).replace('<command>', edam),
  }));
  await admin.patch(sorter, { license: 'AGPL-3.0-only' }).expect(200);
  for (const version of ['2', '3']) await admin.publish(sorter, tool('sort', version));
  await admin.put(`${sorter}/revisions/3/quarantine`, { reason: 'Mines coins' }).expect(200);
  await admin.publish(sorter, tool('sort', '4'), { version: 'draft', public: false });
  await admin.publish(await admin.create('lab/flow', { type: 'workflow' }), {
    'flow.ga': JSON.stringify({ a_galaxy_workflow: 'true', name: 'Flow', release: '0.1', steps: {} }),
  });
  await admin.create('lab/empty');
  const ada = await shed.user('ada');
  await ada.publish(await ada.create('waiting', { tags: ['Unseen'] }), tool('wait', '1'));
  await admin.post('/lists', { title: MARKUP, published: true }).expect(201);
  await admin.post('/lists', { title: 'Mine alone' }).expect(201);
  await new Cli(admin).ok(['guides', 'load', join(PACKAGE_ROOT, 'examples/guides')]);
});

describe("a page's head", () => {
  test("has a revision's own facts, and users' text as text", async () => {
    const url = `${SITE}/view/lab/sorter/1.0%2Bgalaxy0`;
    expect(await headAt('/view/lab/sorter/1.0+galaxy0')).toEqual({
      title: 'lab/sorter · 1.0+galaxy0 · Galaxy Shed',
      description: MARKUP,
      canonical: url,
      data: {
        '@context': 'https://schema.org',
        '@type': 'SoftwareApplication',
        '@id': url,
        'http://purl.org/dc/terms/conformsTo': {
          '@type': 'CreativeWork',
          '@id': 'https://bioschemas.org/profiles/ComputationalTool/1.0-RELEASE',
        },
        url,
        name: 'Sort',
        description: MARKUP,
        keywords: 'R & D',
        author: [{ '@type': 'Person', name: MARKUP, url: 'https://orcid.org/0000-0002-1825-0097' }],
        license: ['https://spdx.org/licenses/MIT'],
        codeRepository: 'https://example.org/sorter',
        datePublished: expect.stringMatching(/^20/),
        softwareVersion: '1.0+galaxy0',
        downloadUrl: `${SITE}/api/v1/installables/lab/sorter/revisions/1.0%2Bgalaxy0/archive`,
        applicationCategory: 'Plug-in',
        applicationSubCategory: [
          { '@type': 'DefinedTerm', '@id': 'http://edamontology.org/topic_0080', termCode: 'topic_0080' },
        ],
      },
    });
    const { text } = await shed.anonymous.request('get', '/view/lab/sorter');
    expect([text.match(/<\/script/g)!.length, text.match(/<\/title/g)!.length, text.includes('<!--')]).toEqual([
      2,
      1,
      false,
    ]);
  });

  test.each([
    ['/?q=sort', '', '/'],
    ['/view/LAB/Sorter/latest/files/sort.xml', 'lab/sorter · 2', '/view/lab/sorter'],
    ['/view/lab/sorter/CHANGESET/tools', 'lab/sorter · 1.0+galaxy0', '/view/lab/sorter/1.0%2Bgalaxy0'],
    ['/view/lab/empty', 'lab/empty', '/view/lab/empty'],
    ['/view/lab', 'lab', '/owners/lab'],
    ['/owners/Lab/members', 'lab', '/owners/lab'],
    ['/tags/', 'Tags', '/tags'],
    ['/tags/show?name=r+%26+d', 'R & D', '/tags/show?name=R%20%26%20D'],
    ['/lists/1', MARKUP, '/lists/1'],
    ['/guides/Writing', expect.any(String), '/guides/writing'],
  ])('of %s names it', async (path, title, canonical) => {
    expect(await headAt(path.replace('CHANGESET', changeset))).toMatchObject({
      title: typeof title === 'string' ? [title, 'Galaxy Shed'].filter(Boolean).join(' · ') : title,
      canonical: SITE + canonical,
      robots: undefined,
    });
  });

  test('describes a workflow as one, and a group in its own words', async () => {
    expect((await headAt('/view/lab/flow')).data).toMatchObject({
      '@type': ['SoftwareSourceCode', 'https://bioschemas.org/ComputationalWorkflow'],
      version: '0.1',
    });
    expect((await headAt('/owners/lab')).description).toBe('Sorting since spring');
  });

  test.each([
    ...['/view/lab/sorter/draft', '/view/ada/waiting', '/lists/2', '/tags/show?name=Unseen'],
    ...['/view/lab/sorter/9', '/view/lab/nothing', '/owners/nobody', '/lists/mine', '/guides/nothing', '/admin'],
    ...['/view/%zz', '/view/lab/%00', '/tags/show?name=%00'],
  ])('of %s says nothing, even to one who may see it', async (path) => {
    expect(await headAt(path, shed.admin)).toEqual(UNLISTED);
  });

  test('follows a corrected synopsis for the latest revision', async () => {
    await shed.admin.patch('/installables/lab/flow', { synopsis: 'Corrected' }).expect(200);
    expect(await headAt('/view/lab/flow')).toMatchObject({
      description: 'Corrected',
      data: { description: 'Corrected' },
    });
  });

  test('does not advertise a quarantined revision', async () => {
    expect(await headAt('/view/lab/sorter/3')).toEqual({
      title: 'lab/sorter · 3 · Galaxy Shed',
      description: 'This revision is quarantined.',
      robots: 'noindex',
    });
  });
});

describe('the sitemap', () => {
  test('is named in robots.txt, which keeps crawlers from counting as downloads', async () => {
    const { text } = await shed.anonymous.request('get', '/robots.txt').expect(200);
    expect(text).toContain(`Sitemap: ${SITE}/sitemap.xml\n`);
    expect(text).toContain('Disallow: /our/shed/api/v1/installables/*/archive$\n');
  });

  test('lists the public pages, each by its canonical address', async () => {
    expect(await locations('/sitemap.xml')).toEqual(['/sitemap.xml?part=1']);
    const paths = await locations('/sitemap.xml?part=1');
    expect(paths.filter((path) => !path.startsWith('/guides/'))).toEqual([
      ...['/', '/groups', '/lists', '/tags', '/guides', '/view/lab/flow', '/view/lab/sorter'],
      ...['/lists/1', '/owners/lab', '/tags/show?name=R%20%26%20D'],
    ]);
    expect(paths).toContain('/guides/writing');
    for (const path of paths) expect((await headAt(path)).canonical).toBe(SITE + path);
  });

  test('comes in parts that leave nothing out', async () => {
    const before = (await locations('/sitemap.xml?part=1')).length;
    await shed.sql(
      `INSERT INTO lists (owner, title, description, published, items)
       SELECT 'lab', 'More', '', true, '[]' FROM generate_series(1, 5000)`,
    );
    await shed.admin.create('lab/later');
    const parts = await Promise.all((await locations('/sitemap.xml')).map(locations));
    expect([parts.map(({ length }) => length), new Set(parts.flat()).size]).toEqual([[5000, before], before + 5000]);
    await shed.anonymous.request('get', '/sitemap.xml?part=3').expect(404);
  });
});
