import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, jest, test } from '@jest/globals';
import { Webhook } from 'standardwebhooks';
import { Cli, commandIn, writeFiles } from '../cli/cli.js';
import { HgClient } from '../protocols/mercurial-client.js';
import { refusal } from '../support/client.js';
import { tempFolder } from '../support/folders.js';
import { useGpg } from '../support/gpg.js';
import { eventually, useHost } from '../support/host.js';
import { OAuthProviders } from '../support/oauth-providers.js';
import { tool } from '../support/packages.js';
import { PASSWORD } from '../support/shed.js';
import { forbiddenDifferences } from './data/allowed.js';
import { type Answers, answersTo } from './data/answers.js';
import { installedBy, printedBy } from './data/commands.js';
import { questionsFor, unansweredRoutes } from './data/questions.js';
import { unfilledIn } from './data/unfilled.js';
import { signIn, signInWithGitHub } from './fill/accounts.js';
import { fill, type Filled } from './fill/fill.js';
import { SORT } from './fill/packages.js';
import { RELEASED_BUILDS, TODAY } from './support/builds.js';
import { Deployment } from './support/deployment.js';

jest.setTimeout(600_000);

const [gpg, host, providers] = [useGpg(), useHost(), new OAuthProviders()];
beforeAll(() => providers.start());
afterAll(() => providers.stop());

