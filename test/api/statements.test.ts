import { beforeAll, describe, expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { Cli, writeFiles } from '../cli/cli.js';
import { type Client, refusal } from '../support/client.js';
import { CITATION_CFF, creditedTool } from '../support/credited.js';
import { eventually } from '../support/host.js';
import { tarball, tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
const AGPL = 'AGPL-3.0-only';
const [OLD, NEW] = ['https://old.example.org/code', 'https://new.example.org/code'];
let ada: Client;
let cli: Cli;

beforeAll(async () => {
  ada = await shed.user('ada');
  cli = new Cli(ada);
});

const stating = (statement: object) => ({ statement: JSON.stringify(statement) });
const statementOf = async (path: string, version: string) => (await ada.read(`${path}/revisions/${version}`)).statement;

/** Returns each version's licence with its source, once the SBOM and the citation are seen to agree with it. */
async function licenses(path: string, ...versions: string[]) {
  const found: (string | null)[] = [];
  for (const version of versions) {
    const at = `${path}/revisions/${version}`;
    const { license } = await ada.read(at);
    const { component } = JSON.parse(String(await ada.bytes(`${at}/sbom`))).metadata;
    expect(component.licenses?.[0].license.id).toBe(license?.text);
    expect(parse(String(await ada.bytes(`${at}/citation?format=cff`))).license).toBe(license?.text);
    found.push(license && `${license.text} ${license.source}`);
  }
  return found;
}

test('an edit between two uploads is for the second, in the view and in the exports', async () => {
  const path = await ada.create('edited', { license: 'MIT', sourceUrl: OLD, synopsis: 'Then' });
  await ada.publish(path, creditedTool('first', '1.0'));
  await ada.patch(path, { license: AGPL, sourceUrl: NEW, synopsis: 'Now' }).expect(200);
  await ada.publish(path, creditedTool('second', '2.0'));
  expect(await licenses(path, '1.0', '2.0')).toEqual(['MIT stated', `${AGPL} stated`]);
  expect(await ada.read(`${path}/revisions/1.0`)).toMatchObject({
    statement: { synopsis: 'Then', sourceUrl: OLD, license: 'MIT' },
    details: { title: 'The first' },
  });
  for (const part of ['sbom', 'citation?format=cff']) {
    const text = String(await ada.bytes(`${path}/revisions/1.0/${part}`));
    expect(text).toContain(OLD);
    expect(text).not.toMatch(/new\.example|Now|license-note|# license/);
  }
});

describe('shed publish', () => {
  const publish = (name: string, version: string, yml: string, ...flags: string[]) =>
    cli.ok(['publish', writeFiles({ ...tool(name, version), '.shed.yml': `name: ${name}\n${yml}` }), ...flags]);

  test('gives each revision what its own .shed.yml says, also a backport', async () => {
    await publish('sent', '1.0', `license: MIT\nremote_repository_url: ${OLD}`);
    await publish('sent', '2.0', `license: ${AGPL}\nremote_repository_url: ${NEW}`);
    const shown = await cli.ok('show ada/sent@1.0');
    expect(shown).toMatch(/^Licence: +MIT\. Stated with this revision\.$/m);
    expect(shown).toContain(OLD);
    await publish('sent', '1.1', 'license: Zlib');
    const found = await licenses('/installables/ada/sent', '1.0', '1.1', '2.0');
    expect(found).toEqual(['MIT stated', 'Zlib stated', `${AGPL} stated`]);
    expect(await cli.ok('show ada/sent')).toMatch(/^Licence of latest: +AGPL/m);
  });

  test('corrects a private revision, which keeps that when it is released, and leaves a public one', async () => {
    const path = '/installables/ada/later';
    await publish('later', '1.0', 'license: MIT');
    await publish('later', '2.0', 'license: Zlib', '--private', '--version', '2.0');
    await publish('later', '2.0', `license: ${AGPL}`, '--private', '--version', '2.0');
    expect((await ada.read(path)).license).toBe('MIT');
    await ada.post(`${path}/revisions/2.0/release`, {}).expect(200);
    await publish('later', '2.0', 'license: Zlib');
    expect(await licenses(path, '1.0', '2.0')).toEqual(['MIT stated', `${AGPL} stated`]);
  });
});

test('a private revision that states nothing takes the record as it is at its release', async () => {
  const path = await ada.create('private', { license: 'MIT' });
  await ada.publish(path, tool('a', '1'), { public: false, version: '1' });
  expect(await licenses(path, '1')).toEqual(['MIT installable']);
  await ada.patch(path, { license: 'Zlib' }).expect(200);
  await ada.post(`${path}/revisions/1/release`, {}).expect(200);
  await ada.patch(path, { license: AGPL }).expect(200);
  expect(await licenses(path, '1')).toEqual(['Zlib stated']);
});

test("a licence that is added later is shown as the installable's, and can be corrected", async () => {
  const path = await ada.create('forgot');
  for (const version of ['1', '2']) await ada.publish(path, tool('a', version));
  await ada.patch(path, { license: 'MIT', sourceUrl: OLD }).expect(200);
  await ada.patch(path, { license: AGPL, sourceUrl: NEW }).expect(200);
  await ada.publish(path, tool('a', '3'));
  expect(await licenses(path, '1', '2', '3')).toEqual([`${AGPL} installable`, `${AGPL} installable`, `${AGPL} stated`]);
  expect(await statementOf(path, '2')).toEqual({ synopsis: 'About forgot' });
});

test("a revision of an earlier release has today's licence, and every export says whose that is", async () => {
  const path = await ada.create('early', { license: 'MIT' });
  await ada.publish(path, tool('early', '1'));
  await shed.sql("UPDATE revisions SET statement = '{}' WHERE id = (SELECT max(id) FROM revisions)");
  await ada.patch(path, { license: AGPL }).expect(200);
  expect(await licenses(path, '1')).toEqual([`${AGPL} installable`]);
  for (const command of ['sbom', 'cite --format cff', 'show']) {
    expect(await cli.ok(`${command} ada/early@1`)).toContain("the installable's licence today");
  }
});

test('the files come before the record, and tools before CITATION.cff', async () => {
  const path = await ada.create('filed');
  await ada.publish(path, { ...tool('a', '1'), 'CITATION.cff': CITATION_CFF }, stating({ license: AGPL }));
  await ada.publish(path, { ...creditedTool('a', '2', { license: 'Zlib' }), 'CITATION.cff': CITATION_CFF });
  expect(await licenses(path, '1')).toEqual(['MIT citation']);
  expect((await ada.read(`${path}/revisions/2`)).license).toMatchObject({ text: 'Zlib', source: 'tools' });
  // A citation passes on what its authors wrote for it.
  expect(parse(String(await ada.bytes(`${path}/revisions/2/citation?format=cff`))).license).toBe('MIT');
  expect(await ada.read('/toolinfo.json?q=filed')).toMatchObject([{ name: 'ada__filed', license: 'Zlib' }]);

  const both = { ...creditedTool('a', '3', { license: 'MIT OR Zlib' }), ...creditedTool('b', '3', { license: AGPL }) };
  expect((await ada.publish(path, both)).license.text).toBe(`(MIT OR Zlib) AND ${AGPL}`);
});

describe('a client that sends the record after the archive', () => {
  test('Planemo completes its upload with the links, once, and never with a licence', async () => {
    const path = await ada.create('planned', { license: 'MIT', sourceUrl: OLD });
    const route = `/api/repositories/${(await ada.read(path)).id}`;
    const upload = (version: string) =>
      ada
        .request('post', `${route}/changeset_revision`)
        .attach('file', tarball(tool('a', version)), 'shed_upload.tar.gz')
        .expect(200);
    const link = (url: string) => ada.request('put', route).send({ remote_repository_url: url }).expect(200);
    await upload('1');
    await link(OLD);
    await ada.patch(path, { license: AGPL }).expect(200);
    await upload('2');
    await link(NEW);
    await link('https://third.example.org');
    expect(await statementOf(path, '1')).toMatchObject({ license: 'MIT', sourceUrl: OLD });
    expect(await statementOf(path, '2')).toMatchObject({ license: AGPL, sourceUrl: NEW });
  });

  test("an earlier release's command does too, but not another person, and not later", async () => {
    const path = await ada.create('older', { license: 'MIT' });
    const upload = (version: string) =>
      ada.upload(path, tool('a', version)).set('User-Agent', 'galaxy-shed/0.1.0').expect(201);
    await upload('1');
    await shed.admin.patch(path, { license: 'Zlib' }).expect(200);
    await shed.tamper(
      "UPDATE revisions SET published_at = now() - interval '1 hour' WHERE id = (SELECT max(id) FROM revisions)",
    );
    await ada.patch(path, { license: 'ISC' }).expect(200);
    await upload('2');
    await ada.patch(path, { license: AGPL }).expect(200);
    expect(await licenses(path, '1', '2')).toEqual(['MIT stated', `${AGPL} stated`]);
  });
});

test('a suite revision keeps the synopsis that its command gave', async () => {
  await ada.publish(await ada.create('member'), tool('member', '1'));
  await cli.ok('suite create ada/suite_kept ada/member --version 1 --synopsis Old');
  await cli.ok('suite create ada/suite_kept ada/member --version 2 --synopsis New');
  const kept = await Promise.all(['1', '2'].map((version) => statementOf('/installables/ada/suite_kept', version)));
  expect(kept).toEqual([{ synopsis: 'Old' }, { synopsis: 'New' }]);
  expect(await cli.ok('suite create ada/suite_kept ada/member --version 3 --private')).toContain('@3 (private)');
});

test('what a hidden edit wrote is taken out of the revisions that kept it', async () => {
  const path = await ada.create('abused', { license: 'MIT' });
  await ada.patch(path, { synopsis: 'Slander', sourceUrl: 'https://spam.example.org' }).expect(200);
  const [edit] = await shed.sql('SELECT max(id) AS id FROM edits');
  await ada.publish(path, tool('a', '1'));
  await shed.admin.put(`/edits/${edit.id}/hidden`).expect(200);
  for (const part of ['', '/sbom', '/citation?format=cff']) {
    expect(String(await shed.anonymous.bytes(`${path}/revisions/1${part}`))).not.toMatch(/Slander|spam/);
  }
  expect(await licenses(path, '1')).toEqual(['MIT stated']);
});

test('a statement is checked as the record is', async () => {
  const path = await ada.create('checked');
  for (const statement of [{ sourceUrl: 'javascript:x' }, { license: 'x'.repeat(201) }, { awaited: ['license'] }]) {
    expect(await refusal(ada.upload(path, tool('a', '1'), stating(statement)))).toBe('400 invalid-request');
  }
});

test('a job gives the inputs of tools that were stored without them their defaults', async () => {
  const path = await ada.create('reread');
  const more = '<inputs><param name="size" type="integer" value="7"/></inputs>';
  await ada.publish(path, creditedTool('reread', '1', { more }));
  const expected = await ada.read(`${path}/revisions/1/tools`);
  expect(expected.items[0].inputs).toMatchObject([{ default: ['7'] }]);
  await shed.sql(`WITH forgotten AS (
      UPDATE revision_tools SET details = details #- '{inputs,0,default}' WHERE tool_id = 'reread' RETURNING revision_id)
    INSERT INTO jobs (kind, subject, due_at) SELECT 'tool-inputs', revision_id, now() FROM forgotten`);
  await eventually(async () => (await shed.sql("SELECT FROM jobs WHERE kind = 'tool-inputs'")).length === 0);
  expect(await ada.read(`${path}/revisions/1/tools`)).toEqual(expected);
});
