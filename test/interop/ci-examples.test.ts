import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { beforeAll, describe, expect, jest, test } from '@jest/globals';
import { parse } from 'yaml';
import { Cli } from '../cli/cli.js';
import { type Job, type Provider, useCiProviders } from '../support/ci-providers.js';
import { tempFolder } from '../support/folders.js';
import { commit, git } from '../support/git.js';
import { useShed } from '../support/shed.js';
import { OFFLINE } from './support/offline.js';
import { clients, PythonEnvironment, ROOT } from './support/python.js';

jest.setTimeout(300_000);

const providers = useCiProviders();
const shed = useShed(() => providers.settings);
const pathOf = (file: string) => join(ROOT, 'examples/ci', file);
const textOf = (file: string) => readFileSync(pathOf(file), 'utf8');

test('the examples pass actionlint, and the schema of GitLab CI', async () => {
  const actionlint = (file: string, input = textOf(file)) =>
    execFileSync('actionlint', ['-'], { input, stdio: 'pipe' });
  for (const file of ['github.yml', 'github-planemo.yml']) expect(String(actionlint(file))).toBe('');
  expect(() => actionlint('', textOf('github.yml').replace('id-token', 'id_token'))).toThrow('Command failed');

  const schema = (input: string) =>
    new PythonEnvironment('ci-files').attempt(
      'check-jsonschema',
      ['--builtin-schema', 'vendor.gitlab-ci', '--default-filetype', 'yaml', '-'],
      { input },
    );
  expect(await schema(textOf('gitlab.yml'))).toMatchObject({ status: 0 });
  expect(await schema(textOf('gitlab.yml').replace('id_tokens', 'id_token'))).toMatchObject({ status: 1 });
});

/** A job's scripts, and what its file says of its identity. On GitHub each step is a shell, and on GitLab the job is. */
function readJob(provider: Provider, file: string, name: string) {
  const document = parse(textOf(file));
  if (provider === 'github') {
    const { steps, permissions } = document.jobs[name];
    const scripts: string[] = steps.flatMap((step) => step.run ?? []);
    return { scripts, hasIdentity: permissions?.['id-token'] === 'write' };
  }
  const job = { ...document[document[name].extends], ...document[name] };
  const scripts = [[...(job.before_script ?? []), ...job.script].join('\n')];
  return { scripts, hasIdentity: job.id_tokens?.SHED_ID_TOKEN.aud === '$SHED_URL' };
}

/** Runs a job of an example in a new clone. Only the line that installs Planemo is left out, as Planemo is here. */
async function runJob(provider: Provider, file: string, name: string, origin: string, job: Job) {
  const { scripts, hasIdentity } = readJob(provider, file, name);
  const [workspace, temp] = [tempFolder(), tempFolder()];
  git(workspace, 'clone', origin, '.');
  git(workspace, 'checkout', '--detach', job.sha!);
  const pathFile = join(temp, 'path');
  writeFileSync(pathFile, '');
  const env = {
    ...OFFLINE,
    ...parse(textOf(file)).env,
    ...(await providers.environment(provider, shed.url, { ...job, hasIdentity })),
    ...{ HOME: temp, TMPDIR: temp, LANG: 'C.UTF-8' },
    ...(provider === 'github'
      ? { GITHUB_WORKSPACE: workspace, RUNNER_TEMP: temp, GITHUB_PATH: pathFile, GITHUB_BASE_REF: 'main' }
      : {
          CI_PROJECT_DIR: workspace,
          CI_COMMIT_TITLE: git(workspace, 'log', '-1', '--format=%s'),
          CI_MERGE_REQUEST_DIFF_BASE_SHA: git(workspace, 'merge-base', 'HEAD', 'origin/main'),
        }),
  };
  let output = '';
  for (const script of scripts) {
    const added = readFileSync(pathFile, 'utf8').split('\n').filter(Boolean);
    const PATH = [...added, dirname(process.execPath), clients.programs, '/usr/bin', '/bin'].join(':');
    const runnable = script.replace(/^pipx? install planemo$/m, '');
    const child = spawn('bash', ['-e', '-c', runnable], { cwd: workspace, env: { ...env, PATH }, stdio: 'pipe' });
    const [stdout, stderr, [status]] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      once(child, 'close'),
    ]);
    output += stdout + stderr;
    if (status !== 0) return { status, output };
  }
  return { status: 0, output };
}

