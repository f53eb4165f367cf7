// The command, in the environment of a job.
import { once } from 'node:events';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { Cli, writeFiles } from '../cli/cli.js';
import { COMMIT, type Job, type Provider } from '../support/ci-providers.js';
import type { Client } from '../support/client.js';
import { eventually } from '../support/host.js';
import { tool } from '../support/packages.js';
import { useTrustingShed } from './support.js';

const { ci, shed } = useTrustingShed();
let ada: Client, admin: Cli;

beforeAll(async () => {
  ada = await shed.user('ada');
  admin = new Cli(ada);
  await ada.post('/groups', { name: 'lab' }).expect(201);
  await admin.ok('trust add lab --github lab/tools --workflow publish.yml --branch main');
  await admin.ok('trust add lab --gitlab lab/tools');
});

const inJob = async (provider: Provider, job: Job = {}, env = {}) =>
  new Cli(shed.anonymous, { ...(await ci.environment(provider, shed.url, job)), ...env });
const folderOf = (name: string, version = '1.0') =>
  writeFiles({ ...tool(name, version), '.shed.yml': `name: ${name}\ndescription: Version ${version}\n` });
const uses = async (action: string) => (await ada.read(`/groups/lab/audit?action=trust.${action}-token`)).total;

describe.each<Provider>(['github', 'gitlab'])('in a job of %s', (provider) => {
  test('publish needs no secret, and info names the run', async () => {
    const name = `${provider}_sort`;
    for (const version of ['1.0', '1.1']) {
      const rows = await (await inJob(provider)).json(['publish', folderOf(name, version)]);
      expect(rows).toMatchObject([{ owner: 'lab', name, version, status: 'published' }]);
    }
    expect(await admin.ok(`info lab/${name}@1.1`)).toMatch(
      new RegExp(
        `Repository: +${ci.site(provider)}/lab/tools\nCommit: +${COMMIT}\nWorkflow: +\\S+yml on refs/heads/main\nRun: +http`,
      ),
    );
    expect(await (await inJob(provider)).ok(`suite create lab/suite_${provider} lab/${name}`)).toMatch(/^published/);
  });

  test('token trusted prints only the token, which serves several commands, and is masked on GitHub', async () => {
    const { stdout, stderr } = await (await inJob(provider)).run('token trusted --owner lab');
    expect(stdout).toMatch(/^shed_job_\w+\n$/);
    expect(stderr.split('\n').filter((line) => line.includes('shed_job_'))).toEqual(
      provider === 'github' ? [`::add-mask::${stdout.trim()}`] : [],
    );
    const cli = await inJob(provider, {}, { SHED_TOKEN: stdout });
    const before = await uses('issue');
    await cli.ok(['publish', '--dry-run', folderOf(`${provider}_one`)]);
    for (const name of ['one', 'two']) await cli.ok(['publish', folderOf(`${provider}_${name}`)]);
    expect(await uses('issue')).toBe(before);
  });

  test('a publish that outlasts its token goes on, with one new token for all its uploads', async () => {
    const names = ['a', 'b', 'c'].map((letter) => `${provider}_slow_${letter}`);
    for (const name of names) await ada.create(`lab/${name}`);
    const before = (await uses('issue')) + (await uses('renew'));
    const holder = await shed.connect();
    await holder.query('BEGIN');
    await holder.query('SELECT FROM installables WHERE name = ANY($1) FOR UPDATE', [names]);
    const child = (await inJob(provider)).start(['publish', ...names.map((name) => folderOf(name))]);
    const exit = once(child, 'close');
    await eventually(async () => shed.db.writes.waiting === names.length);
    await shed.sql("UPDATE job_tokens SET expires_at = now() - interval '1 second'");
    await holder.end();

    expect((await exit)[0]).toBe(0);
    for (const name of names) expect((await ada.read(`/installables/lab/${name}`)).latest).toBe('1.0');
    expect((await uses('issue')) + (await uses('renew'))).toBe(before + 2);
  });

  test('a refusal gives its cause, in rows as ever', async () => {
    const trigger = provider === 'github' ? 'pull_request_target' : 'merge_request_event';
    const { status, stdout } = await (await inJob(provider, { trigger })).run(['publish', '--json', folderOf('cut')]);
    expect([status, JSON.parse(stdout)]).toMatchObject([1, [{ status: 'refused', code: 'unsafe-trigger' }]]);
    expect(await (await inJob(provider, { hasIdentity: false })).fails(['publish', folderOf('cut')])).toMatch(
      provider === 'github' ? 'id-token: write' : `SHED_ID_TOKEN: { aud: ${shed.url} }`,
    );
    expect(await (await inJob(provider)).fails(['publish', '--owner', 'ada', folderOf('cut')])).toMatch(
      'ada does not trust this job to publish ada/cut',
    );
  });
});