// Every server here starts from a copy of one filled shed, at its address, so that their answers can be compared.
describe.each(RELEASED_BUILDS)('a shed that $name filled', (release) => {
  let filled: Filled, backup: string, urls: string[], answers: Answers, openApi, report;

  beforeAll(async () => {
    filled = await fill(release, gpg, host, providers);
    backup = join(tempFolder(), 'shed.tar');
    await filled.shed.copy().serving(release, async (shed) => {
      await shed.operator(release).ok(['admin', 'backup', backup]);
      report = await shed.operator(release).json('admin check');
      [openApi, urls] = [await shed.anonymous.read('/openapi.json'), await questionsFor(filled)];
    });
    answers = await filled.shed.copy().serving(release, () => answersTo(urls, filled));
  });

  test('has something in every table and column, and an installable of every type', () => {
    // Only a history that was merged by hand on a Tool Shed has second parents, and making one takes Mercurial.
    const merges = ['changeset_files.second_parent', 'changesets.second_parent', 'changesets.manifest_second_parent'];
    expect(unfilledIn(backup)).toEqual(merges);

    const types = openApi.paths['/api/v1/installables'].get.parameters.find(({ name }) => name === 'type').schema.enum;
    const { items } = answers['admin /api/v1/installables?limit=1000'].json;
    expect(new Set(items.map(({ type }) => type))).toEqual(new Set(types.filter(Boolean)));
  });

  test('has something to say on every route that reads', () => {
    expect(unansweredRoutes(openApi, answers)).toEqual([]);
  });

  const roots = new Set<string>();

  async function restoredBy(build: typeof release) {
    const shed = await Deployment.external(filled.shed.env);
    await shed.operator(build).ok(['admin', 'restore', backup]);
    return shed;
  }

  describe.each([
    ['its data directory', async () => filled.shed.copy()],
    ['its external database', () => restoredBy(release)],
    ['its backup', () => restoredBy(TODAY)],
  ])("opens in today's code from %s", (_, open) => {
    let shed: Deployment;
    beforeAll(async () => void (shed = await (await open()).start(TODAY)));
    afterAll(() => shed?.stop());

    test('with the same answers, archives and Mercurial history', async () => {
      expect(forbiddenDifferences(answers, await answersTo(urls, filled))).toEqual([]);
    });

    test("with its workflows' tools", async () => {
      const { revisions } = await new Cli(shed.anonymous).json('lock lab/a_workflow');
      expect(revisions.map(({ name, version }) => `${name}@${version}`)).toContain('sort@2.0');
      expect((await filled.author.read(`${SORT}/workflow-uses`)).items).toMatchObject([{ name: 'a_workflow' }]);
    });

    test('with a transparency log that verifies, and has the same entries whichever way it was opened', async () => {
      const { size, revisions, checkpoint } = await new Cli(shed.anonymous).json('verify');
      expect([size > 10, revisions]).toEqual([true, size]);
      expect(roots.add(checkpoint.split('\n')[2]).size).toBe(1);
    });

    test('with nothing damaged', async () => {
      const { revisions, changesets } = report;
      expect(await shed.operator(TODAY).json('admin check')).toMatchObject({ revisions, changesets, damage: [] });
    });

    test('with its passwords, sessions, tokens, linked accounts and saved sign-ins', async () => {
      const { author, groupToken, revokedToken, savedLoginHome } = filled;
      for (const client of [await signIn(shed, 'author'), author, groupToken]) {
        expect(await client.read('/me')).toMatchObject({ name: 'author' });
      }
      expect(await (await signInWithGitHub(shed, providers, 'renamed')).read('/me')).toMatchObject({
        name: 'federated',
      });
      expect(await new Cli(shed.anonymous, { HOME: savedLoginHome }).json('whoami')).toMatchObject({ name: 'author' });

      await revokedToken.get('/me').expect(401);
      await groupToken.upload('/installables/lab/a_package', tool('other', '1')).expect(403);
      const disabled = shed.anonymous.post('/auth/login', { name: 'departed', password: PASSWORD });
      expect(await refusal(disabled)).toBe('403 account-disabled');
    });

    test('and goes on with its histories, feed and reviews', async () => {
      const { author, groupToken } = filled;
      const hg = new HgClient(`${author.url}/repos/lab/sort`);
      await hg.pull();
      const { cursor } = await author.read('/changes?after=now');

      // The content and the suite's manifest are recognised, so neither gives a new revision.
      await author.upload(SORT, tool('sort', '1.1')).expect(200);
      const suite = await author.read('/installables/lab/suite_all/revisions/1');
      const members = suite.members.map(({ owner, name, version }) => ({ owner, name, version }));
      await author.post('/installables/lab/suite_all/suite-revisions', { version: '1', members }).expect(200);

      await author.post(`${SORT}/revisions/3.0/release`).expect(200);
      const rebuild = await groupToken.publish(SORT, tool('sort', '1.0+galaxy0', { 'later.txt': 'Later' }));
      await shed.admin.post('/reviews/author/pending/approve').expect(200);
      await author.publish(await author.create('later', { tags: ['A later tag'] }), tool('later', '1'));

      await hg.pull();
      expect(hg.changesets.at(-1)).toMatch(rebuild.changeset);
      const { items } = await shed.anonymous.read(`/changes?after=${cursor}`);
      const published = items.filter(({ version }) => version).map(({ name, version }) => `${name}@${version}`);
      expect(published).toEqual(['sort@3.0', 'sort@1.0+galaxy0-r3', 'pending@1', 'later@1']);
      expect(await shed.operator(TODAY).json('admin check')).toMatchObject({ damage: [] });
    });

    test('and holds a rejected revision only once it is resubmitted', async () => {
      const held = async () => (await filled.author.read('/installables/author/rejected/revisions')).items[0].held;
      expect(await held()).toBe(false);
      await filled.author.post('/reviews/author/rejected/resubmit').expect(200);
      expect(await held()).toBe(true);
    });

    test('and leaves room for an owner who holds more than the quota', async () => {
      const { author } = filled;
      const { sponsor, bytes, installables } = await author.read('/groups/lab/quota');
      expect([sponsor, installables.used]).toEqual(['author', 0]);
      expect(Math.min(bytes.exempt, installables.exempt)).toBeGreaterThan(1);

      await shed.admin.patch('/groups/lab/quota', { installables: 1 }).expect(200);
      await author.publish(await author.create('lab/one_more'), tool('one_more', '1'));
      const another = author.post('/installables', { owner: 'lab', name: 'two_more', type: 'tool', synopsis: 'Two' });
      expect(await refusal(another)).toBe('403 quota-exceeded');
    });

    test('and runs its waiting jobs, with the secrets of its webhook and source', async () => {
      const { author, webhook, source, waitingDelivery } = filled;
      webhook.received.length = 0;
      await shed.start(TODAY, { SHED_RUN_JOBS: 'true' });
      const isWaiting = ({ body }) => JSON.parse(body).type === waitingDelivery.payload.type;
      const { body, headers } = await eventually(() => webhook.received.find(isWaiting));
      expect(new Webhook(webhook.secret).verify(body, headers)).toEqual(waitingDelivery.payload);

      await shed.anonymous.post(`/sources/${source.id}/push`).set('X-Gitlab-Token', source.secret).expect(202);
      const visit = await eventually(async () => {
        const { lastVisit } = await author.read(`/sources/${source.id}`);
        return lastVisit.id !== source.lastVisit.id && lastVisit.finishedAt && lastVisit;
      });
      expect(visit).toMatchObject({ trigger: 'push', status: 'ok', unchanged: 1 });
    });
  });

  describe("served by today's code", () => {
    let printed: object, lock: string, toolList: string, installed: object;

    beforeAll(() =>
      filled.shed.copy().serving(release, async () => {
        ({ printed, lock, toolList } = await printedBy(release, filled));
        installed = await installedBy(release, filled, lock);
      }),
    );

    test.each([release, TODAY])('gives the command of $name the same results, and the same files for a lock', (build) =>
      filled.shed.copy().serving(TODAY, async () => {
        expect(forbiddenDifferences(printed, (await printedBy(build, filled)).printed)).toEqual([]);
        expect(Object.keys(installed)).toContain('lab/sort/2.0/run.sh');
        expect(await installedBy(build, filled, lock)).toEqual(installed);
        for (const file of [lock, toolList]) {
          const { items } = await new Cli(filled.author, {}, commandIn(build.root)).json(['outdated', file]);
          expect(items).toContainEqual(
            expect.objectContaining({ name: 'old_sort', states: expect.arrayContaining(['yanked']) }),
          );
        }
      }),
    );

    test('takes the writes of the released command', () =>
      filled.shed.copy().serving(TODAY, async ({ anonymous }) => {
        const cli = new Cli(anonymous, { GNUPGHOME: gpg.home }, commandIn(release.root));
        const folder = writeFiles({ ...tool('cut', '1'), '.shed.yml': 'name: cut\ndescription: Cuts\n' });
        await cli.ok('login author', `${PASSWORD}\n`);
        await cli.ok(['publish', folder, '--owner', 'lab', '--key', filled.keys.author]);
        await cli.ok('suite create lab/suite_cut lab/cut lab/sort --version 1');
        await cli.ok('edit lab/cut --title Scissors');
        await cli.ok('annotate lab/cut --notes Sharp');
        await cli.ok('list add 1 lab/cut');
        await cli.ok('yank lab/cut@1 --reason Blunt');
        await cli.ok('logout');

        expect(await anonymous.read('/installables/lab/cut')).toMatchObject({
          title: 'Scissors',
          annotations: { notes: 'Sharp' },
        });
        expect(await anonymous.read('/installables/lab/cut/revisions/1')).toMatchObject({
          signed: true,
          yankReason: 'Blunt',
        });
        expect((await anonymous.read('/installables/lab/suite_cut/revisions/1')).members).toHaveLength(2);
        expect(await anonymous.read('/lists/1')).toMatchObject({ size: 2 });
      }));
  });
});
