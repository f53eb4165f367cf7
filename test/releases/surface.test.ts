import { beforeAll, describe, expect, test } from '@jest/globals';
import { RELEASED_BUILDS, TODAY } from './support/builds.js';
import { type Build, Deployment } from './support/deployment.js';
import { brokenCommands, readCommands } from './surface/commands.js';
import { documentedNames } from './surface/documented.js';
import { brokenMigrations, readMigrations } from './surface/migrations.js';
import { brokenRoutes } from './surface/routes.js';

const SET_UP_MS = 300_000;

async function surfaceOf(build: Build) {
  const shed = await Deployment.external();
  const [openApi, commands] = await Promise.all([
    shed.serving(build, ({ anonymous }) => anonymous.read('/openapi.json')),
    readCommands(build.root),
  ]);
  return { openApi, commands, names: documentedNames(build.root), migrations: readMigrations(build.root) };
}

let today: Awaited<ReturnType<typeof surfaceOf>>;
beforeAll(async () => void (today = await surfaceOf(TODAY)), SET_UP_MS);

// Each test first looks for something that every release has, since a reader that found nothing would miss nothing.
describe.each(RELEASED_BUILDS)('what $name offered', (release) => {
  let released: typeof today;
  beforeAll(async () => void (released = await surfaceOf(release)), SET_UP_MS);

  test('every route takes what it took, and gives what it gave', () => {
    expect(Object.keys(released.openApi.paths)).toContain('/api/v1/installables');
    expect(brokenRoutes(released.openApi, today.openApi)).toEqual([]);
  });

  test('every command keeps its flags and arguments', () => {
    expect(released.commands['shed admin import'].flags).toContain('--owner <>');
    expect(brokenCommands(released.commands, today.commands)).toEqual([]);
  });

  test('every error, warning and setting remains', () => {
    const known = ['error not-found (404)', 'warning moved-tag', 'setting SHED_URL', 'command setting SHED_TOKEN'];
    expect(released.names).toEqual(expect.arrayContaining(known));
    expect(released.names.filter((name) => !today.names.includes(name))).toEqual([]);
  });

  test('every migration is as it was', () => {
    expect(Object.keys(released.migrations)).toContain('1797811200000-registry.ts');
    expect(brokenMigrations(released.migrations, today.migrations)).toEqual([]);
  });
});
