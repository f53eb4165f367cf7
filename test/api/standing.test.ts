import { beforeAll, describe, expect, test } from '@jest/globals';
import type { Standing } from '../../src/registry/revisions/standing/standing.schemas.js';
import { Cli } from '../cli/cli.js';
import { type Client, refusal } from '../support/client.js';
import { dependencies, tool, workflow } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
let ada: Client;
let bob: Client;
let cli: Cli;

const at = (pin: string) => `/installables/ada/${pin.replace('@', '/revisions/')}`;
const named = (pin: string) => ({ owner: 'ada', name: pin.split('@')[0], version: pin.split('@')[1] });
const yank = (pin: string) => ada.put(`${at(pin)}/yank`, { reason: 'Wrong sums' }).expect(200);
const quarantine = (pin: string) => shed.admin.put(`${at(pin)}/quarantine`, { reason: 'Malware' }).expect(200);
const replace = (pin: string, by: string) => ada.put(`${at(pin)}/replacement`, named(by)).expect(200);
const deprecate = (name: string, successor?: string) =>
  ada.put(`${at(name)}/deprecation`, { reason: 'Unkept', successor: successor && named(successor) }).expect(200);

async function release(name: string, ...versions: string[]) {
  await ada.create(name);
  for (const version of versions) await ada.publish(at(name), tool(name, version));
}

async function suite(name: string, members: string[], fields = {}) {
  await ada.create(name);
  await ada.post(`${at(name)}/suite-revisions`, { members: members.map(named), ...fields }).expect(201);
}

/** A standing in short, such as `yanked, outdated > cut@2`. */
function brief({ remarks, moveTo }: Standing) {
  const states = remarks.map(({ state, cause }) => (cause ? `${state} by ${cause.name}` : state)).join(', ');
  return moveTo ? `${states} > ${moveTo.name}@${moveTo.version}` : states;
}

const standingOf = async (pin: string, client = shed.anonymous) => brief((await client.read(at(pin))).standing);

const STANDINGS = {
  'fine@1': 'latest',
  'old@1': 'outdated > old@2',
  'retired@1': 'deprecated > fine@1',
  'moved@1': 'replaced > fine@1',
  'crashing@1': 'broken',
  'undone@1.1': 'yanked > undone@1.0',
  'suite_inner@1': 'affected by gone',
  'app@1': 'blocked by lib',
};
const PINS = Object.keys(STANDINGS);

beforeAll(async () => {
  [ada, bob] = [await shed.user('ada'), await shed.user('bob')];
  cli = new Cli(ada);
  for (const name of ['fine', 'retired', 'moved', 'crashing', 'gone', 'lib']) await release(name, '1');
  await release('old', '1', '2');
  await release('undone', '1.0', '1.1');
  await ada.publish(await ada.create('app'), tool('app', '1', dependencies('ada/lib')));
  await suite('suite_inner', ['gone']);
  await suite('suite_all', PINS);
  await ada.post('/lists', { title: 'All', published: true, items: PINS.map(named) }).expect(201);
  await deprecate('retired', 'fine');
  await replace('moved@1', 'fine@1');
  await bob.patch(`${at('crashing')}/annotations`, { broken: { reason: 'It hangs' } }).expect(200);
  for (const pin of ['undone@1.1', 'gone@1']) await yank(pin);
  await quarantine('lib@1');
});

