import { beforeAll, expect, test } from '@jest/globals';
import { Cli } from '../cli/cli.js';
import { type Client, codes, refusal } from '../support/client.js';
import { type Files, tool, toolXml } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
let ada: Client;

beforeAll(async () => {
  ada = await shed.user('ada');
});

const changed = (id: string, command: string): Files => ({ [`${id}.xml`]: toolXml(id, '1.0', { command }) });

async function previewOf(request: ReturnType<Client['post']>): Promise<string> {
  return (await request.expect(200)).body.preview;
}

async function versionsOf(path: string) {
  return (await ada.read(`${path}/revisions`)).items.map(({ version }) => version);
}

test('an upload with its preview is stored once, however often and however simultaneously it is sent', async () => {
  const [path, files] = [await ada.create('steady'), tool('steady', '1.0')];
  const preview = await previewOf(ada.upload(path, files, { dryRun: true }));
  const send = () => ada.upload(path, files, { preview, message: 'Typed after the dry run' });
  const replies = [...(await Promise.all([send(), send(), send()])), await send()];
  expect(replies.map(({ status }) => status).sort()).toEqual([200, 200, 200, 201]);

  // A late repeat would otherwise go back to the older content.
  await ada.publish(path, tool('steady', '2.0'));
  expect(await refusal(send())).toBe('409 preview-changed');
  expect(await versionsOf(path)).toEqual(['2.0', '1.0']);
});

test('an upload is refused if its content, visibility, version or warnings differ from the dry run', async () => {
  const [path, files] = [await ada.create('moving'), changed('moving', 'mine')];
  const refused = async (request: ReturnType<Client['post']>) =>
    expect(await refusal(request)).toBe('409 preview-changed');
  const rehearse = (fields = {}) => previewOf(ada.upload(path, files, { ...fields, dryRun: true }));

  await refused(ada.upload(path, files, { version: '1', preview: await rehearse({ version: '1', public: false }) }));
  let preview = await rehearse();
  await refused(ada.upload(path, changed('moving', 'other'), { preview }));
  await refused(ada.upload(path, files, { preview, version: '1.1' }));
  await ada.publish(path, changed('moving', 'theirs'));
  await refused(ada.upload(path, files, { preview }));

  preview = await rehearse();
  await ada.publish(path, tool('moving', '2.0'));
  await refused(ada.upload(path, files, { preview }));
  expect(await versionsOf(path)).toEqual(['2.0', '1.0']);
  expect((await ada.publish(path, files, { preview: await rehearse() })).version).toBe('1.0-r2');
});

test('a suite revision and a refresh are refused if a member has moved since the dry run', async () => {
  const [member, suite] = [await ada.create('member'), await ada.create('suite_bound')];
  await ada.publish(member, tool('member', '1'));
  const members = [{ owner: 'ada', name: 'member' }];
  for (const [route, body, next] of [
    ['suite-revisions', { members }, '2'],
    ['suite-revisions/refresh', {}, '3'],
  ] as const) {
    const send = (step: object) => ada.post(`${suite}/${route}`, { ...body, ...step });
    await ada.publish(member, tool('member', `${next}.0`));
    const preview = await previewOf(send({ dryRun: true }));
    await ada.publish(member, tool('member', `${next}.1`));
    expect(await refusal(send({ preview }))).toBe('409 preview-changed');
    const fresh = { preview: await previewOf(send({ dryRun: true })) };
    expect((await send(fresh).expect(201)).body.members).toMatchObject([{ version: `${next}.1` }]);
    await send(fresh).expect(200);
  }
  expect(await versionsOf(suite)).toEqual(['2', '1']);
});

test('a release shows its final version and warnings beforehand, and the revision keeps them', async () => {
  const path = await ada.create('late');
  await ada.publish(path, changed('late', 'first'));
  await ada.publish(path, changed('late', 'second'), { public: false });
  const release = (body: object) => ada.post(`${path}/revisions/1.0-private1/release`, body);
  const stale = await previewOf(release({ dryRun: true }));
  await ada.publish(path, tool('late', '2.0'));
  expect(await refusal(release({ preview: stale }))).toBe('409 preview-changed');

  const warnings = ['rebuild', 'tool-not-bumped', 'not-latest'];
  const { body: foreseen } = await release({ dryRun: true }).expect(200);
  expect([foreseen.version, foreseen.public, codes(foreseen)]).toEqual(['1.0-r2', true, warnings]);
  await shed.anonymous.get(`${path}/revisions/1.0-r2`).expect(404);
  expect(codes((await release({ preview: foreseen.preview }).expect(200)).body)).toEqual(warnings);
  expect(codes(await shed.anonymous.read(`${path}/revisions/1.0-r2`))).toEqual(warnings);
});

test('a release is refused if its provisional version has gone to other content', async () => {
  const [path, cli] = [await ada.create('swapped'), new Cli(ada)];
  const command = 'release ada/swapped@1.0-private1';
  const rehearse = async () => /would be public\.\n.*(--preview \w+)/.exec(await cli.ok(`${command} --dry-run`))![1];
  await ada.publish(path, changed('swapped', 'tested'), { public: false });
  const stale = await rehearse();
  await ada.delete(`${path}/revisions/1.0-private1`).expect(204);
  await ada.publish(path, changed('swapped', 'untested'), { public: false });
  expect(await cli.fails(`${command} ${stale}`)).toMatch('Nothing was done');
  expect(await cli.ok(`${command} ${await rehearse()}`)).toBe('ada/swapped@1.0 is public.\n');
});

test("an upload's preview covers the archive and the message of the private upload that it releases", async () => {
  const [path, files] = [await ada.create('earlier'), tool('earlier', '1')];
  const store = (ignored: string, message: string) =>
    ada.publish(path, { ...files, '.shed.yml': ignored }, { public: false, message });
  const replace = async (ignored: string, message: string) => {
    await ada.delete(`${path}/revisions/1-private1`).expect(204);
    await store(ignored, message);
  };
  const { sha256 } = await store('# One', 'A note');
  const { preview, ...shown } = (await ada.upload(path, files, { dryRun: true }).expect(200)).body;
  expect(shown).toMatchObject({ outcome: 'released', message: 'A note', sha256 });
  const withOwn = await previewOf(ada.upload(path, files, { dryRun: true, message: 'Mine' }));
  expect(await refusal(ada.upload(path, files, { preview: withOwn }))).toBe('409 preview-changed');
  for (const [ignored, message] of [
    ['# Two', 'A note'],
    ['# One', 'Another note'],
  ]) {
    await replace(ignored, message);
    expect(await refusal(ada.upload(path, files, { preview }))).toBe('409 preview-changed');
  }
  await replace('# One', 'A note');
  const { body } = await ada.upload(path, files, { preview, message: 'Mine' }).expect(200);
  expect(body).toMatchObject({ public: true, message: 'Mine' });
});