/** A monorepo with the example tools, whose group trusts the workflow by the command at the top of the example. */
async function newProject(file: string, owner: string) {
  const folder = tempFolder();
  const edit = (path: string, from: string | RegExp, to: string) => {
    const before = readFileSync(join(folder, path), 'utf8');
    expect(before).toMatch(from);
    return { [path]: before.replace(from, to) };
  };
  git(folder, 'init', '--initial-branch=main');
  for (const name of ['count_reads', 'sequences']) {
    cpSync(join(ROOT, 'examples', name), join(folder, 'tools', name), { recursive: true });
    commit(folder, edit(`tools/${name}/.shed.yml`, /owner: examples/g, `owner: ${owner}`), 'Add the tools');
  }
  const repository = `${owner}/tools`;
  const maintainer = new Cli(await shed.user(`${owner}-admin`));
  await maintainer.ok(`group create ${owner}`);
  const trust = /shed (trust add .*)/.exec(textOf(file))![1];
  await maintainer.ok(trust.replace('OWNER', owner).replace(/[A-Z]+\/[A-Z]+/, repository));
  const workflow = /--workflow (\S+)/.exec(trust)?.[1];
  const head = () => ({ repository, workflow, sha: git(folder, 'rev-parse', 'HEAD') });
  return { folder, edit, head };
}

const latestOf = (owner: string, name: string) =>
  shed.anonymous.read(`/installables/${owner}/${name}/revisions/latest`);
const COUNT_READS = 'tools/count_reads/count_reads.xml';

describe.each([
  ['github', 'github.yml', 'pull_request'],
  ['gitlab', 'gitlab.yml', 'merge_request_event'],
] as const)('on %s', (provider, file, trigger) => {
  const owner = `${provider}-lab`;
  let project: Awaited<ReturnType<typeof newProject>>;
  beforeAll(async () => {
    project = await newProject(file, owner);
  });
  const run = (name: string, job: Job = {}) =>
    runJob(provider, file, name, project.folder, { ...project.head(), ...job });
  const fromFork = { trigger, repository: 'stranger/tools', ref: 'refs/heads/fix' };

  test('a push to main publishes everything, with no secret', async () => {
    expect(await run('publish')).toEqual({ status: 0, output: expect.stringContaining('4 published') });
  });

  test("a fork's change fails the check until its version is raised, and cannot publish", async () => {
    git(project.folder, 'checkout', '-b', 'fix');
    commit(project.folder, project.edit(COUNT_READS, '<description>', '<description>quickly '));
    const failed = await run('check', fromFork);
    expect(failed).toEqual({ status: 1, output: expect.stringContaining('tool-not-bumped') });
    expect(failed.output.includes(`::error file=${COUNT_READS}`)).toBe(provider === 'github');

    commit(project.folder, project.edit(COUNT_READS, 'version="1.0.0"', 'version="1.0.1"'), 'Count "$(quickly)"');
    const passed = await run('check', fromFork);
    expect(passed).toEqual({ status: 0, output: expect.stringContaining(`${owner}/count_reads@1.0.1 (dry run)`) });
    expect(passed.output).not.toContain('gc_content');
    expect(await run('lint', fromFork)).toEqual({ status: 0, output: expect.stringContaining('count_reads.xml') });

    expect(await run('publish', fromFork)).toMatchObject({ status: 1 });
    expect(await latestOf(owner, 'count_reads')).toMatchObject({ version: '1.0.0' });
  });

  test('the merge publishes it, and the revision says where it came from', async () => {
    git(project.folder, 'checkout', 'main');
    git(project.folder, 'merge', 'fix');
    expect(await run('publish')).toEqual({ status: 0, output: expect.stringContaining('2 published, 2 unchanged') });
    expect(await latestOf(owner, 'count_reads')).toMatchObject({
      version: '1.0.1',
      message: 'Count "$(quickly)"',
      provenance: { repository: `${owner}/tools`, commit: project.head().sha },
    });
  });
});

test('Planemo creates and updates with the token of a trusted workflow', async () => {
  const [file, owner] = ['github-planemo.yml', 'my-lab'];
  const { folder, edit, head } = await newProject(file, owner);
  const publish = async () =>
    expect(await runJob('github', file, 'publish', folder, head())).toMatchObject({ status: 0 });
  await publish();
  expect((await latestOf(owner, 'suite_sequences')).members).toHaveLength(3);
  commit(folder, edit(COUNT_READS, 'version="1.0.0"', 'version="1.0.1"'));
  await publish();
  expect(await latestOf(owner, 'count_reads')).toMatchObject({ version: '1.0.1', provenance: { commit: head().sha } });
});