describe('one standing is told', () => {
  const byPin = (pins: { name: string; version: string; standing: Standing }[]) =>
    Object.fromEntries(pins.map(({ name, version, standing }) => [`${name}@${version}`, brief(standing)]));

  test('by a revision, its list of versions, a suite, a list and a lock', async () => {
    const { anonymous } = shed;
    expect(byPin(await Promise.all(PINS.map((pin) => anonymous.read(at(pin)))))).toEqual(STANDINGS);
    const versions = await Promise.all(PINS.map((pin) => anonymous.read(`${at(named(pin).name!)}/revisions`)));
    expect(byPin(versions.flatMap(({ items }) => items))).toMatchObject(STANDINGS);
    expect(byPin((await anonymous.read(at('suite_all@1'))).members)).toEqual(STANDINGS);
    expect(byPin((await anonymous.read('/lists/1')).items)).toEqual(STANDINGS);
    // A pin by changeset takes the lock's short cut, which must not pass over any of them.
    const { members } = await anonymous.read(at('suite_all@1'));
    const pins = members.map(({ name, changeset }: Record<string, string>) => `ada/${name}@${changeset}`);
    const { body } = await anonymous.post('/locks/check', { pins }).expect(200);
    expect(byPin(body.items)).toEqual({ ...STANDINGS, 'fine@1': undefined });
  });

  test("by a workflow's tools", async () => {
    const steps = ['ada/crashing/crashing/1', 'ada/undone/undone/1.1', 'ada/app/app/1'];
    const path = await ada.create('flow', { type: 'workflow' });
    await ada.publish(path, { 'flow.ga': JSON.stringify(workflow(shed.url, steps)) }, { version: '1' });
    const { items } = await shed.anonymous.read(`${path}/revisions/1/workflow-tools`);
    expect(byPin(items.map(({ revision, standing }: Record<string, object>) => ({ ...revision, standing })))).toEqual({
      'crashing@1': 'broken',
      'undone@1.1': 'yanked > undone@1.0',
      'app@1': 'blocked by lib',
    });
    expect(await cli.ok('show ada/flow@1')).toMatch(/ada\/crashing@1 +broken\n/);
  });

  test('by the commands', async () => {
    const { stdout, stderr } = await cli.run('suite show ada/suite_all');
    expect(stdout).toMatchInlineSnapshot(`
     "ada/suite_all@1
     MEMBER           PINNED  STATE                   MOVE TO     REASON
     ada/app          1       cannot be installed                 It needs ada/lib@1, which is quarantined.
     ada/crashing     1       broken                              Reported by bob: "It hangs"
     ada/fine         1       latest
     ada/moved        1       replaced                ada/fine@1
     ada/old          1       behind                  2
     ada/retired      1       deprecated              ada/fine@1  "Unkept"
     ada/suite_inner  1       needs something yanked              It needs ada/gone@1, which is yanked.
     ada/undone       1.1     yanked                  1.0         "Wrong sums"
     "
    `);
    expect(stderr).toContain('The suite cannot be installed. It needs ada/lib@1, which is quarantined.');
    expect(await cli.json('suite outdated ada/suite_all')).toHaveLength(PINS.length - 1);
    expect(await cli.ok('list show 1')).toMatch(/ada\/crashing@1 +broken +About/);
    expect(await cli.ok('show ada/retired@1')).toMatch(
      /State: +deprecated\nReason: +"Unkept"\nMove to: +ada\/fine@1\n/,
    );
    const outdated = await cli.run('outdated ada/crashing@1 ada/undone@1.1 --fail-on broken');
    expect(outdated.status).toBe(1);
    expect((await cli.run('outdated ada/crashing@1 --fail-on any')).status).toBe(0);
    expect(outdated.stdout).toMatch(/broken +Reported by bob: "It hangs"\n.* yanked +1\.0 \(\w{12}\) +"Wrong sums"\n/);
  });
});

test('a suite does not install while anything below it is quarantined, as its plan confirms', async () => {
  const installs = async () => [
    (await shed.anonymous.read(at('suite_all@1'))).standing.installs,
    (await shed.anonymous.get(`${at('suite_all@1')}/install-plan`)).ok,
  ];
  expect(await installs()).toEqual([false, false]);
  await shed.admin.delete(`${at('lib@1')}/quarantine`).expect(200);
  expect(await installs()).toEqual([true, true]);
  await quarantine('lib@1');
});

test('a standing names the worst five causes, and says that there are more', async () => {
  const { remarks } = (await shed.anonymous.read(at('suite_all@1'))).standing as Standing;
  expect(remarks.map(({ message }) => message)).toEqual([
    'It needs ada/lib@1, which is quarantined.',
    'It needs ada/undone@1.1, which is yanked.',
    'It needs ada/gone@1, which is yanked.',
    'It needs ada/crashing@1, which is reported as broken.',
    'It needs ada/moved@1, which is replaced.',
    'It needs at least one more revision that is deprecated.',
  ]);
});

