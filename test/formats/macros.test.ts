import { describe, expect, test } from '@jest/globals';
import { finding, inspect, repeat, toolXml } from './inspecting.js';

const req = (name: string) => `<requirement>${name}</requirement>`;
const tool = (macros: string, body = '') => toolXml(`<macros>${macros}</macros>\n<requirements>${body}</requirements>`);

async function requirementsOf(macros: string, body: string, files = {}) {
  const { contents, faults } = await inspect({ 'a/t.xml': tool(macros, body), ...files });
  expect(faults).toEqual([]);
  return contents.tools[0]?.summary.requirements.map(({ name, version }) => (version ? `${name}=${version}` : name));
}

test.each([
  [
    'nested tokens, in any order',
    '<token name="@A@">@B@+1</token><token name="@B@">$&amp;</token>',
    req('@A@'),
    ['$&+1'],
  ],
  ['a token with a comment in it', '<token name="V">1<!-- no -->2</token>', req('V'), ['12']],
  [
    'old-style macros, which lose to the short form',
    `<token name="@A@">new</token><macro type="token" name="@A@">old</macro><macro name="m">${req('@A@')}</macro>`,
    '<expand macro="m"/>',
    ['new'],
  ],
  [
    'parameters and defaults, which reach yielded content and hide global tokens',
    `<token name="@B@">global</token><xml name="m" tokens="a" token_b="default">${req('@A@ @B@')}<yield/></xml>`,
    `<expand macro="m" a="1"/><expand macro="m" a="2" b="3">${req('@B@')}</expand>${req('@B@')}`,
    ['1 default', '2 3', '3', 'global'],
  ],
  [
    'token_quote, and a token as the name of an attribute',
    '<xml name="m" token_quote="__" tokens="key"><requirement __KEY__="2">@KEY@</requirement></xml>',
    '<expand macro="m" key="version"/>',
    ['@KEY@=2'],
  ],
  [
    'named yields; one that is left unfilled takes the unnamed content',
    '<xml name="m"><yield name="a"/><yield/><yield name="b"/></xml>',
    `<expand macro="m">${req('rest')}<token name="a">${req('first')}</token></expand>`,
    ['first', 'rest', 'rest'],
  ],
  [
    'a yield and a parameter passed on to another macro',
    `<xml name="in" tokens="v">${req('@V@')}<yield/></xml><xml name="out" tokens="w"><expand macro="in" v="@W@!"><yield/></expand></xml>`,
    `<expand macro="out" w="1">${req('given')}</expand>`,
    ['1!', 'given'],
  ],
  [
    'a macro yielded into itself',
    `<xml name="m">${req('x')}<yield/></xml>`,
    '<expand macro="m"><expand macro="m"/></expand>',
    ['x', 'x'],
  ],
])('%s', async (_, macros, body, expected) => {
  expect(await requirementsOf(macros, body)).toEqual(expected);
});

test('imports are relative to the tool, and lose to later imports and to the importer', async () => {
  const tokens = (value: string, ...names: string[]) =>
    names.map((name) => `<token name="${name}">${value}</token>`).join('');
  const names = await requirementsOf(
    `${tokens('own', 'A')}<import>sub/1.xml</import><import>../3.xml</import>`,
    req('A B C D'),
    {
      'a/sub/1.xml': `<macros>${tokens('1', 'A', 'B', 'C')}<import>2.xml</import></macros>`,
      'a/2.xml': `<macros>${tokens('2', 'C', 'D')}</macros>`,
      '3.xml': `<macros>${tokens('3', 'A', 'B')}</macros>`,
    },
  );
  expect(names).toEqual(['own 3 1 2']);
});

test('the digest follows the expanded tool and its templates, not its layout', async () => {
  const digest = async (xml: string) => (await inspect({ 't.xml': xml })).contents.tools[0]!.digest;
  const plain = await digest(toolXml(`<requirements>${req('x')}</requirements>`));
  expect(await digest(tool('<token name="T">x</token>', `\n <!-- c -->${req('T')}`))).toBe(plain);
  expect(await digest(tool('<token name="T">y</token>', req('T')))).not.toBe(plain);
  const template = (text: string) => digest(tool(`<template name="t">${text}</template>`));
  expect(await template('a')).not.toBe(await template('b'));
});

