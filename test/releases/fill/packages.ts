import { join } from 'node:path';
import { AWKWARD_TEXT } from '../../admin/support.js';
import { Cli, commandIn } from '../../cli/cli.js';
import { CITATION_CFF, creditedTool } from '../../support/credited.js';
import type { Gpg } from '../../support/gpg.js';
import { dependencies, type Files, tarball, tool, toolXml, workflow } from '../../support/packages.js';
import type { Build, Deployment } from '../support/deployment.js';
import type { Accounts } from './accounts.js';

export const SORT = '/installables/lab/sort';

const RECORD = {
  description: AWKWARD_TEXT,
  homepage: 'https://lab.example.org/sort',
  sourceUrl: 'https://git.example.org/lab/sort',
  license: 'MIT',
  tags: ['Statistics', 'A new tag'],
  title: 'Línea',
  authors: [{ name: 'The Sorting Consortium', url: 'https://sorting.example.org' }],
  state: 'stable',
  languages: ['en'],
};

const SHARED_FILES: Files = {
  'CITATION.cff': CITATION_CFF,
  'README.md': AWKWARD_TEXT,
  'run.sh': { content: '#!/bin/sh\n', mode: 0o755 },
  'static/images/plot.png': Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)),
  'test-data/empty': '',
};

export async function fillPackages(shed: Deployment, release: Build, accounts: Accounts, gpg: Gpg) {
  await new Cli(accounts.author, {}, commandIn(release.root)).ok([
    'publish',
    '--recursive',
    join(release.root, 'examples'),
  ]);
  await fillSort(accounts, gpg);
  await fillOtherTypes(shed, accounts);
  await fillWithdrawn(shed, accounts);
  await fillSuites(accounts, gpg);
}

/** It gets a rebuild, a backport, two signatures, a private revision and a discarded one. */
async function fillSort({ author, groupToken, keys }: Accounts, gpg: Gpg) {
  await author.create('lab/sort', RECORD);
  await author.put(`${SORT}/grants/departed`, { role: 'maintainer' }).expect(200);
  await groupToken.publish(SORT, tool('sort', '1.0+galaxy0', SHARED_FILES), { message: AWKWARD_TEXT });
  await author.publish(SORT, tool('sort', '1.0+galaxy0', { ...SHARED_FILES, 'README.md': 'Mended' }));

  const credits = { image: 'registry.example.org/sort:2', license: 'MIT' };
  const archive = tarball({
    ...creditedTool('sort', '2.0', { ...credits, requires: [['sed', '4.8']] }),
    ...SHARED_FILES,
  });
  await author.publish(SORT, archive, { signature: gpg.sign(keys.author, archive) });
  await author
    .post(`${SORT}/revisions/2.0/signatures`)
    .attach('signature', gpg.sign(keys.lab, archive, { armor: false }), 'signature')
    .expect(201);
  await author.delete(`/groups/lab/keys/${keys.lab}`).expect(200);

  await author.publish(SORT, tool('sort', '1.1'));
  for (const version of ['3.0', '4.0']) await author.publish(SORT, tool('sort', version), { version, public: false });
  await author.delete(`${SORT}/revisions/4.0`).expect(204);
}

async function fillOtherTypes(shed: Deployment, { author }: Accounts) {
  const filesByType: Record<string, Files> = {
    data_manager: {
      'fetch.xml': toolXml('fetch', '1').replace('<tool ', '<tool tool_type="manage_data" '),
      'data_manager_conf.xml': '<data_managers><data_manager tool_file="fetch.xml" id="fetch"/></data_managers>',
      ...dependencies('lab/sort'),
    },
    package: { 'tool_dependencies.xml': '<tool_dependency><package name="sed" version="4.8"/></tool_dependency>' },
    datatype: {
      'datatypes_conf.xml': '<datatypes><registration><datatype extension="plate"/></registration></datatypes>',
    },
    visualization: { 'config/plot.xml': '<visualization name="Plot"/>' },
    interactive_environment: { 'config/notebook.xml': '<interactive_environment name="Notebook"/>' },
    workflow: { 'sorting.ga': JSON.stringify(workflow(shed.publicUrl, ['lab/sort/sort/2.0'])) },
  };
  for (const [type, files] of Object.entries(filesByType)) {
    await author.publish(await author.create(`lab/a_${type}`, { type }), files);
  }
}

async function fillWithdrawn({ admin }: Deployment, { author }: Accounts) {
  const path = await author.create('old_sort', { requireVersionBump: true });
  for (const version of ['1', '2', '3']) await author.publish(path, tool('sort', version));
  await author.put(`${path}/revisions/1/yank`, { reason: 'It drops lines' }).expect(200);
  await author.put(`${path}/revisions/1/replacement`, { owner: 'lab', name: 'sort', version: '2.0' }).expect(200);
  await admin.put(`${path}/revisions/2/quarantine`, { reason: 'It is malware' }).expect(200);
  await author
    .put(`${path}/deprecation`, { reason: 'It has moved', successor: { owner: 'lab', name: 'sort' } })
    .expect(200);
  await author.put(`${path}/controller`, { controller: 'lab' }).expect(200);
}

/** The suite lab/suite_all is signed, and holds another suite and a yanked revision. */
async function fillSuites({ author, keys }: Accounts, gpg: Gpg) {
  const path = await author.create('lab/suite_all');
  const members = [
    { owner: 'lab', name: 'sort' },
    { owner: 'lab', name: 'a_data_manager' },
    { owner: 'author', name: 'old_sort', version: '1' },
    { owner: 'examples', name: 'suite_sequences' },
  ];
  await author.post(`${path}/suite-revisions`, { version: '1', message: 'All of it', members }).expect(201);
  const signature = gpg.sign(keys.author, await author.bytes(`${path}/revisions/1/archive`));
  await author.post(`${path}/revisions/1/signatures`).attach('signature', signature, 'signature').expect(201);
}