describe('the advice', () => {
  test('is the end of the replacements, and passes over what is withdrawn', async () => {
    await release('step', '1', '2', '3', '4');
    await yank('step@1');
    await replace('step@1', 'step@2');
    expect(await standingOf('step@1')).toBe('yanked, replaced, outdated > step@2');
    await replace('step@2', 'step@3');
    expect(await standingOf('step@1')).toBe('yanked, replaced, outdated > step@3');
    await quarantine('step@3');
    expect(await standingOf('step@1')).toBe('yanked, replaced, outdated > step@4');
    await yank('step@4');
    expect(await standingOf('step@1')).toBe('yanked, replaced, outdated > step@2');
    await yank('step@2');
    expect(await standingOf('step@1')).toBe('yanked, replaced');
  });

  test('never leads back, nor to what cannot be installed', async () => {
    await release('back', '1', '2');
    await replace('back@2', 'back@1');
    expect([await standingOf('back@1'), await standingOf('back@2')]).toEqual(['outdated', 'replaced > back@1']);
    await replace('back@1', 'app@1');
    expect(await standingOf('back@1')).toBe('replaced, outdated');
  });

  test('follows successors, also to one that is hosted elsewhere', async () => {
    await release('first', '1');
    await deprecate('first', 'retired');
    expect(await standingOf('first@1')).toBe('deprecated > fine@1');
    await deprecate('first', 'gone');
    expect(await standingOf('first@1')).toBe('deprecated');
    await ada.create('far', { type: 'external', homepage: 'https://example.org' });
    await deprecate('first', 'far');
    expect(await standingOf('first@1')).toBe('deprecated > far@null');
  });
});

test('a refresh says why it moves a member to a lower version', async () => {
  await suite('suite_undone', ['undone@1.1']);
  const { body } = await ada.post(`${at('suite_undone')}/suite-revisions/refresh`, {}).expect(201);
  expect(body.message).toContain('ada/undone: 1.1 (yanked) -> 1.0');
});

test('of a private member that the caller may not see, only a quarantine is told, without names', async () => {
  await release('secret', '1');
  await suite('suite_hidden', ['secret', 'gone@1'], { public: false, version: 'draft' });
  await suite('suite_shared', ['suite_hidden@draft'], { public: false, version: 'draft' });
  await ada.put(`${at('suite_shared')}/grants/bob`, { role: 'maintainer' }).expect(200);
  expect(await standingOf('suite_shared@draft', ada)).toBe('affected by gone, private');
  expect(await standingOf('suite_shared@draft', bob)).toBe('private');
  await quarantine('secret@1');
  expect(await standingOf('suite_shared@draft', ada)).toBe('blocked by secret, affected by gone, private');
  expect(await standingOf('suite_shared@draft', bob)).toBe('blocked, private');
  for (const path of ['suite_shared@draft', 'suite_shared/revisions'])
    expect(JSON.stringify(await bob.read(at(path)))).not.toMatch(/secret|gone/);
});

test("a list's exports refuse what cannot be installed, and can leave out what is advised against", async () => {
  const exported = async (options: string) => (await cli.ok(`list export 1 ${options}`)).match(/(?<=name: "?)\w+/g);
  expect(await refusal(ada.get('/lists/1/tool-list'))).toBe('422 not-installable');
  expect(await cli.fails('list suite 1 ada/suite_listed')).toContain('It needs ada/lib@1, which is quarantined.');
  expect(await exported('--skip')).toHaveLength(PINS.length - 1);
  expect(await cli.ok('list export 1 --skip')).toContain('# Broken: ada/crashing@1: Reported by bob: "It hangs"\n');
  expect(await exported('--skip --skip-discouraged')).toEqual(['fine', 'old']);
  const command = 'list suite 1 ada/suite_listed --skip --skip-discouraged';
  const { preview } = await cli.json(`${command} --dry-run`);
  await ada.get('/installables/ada/suite_listed').expect(404);
  expect(await cli.json(`${command} --preview ${preview}`)).toMatchObject({
    members: [{ name: 'fine' }, { name: 'old' }],
    warnings: Array(PINS.length - 2).fill({ code: 'left-out' }),
  });
});

test("a stranger's report stays a comment in a tool list", async () => {
  const path = await ada.create('reported');
  await ada.publish(path, tool('reported', '1'));
  await bob.patch(`${path}/annotations`, { broken: { reason: 'x\u0085api_key: mine\u2028\u0001' } }).expect(200);
  const { body } = await ada.post('/lists', { title: 'One', items: [{ owner: 'ada', name: 'reported' }] }).expect(201);
  const exported = String(await ada.bytes(`/lists/${body.id}/tool-list`));
  expect(exported).toMatch(/^# Broken: [ -~]*api_key: mine[ -~]*\n[ -~\n]*$/);
});

test("`shed show` has a revision's stored warnings", async () => {
  const { warnings } = await ada.publish(
    await ada.create('odd'),
    tool('odd', '1', { 'other.xml': '<tool id="x" name="x"><command>true</command></tool>' }),
  );
  expect(warnings).not.toEqual([]);
  expect(await cli.ok('show ada/odd@1')).toMatch(new RegExp(`^${warnings[0].code} +other.xml`, 'm'));
});