describe('what Galaxy cannot expand is refused', () => {
  test.each(['gone.xml', 'M.xml', '../m.xml', '/m.xml', ' m.xml ', ''])('the import %j', async (name) => {
    const { faults } = await inspect({ 't.xml': tool(`\n<import>${name}</import>`), 'm.xml': '<macros/>' });
    expect(faults).toEqual([finding('missing-macro-file', 't.xml', 2, `"${name}"`)]);
  });

  test.each([
    ['', '<expand macro="other"/>', 'No macro is named "other"'],
    ['', '<expand/>', 'no `macro` attribute'],
    ['<xml name="m" tokens="a"/>', '<expand macro="m"/>', 'needs the attribute "a"'],
    ['<xml name="m"/>', '<expand macro="m"><token name="x"/></expand>', 'no <yield name="x">'],
    ['<xml name="m"><a><expand macro="m"/></a></xml>', '<expand macro="m"/>', 'm → m'],
    ['<xml name="m"><expand macro="m"/></xml>', '<expand macro="m"/>', 'expands itself'],
    ['<token name="A">B</token><token name="B">A</token>', '', 'contains itself'],
    ['<token name="KEY">a b</token>', '<a KEY="1"/>', 'would be named "a b"'],
    ['<token>1</token>', '', 'has no name'],
    ['<import>t.xml</import>', '', 't.xml → t.xml'],
  ])('%s %s', async (macros, body, words) => {
    const { faults } = await inspect({ 't.xml': tool(`<xml name="unused"/>${macros}`, body) });
    expect(faults).toMatchObject([{ code: 'invalid-macro', message: expect.stringContaining(words) }]);
  });

  test('a mistake in a shared macro file is told once, where it is', async () => {
    const xml = tool('<import>m.xml</import>', '<expand macro="m"/>');
    const macros = '<macros>\n<xml name="m">\n<expand macro="typo"/></xml></macros>';
    const { faults } = await inspect({ 'a.xml': xml, 'b.xml': xml, 'm.xml': macros });
    expect(faults).toEqual([finding('invalid-macro', 'm.xml', 3, '"typo"')]);
  });
});

describe('expansion is bounded', () => {
  const twice = (text: string) => text + text;
  const doubling = repeat(40, (n) => `<xml name="m${n}">${twice(`<expand macro="m${n + 1}"/>`)}</xml>`);
  const imports = Array.from({ length: 41 }, (_, n) => [
    `${n}.xml`,
    `<macros>${n < 40 ? twice(`<import>${n + 1}.xml</import>`) : ''}</macros>`,
  ]);

  test.each([
    ['macros that double', tool(`${doubling}<xml name="m40"/>`, '<expand macro="m0"/>'), 'nodes'],
    ['imports that double', tool('<import>0.xml</import>'), 'nodes'],
    [
      'tokens that double',
      tool(repeat(60, (n) => `<token name="@${n}@">${twice(`@${n + 1}@`)}</token>`)),
      'characters',
    ],
    [
      'a long text, often',
      tool(`<xml name="m">${req('x'.repeat(50_000))}</xml>`, '<expand macro="m"/>'.repeat(20)),
      'characters',
    ],
    ['very many tokens', tool(repeat(900, (n) => `<token name="@${n}@"/>`)), 'steps'],
  ])('%s', async (_, xml, resource) => {
    const files = { 't.xml': xml, ...Object.fromEntries(imports) };
    const { faults } = await inspect(files, { macroNodes: 2000, parsedFileBytes: 100_000 });
    expect(faults).toMatchObject([{ code: 'invalid-macro', message: expect.stringContaining(resource) }]);
  });

  test('many tools that are each within the limit', async () => {
    const macros = `<macros><xml name="m"><a>${'x'.repeat(100_000)}</a></xml></macros>`;
    const xml = tool('<import>m.xml</import>', '<expand macro="m"/>'.repeat(100));
    const tools = Array.from({ length: 30 }, (_, n) => [`t${n}.xml`, xml]);
    const { faults } = await inspect({ 'm.xml': macros, ...Object.fromEntries(tools) });
    expect(faults).toMatchObject([
      { code: 'archive-too-large', message: expect.stringContaining('Split the package') },
    ]);
  });
});
