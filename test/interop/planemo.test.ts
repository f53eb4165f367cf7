import { appendFileSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, jest, test } from '@jest/globals';
import { writeFiles } from '../cli/cli.js';
import type { Client } from '../support/client.js';
import { tempFolder } from '../support/folders.js';
import { toolXml } from '../support/packages.js';
import { PASSWORD, useShed } from '../support/shed.js';
import { clients, ROOT } from './support/python.js';

jest.setTimeout(300_000);

const shed = useShed();
let ada: Client;
let bob: Client;
const credentials: Record<string, string[]> = {};

beforeAll(async () => {
  [ada, bob] = [await shed.user('ada'), await shed.user('bob')];
  await ada.post('/groups', { name: 'lab' }).expect(201);
  credentials.ada = ['--shed_key', (await ada.withToken()).token!];
  credentials.bob = ['--shed_email', 'bob@example.org', '--shed_password', PASSWORD];
  credentials.lab = ['--shed_key', (await ada.withToken({ group: 'lab' })).token!];
});

function edit(path: string, from: string | RegExp, to: string) {
  writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));
}

/** A single tool, a data manager, and a directory that is split into two tools and a suite. */
function workspace(owner: string) {
  const root = tempFolder();
  cpSync(join(ROOT, 'examples'), root, { recursive: true });
  for (const name of ['count_reads', 'sequences'])
    edit(join(root, name, '.shed.yml'), /owner: examples/g, `owner: ${owner}`);
  writeFiles(
    {
      '.shed.yml': `owner: ${owner}\ndescription: Fetches a genome\ncategories: [Data Managers]\n`,
      'data_manager/fetch.xml': toolXml('fetch', '1.0').replace('<tool ', '<tool tool_type="manage_data" '),
      'data_manager_conf.xml':
        '<data_managers><data_manager id="fetch" tool_file="data_manager/fetch.xml"/></data_managers>',
    },
    join(root, 'fetch_genome'),
  );
  return root;
}

const planemo = (cwd: string, command: string, ...args: string[]) =>
  clients.attempt('planemo', [command, '--shed_target', shed.url, ...args], { cwd });

describe.each([
  ["a user's key", 'ada'],
  ['a password', 'bob'],
  ["a group's token", 'lab'],
])('Planemo with %s', (_, owner) => {
  let root: string;
  beforeAll(() => {
    root = workspace(owner);
  });

  /** Runs a command on all three directories, and checks its exit status. */
  async function onAll(status: number, command: string, ...args: string[]) {
    const result = await planemo(
      root,
      command,
      ...credentials[owner],
      ...args,
      'count_reads',
      'fetch_genome',
      'sequences',
    );
    expect(result).toMatchObject({ status, output: result.output });
    return result.output;
  }

  /** How many revisions each installable has. */
  async function counts() {
    const rows = await shed.sql(
      'SELECT name, count(*)::int FROM installables i JOIN revisions ON installable_id = i.id WHERE owner = $1 GROUP BY name',
      [owner],
    );
    return Object.fromEntries(rows.map(({ name, count }) => [name, count]));
  }

  const created = { count_reads: 1, fetch_genome: 1, gc_content: 1, reverse_complement: 1, suite_sequences: 1 };
  const read = (path: string) => shed.anonymous.read(`/installables/${owner}/${path}`);

  test('shed_create publishes a tool, a data manager and an auto-split suite', async () => {
    await onAll(0, 'shed_create');
    expect(await counts()).toEqual(created);
    expect(await read('count_reads')).toMatchObject({
      type: 'tool',
      synopsis: 'Count the reads and bases in a FASTQ file',
      tags: ['Fastq Manipulation'],
    });
    expect((await read('fetch_genome')).type).toBe('data_manager');
    const suite = await read('suite_sequences/revisions/latest');
    expect(suite).toMatchObject({ type: 'suite', message: 'planemo upload' });
    expect(suite.members.map(({ name }: { name: string }) => name).sort()).toEqual([
      'count_reads',
      'gc_content',
      'reverse_complement',
    ]);
  });

  test('shed_diff finds no difference, and an unchanged shed_upload is a success', async () => {
    await onAll(0, 'shed_diff');
    expect((await onAll(0, 'shed_upload')).match(/there were no changes/g)).toHaveLength(5);
    expect(await counts()).toEqual(created);
  });

  test('shed_diff shows a change, and shed_update publishes it, re-pins the suite and saves the metadata', async () => {
    appendFileSync(join(root, 'count_reads/count_reads.xml'), '<!-- A later thought -->\n');
    edit(join(root, 'count_reads/.shed.yml'), /^description: .*/m, 'description: Zählt Reads');
    edit(join(root, 'fetch_genome/data_manager/fetch.xml'), 'version="1.0"', 'version="1.1"');
    expect(await onAll(1, 'shed_diff')).toContain('A later thought');

    await onAll(0, 'shed_update', '--message', 'Später');
    expect(await counts()).toEqual({ ...created, count_reads: 2, fetch_genome: 2, suite_sequences: 2 });
    const { synopsis, latest } = await read('count_reads');
    expect([synopsis, latest]).toEqual(['Zählt Reads', expect.stringMatching(/-r2$/)]);
    expect(await read('fetch_genome/revisions/latest')).toMatchObject({ version: '1.1', message: 'Später' });
    expect((await read('suite_sequences/revisions/latest')).members).toContainEqual(
      expect.objectContaining({ name: 'count_reads', version: latest }),
    );
  });
});

describe('Planemo', () => {
  test('creates what is missing with --check_diff, for the owner of the key where .shed.yml names none', async () => {
    const root = writeFiles({
      '.shed.yml': 'name: ownerless\ndescription: Has no owner\n',
      'tool.xml': toolXml('ownerless', '1.0'),
    });
    const update = () =>
      planemo(root, 'shed_update', ...credentials.lab, '--force_repository_creation', '--check_diff', '--owner', 'lab');
    expect(await planemo(root, 'shed_create', ...credentials.lab, '--skip_upload')).toMatchObject({ status: 0 });
    expect(await update()).toMatchObject({ status: 0, output: expect.stringContaining('updated successfully') });
    expect(await update()).toMatchObject({ status: 0, output: expect.stringContaining('not different') });
    expect((await ada.read('/installables/lab/ownerless')).latest).toBe('1.0');
  });

  test('shows how to leave out a broken draft, and that works', async () => {
    await bob.create('drafted');
    const yml = 'name: drafted\nowner: bob\ndescription: Has a draft\n';
    const root = writeFiles({ '.shed.yml': yml, 'a.xml': toolXml('a', '1'), 'old/b.xml': '<tool id="b">&</tool>' });
    const upload = () => planemo(root, 'shed_upload', ...credentials.bob);
    expect((await upload()).output).toMatch(/old\/b.xml:1.*under `exclude`/s);
    writeFiles({ '.shed.yml': `${yml}exclude: [old/b.xml]` }, root);
    expect(await upload()).toMatchObject({ status: 0 });
  });

  test('shows why an upload is refused', async () => {
    await bob.create('refused');
    const root = writeFiles({
      '.shed.yml': 'name: refused\nowner: bob\ndescription: Needs something\n',
      'repository_dependencies.xml': '<repositories><repository owner="bob" name="absent"/></repositories>',
    });
    for (const [who, cause] of [
      ['ada', 'ada needs the role'],
      ['bob', 'There is no installable bob/absent'],
    ]) {
      const { status, output } = await planemo(root, 'shed_upload', ...credentials[who]);
      expect(output).toContain(cause);
      expect(status).not.toBe(0);
    }
  });
});