test("a dry run leaves GitLab's one identity token for the publish, and a second publish is told what to do", async () => {
  const cli = await inJob('gitlab');
  await cli.run(['publish', '--dry-run', '--owner', 'lab', folderOf('once')]);
  await cli.ok(['publish', folderOf('once')]);
  expect(await cli.fails(['publish', folderOf('twice')])).toMatch(/shed token trusted.*\[identity-used\]/);
});

test('an identity token is sent only to the shed that it is for', async () => {
  const SHED_ID_TOKEN = await ci.identity('gitlab', 'https://shed.example');
  expect(await (await inJob('gitlab', {}, { SHED_ID_TOKEN })).fails('token trusted')).toMatch(
    `SHED_ID_TOKEN is for https://shed.example. Its \`aud\` must be ${shed.url}.`,
  );
  const elsewhere = await inJob('github', {}, { SHED_URL: shed.running.address });
  expect(await elsewhere.fails('token trusted')).toMatch(`is for ${shed.running.address}, but must be for this shed's`);
  expect(await admin.fails('token trusted')).toMatch('Run this in GitHub Actions or GitLab CI');
});

test('an admin adds, lists and removes trusts, and allows no other way in', async () => {
  const { id } = await admin.json(
    'trust add ada --gitlab ada/sub/tools --tag v* --environment shed --installable a1,a2',
  );
  expect(await admin.ok('trust only ada')).toBe('Only trusted workflows may publish what ada controls.\n');
  expect(await admin.ok('trust list')).toMatch(
    /gitlab\/ada\/sub\/tools +\.gitlab-ci\.yml +shed +refs\/tags\/v\* +ada\/a1,ada\/a2 +ada\n\nOnly trusted/,
  );
  expect(await admin.fails(['publish', folderOf('mine')])).toMatch('[trusted-only]');
  await admin.ok('trust only ada off');
  await admin.ok(`trust remove ada ${id}`);
  expect(await admin.ok('trust list ada')).toBe('ada trusts no workflow.\n');

  expect(await admin.fails('trust add ada --github ada/tools')).toMatch('--github needs --workflow');
  expect(await admin.fails(['trust', 'add', 'ada', '--gitlab', 'ada/tools', '--installable', ''])).toMatch('[usage]');
  expect(await admin.fails('trust add lba --gitlab lab/tools')).toMatch('There is no user or group "lba"');
});

test('a job that a stranger trusts too has to name the owner, and a mistyped one is reported as that', async () => {
  const stranger = new Cli(await shed.user('stranger'));
  await stranger.ok('trust add stranger --github lab/shared --workflow publish.yml');
  await admin.ok('trust add lab --github lab/shared --workflow publish.yml');
  const job = await inJob('github', { repository: 'lab/shared' });
  const folder = folderOf('ownerless');
  expect(await job.fails(['publish', folder])).toMatch(/several owners trust this job.*\[no-owner\]/);
  expect(await job.fails(['publish', folder, '--owner', 'labb'])).toMatch(/no user or group "labb".*\[unknown-owner\]/);
  expect(await job.json(['publish', folder, '--owner', 'lab'])).toMatchObject([{ owner: 'lab', status: 'published' }]);
});
