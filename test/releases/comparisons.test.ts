import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { writeFiles } from '../cli/cli.js';
import { differences } from './data/differences.js';
import { unansweredRoutes } from './data/questions.js';
import { unfilledIn } from './data/unfilled.js';
import { brokenCommands, parseHelp } from './surface/commands.js';
import { brokenMigrations } from './surface/migrations.js';
import { brokenRoutes } from './surface/routes.js';
import { type Schema, SchemaComparison } from './surface/schemas.js';

const TEXT = { type: 'string' };
const NULLABLE = { anyOf: [TEXT, { type: 'null' }] };
const object = (properties: Record<string, Schema>, ...required: string[]) => ({
  type: 'object',
  properties,
  required,
});
const list = (items: Schema) => ({ type: 'array', items });

describe('schemas', () => {
  test.each<[string, Schema, Schema, string[], string[]]>([
    ['an optional field is added', object({}), object({ a: TEXT }), [], []],
    ['a required field is added', object({}), object({ a: TEXT }, 'a'), ['x.a is now required'], []],
    ['a field becomes optional', object({ a: TEXT }, 'a'), object({ a: TEXT }), [], ['x.a may now be absent']],
    ['an item loses a field', list(object({ a: TEXT })), list(object({})), ['x[].a is gone'], ['x[].a is gone']],
    ['a value is added', { enum: ['a'] }, { enum: ['a', 'b'] }, [], []],
    ['a value goes', { enum: ['a', 'b'] }, { const: 'a' }, ['x has lost the value "b"'], ['x has lost the value "b"']],
    ['text becomes a choice', TEXT, { ...TEXT, enum: ['a'] }, ['x now takes only some values'], []],
    ['null is added', TEXT, NULLABLE, [], ['x may now be null']],
    ['null goes', NULLABLE, TEXT, ['x can no longer be null'], []],
    ['fractions are added', { type: 'integer' }, { type: 'number' }, [], ['x may now be number']],
    ['a limit is added', TEXT, { ...TEXT, maxLength: 5 }, ['x has a stricter maxLength'], []],
    ['a limit is raised', { minimum: 1, maximum: 5 }, { minimum: 2, maximum: 9 }, ['x has a stricter minimum'], []],
  ])('when %s', (_, released, current, inRequests, inResponses) => {
    expect(new SchemaComparison('request').breaks('x', released, current)).toEqual(inRequests);
    expect(new SchemaComparison('response').breaks('x', released, current)).toEqual(inResponses);
  });

  test('one that contains itself is followed by its references, whatever its name', () => {
    const [tree, node] = [{ $ref: '#/Tree' }, { $ref: '#/Node' }];
    const named = [{ Tree: object({ a: TEXT, below: list(tree) }) }, { Node: object({ below: list(node) }) }] as const;
    expect(new SchemaComparison('response', ...named).breaks('x', tree, node)).toEqual(['x.a is gone']);
  });
});

describe('routes', () => {
  const content = { 'application/json': { schema: object({ a: TEXT }) } };
  const empty = { 'application/json': { schema: object({}) } };
  const query = { name: 'q', in: 'query', schema: TEXT };
  const api = (changes = {}, path = '/a/{id}') => ({
    paths: {
      [path]: { put: { parameters: [query], requestBody: { content }, responses: { 200: { content } }, ...changes } },
    },
  });

  test.each([
    [api({}, '/b/{id}'), 'is gone'],
    [api({ parameters: [] }), 'parameters.query.q is gone'],
    [api({ parameters: [{ ...query, required: true }] }), 'parameters.query.q is now required'],
    [api({ requestBody: { content, required: true } }), 'now requires a body'],
    [api({ requestBody: { content: empty } }), 'body.a is gone'],
    [api({ requestBody: undefined }), 'body as application/json is gone'],
    [api({ responses: { 201: { content } } }), 'reply 200 is gone'],
    [api({ responses: { 200: { content: empty } } }), 'reply 200.a is gone'],
  ])('case %# is a break', (current, fault) => {
    expect(brokenRoutes(api(), current)).toEqual([`PUT /a/{id} ${fault}`]);
  });

  test('a path parameter may get another name', () => {
    expect(brokenRoutes(api(), api({}, '/a/{key}'))).toEqual([]);
  });
});

describe('commands', () => {
  const HELP = `Usage: shed pack [options] [command] <folder> [name]

Options:
  -o, --output <file>  where it goes
  --format <format>    how it is packed (choices: "tar",
                       "zip", default: "tar")

Other commands:
  list|ls [options]    list what is
                       packed
  help [command]       display help for command

Examples:
  shed pack tools
`;

  test('help is read with its aliases and wrapped choices', () => {
    expect(parseHelp(HELP)).toEqual({
      subcommands: ['list', 'ls'],
      flags: ['-o <>', '--output <>', '--format <>', '--format <> tar', '--format <> zip'],
      fewestArguments: 1,
      mostArguments: 2,
    });
  });

  test.each([
    ['-o, ', '', ['pack -o <> is gone']],
    ['"zip"', '"xz"', ['pack --format <> zip is gone']],
    ['[name]', '<name>', ['pack needs more arguments']],
    [' [name]', '', ['pack takes fewer arguments']],
    ['<folder> [name]', '[folders...]', []],
  ])('with %j changed to %j', (from, to, faults) => {
    expect(brokenCommands({ pack: parseHelp(HELP) }, { pack: parseHelp(HELP.replace(from, to)) })).toEqual(faults);
  });

  test('a command may not go', () => {
    expect(brokenCommands({ pack: parseHelp(HELP) }, {})).toEqual(['pack is gone']);
  });
});

test('migrations may only be added, and only at the end', () => {
  const released = { '10-a.ts': 'a', '20-b.ts': 'b' };
  expect(brokenMigrations(released, { ...released, '30-c.ts': 'c' })).toEqual([]);
  expect(brokenMigrations(released, { '10-a.ts': 'A', '15-c.ts': 'c' })).toEqual([
    '10-a.ts was edited',
    '20-b.ts is gone',
    '15-c.ts is dated before a released migration',
  ]);
});

test('an answer may gain fields, and nothing else', () => {
  const released = { a: [{ b: 1 }], c: null, d: [1] };
  expect(differences(released, { ...released, a: [{ b: 1, added: 2 }] })).toEqual([]);
  expect(differences(released, { a: [{ b: '1' }], d: [1, 2] })).toEqual([
    'a[0].b: 1 became "1"',
    'c: null became absent',
    'd: 1 items became 2',
  ]);
});

test('a route that only refused counts as unanswered', () => {
  const paths = { '/a/{id}': { get: {} }, '/b': { get: {} }, '/c': { put: {} } };
  const answers = { 'admin /a/1?q=2': { status: 200 }, 'admin /b': { status: 404 } };
  expect(unansweredRoutes({ paths }, answers)).toEqual(['/b']);
});

test('empty tables and columns are found in a backup', () => {
  const tables = { empty: ['a'], sparse: ['a', 'b'] };
  const folder = writeFiles({ 'backup.json': JSON.stringify({ tables }), 'tables/sparse/0': '\\N\t\\N\n1\t\\N\n' });
  execFileSync('tar', ['-cf', 'backup.tar', 'backup.json', 'tables'], { cwd: folder });
  expect(unfilledIn(join(folder, 'backup.tar'))).toEqual(['empty', 'sparse.b']);
});
