import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { escapeXml } from '../../src/formats/xml/escape.js';
import { finding, inspect, repeat, toolXml } from './inspecting.js';

describe('encodings and line ends', () => {
  const xml = toolXml('\n<help><![CDATA[Größe\n& <b>]]></help>\n', 'id="a b" name="Café" version="1"');
  const declared = (encoding: string) => `<?xml version="1.0" encoding="${encoding}"?>${xml}`;

  test.each([
    ['a byte-order mark', `\uFEFF${declared('ISO-8859-1')}`, []],
    ['CRLF', xml.replaceAll('\n', '\r\n'), []],
    ['CR', xml.replaceAll('\n', '\r'), []],
    ['a DOCTYPE', `<!DOCTYPE tool SYSTEM "../../tool.dtd">${xml}`, []],
    ['a declaration that cannot be true', declared('UTF-16'), []],
    ['UTF-16', iconv.encode(declared('UTF-8'), 'utf-16le', { addBOM: true }), ['invalid-tool']],
    ['a declared code page', iconv.encode(declared('macintosh'), 'macintosh'), ['invalid-tool']],
    ['an undeclared code page', iconv.encode(xml, 'windows-1252'), ['assumed-encoding', 'invalid-tool']],
  ])('%s gives the same tool', async (_, content, codes) => {
    const { contents, warnings } = await inspect({ 't.xml': content });
    expect(contents).toEqual((await inspect({ 't.xml': xml })).contents);
    expect(contents.tools[0]?.details.help?.text).toBe('Größe\n& <b>');
    expect(warnings.map(({ code }) => code)).toEqual(codes);
  });
});

test.each([
  ['<a></b>', 'mismatch'],
  ['<a b=c/>', 'malformed'],
  ['<a b="1" b="2"/>', 'redefined'],
  ['<command>a && b</command>', 'lone "&"'],
  ['<a b="x & y"/>', 'lone "&"'],
  ['<a>&nbsp;</a>', '&nbsp; is not defined'],
  ['<a>&#0;</a>', '&#0;'],
  ['<a b="&#xD800;"/>', '&#xD800;'],
  ['<a>\0</a>', 'U+0000'],
  [repeat(300, () => '<a>'), 'nested more than 256'],
])('a tool with %j is refused at its line', async (body, words) => {
  const { faults } = await inspect({ 't.xml': toolXml(`\r\n\r\n${body}`) });
  expect(faults).toEqual([finding('invalid-xml', 't.xml', 3, words)]);
});

describe('entities', () => {
  const withEntities = (declarations: string, body = '') =>
    `<!DOCTYPE tool [${declarations}]>\n${toolXml(body, 'id="t" version="1" name="&name;"')}`;

  test('are expanded in attributes and text, but not in CDATA', async () => {
    const declarations = `<!ENTITY q '"x"'><!ENTITY name "&q;&#33;"><!ENTITY part SYSTEM "parts/p.txt">`;
    const { contents } = await inspect({
      'a/t.xml': withEntities(declarations, '&part;<help>&name; <![CDATA[&name;]]></help>'),
      'a/parts/p.txt': '<?xml version="1.0"?><description>&name;</description>',
    });
    expect(contents.tools).toMatchObject([
      { summary: { name: '"x"!', description: '"x"!' }, details: { help: { text: '"x"! &name;' } } },
    ]);
  });

  test('do not shift line numbers', async () => {
    const xml = withEntities('<!ENTITY name "n"><!ENTITY long "\n\n\n">', '&long;\n&long;\n<a></b>');
    expect((await inspect({ 't.xml': xml })).faults).toEqual([finding('invalid-xml', 't.xml', 7, 'mismatch')]);
  });

  test.each(['../other.txt', '/other.txt', 'file:other.txt'])('cannot name %s', async (target) => {
    const xml = withEntities(`<!ENTITY name SYSTEM "${target}">`);
    const { faults, opened } = await inspect({ 'a/t.xml': xml, 'other.txt': 'x' });
    expect(faults).toEqual([finding('invalid-xml', 'a/t.xml', 2, 'not in this folder')]);
    expect(opened).toEqual(['a/t.xml']);
  });

  test.each([
    '<!ENTITY name "&name;">',
    `<!ENTITY name "&e0;">${repeat(12, (n) => `<!ENTITY e${n} "${`&e${n + 1};`.repeat(10)}">`)}<!ENTITY e12 "ha">`,
  ])('are bounded (%#)', async (declarations) => {
    const { faults } = await inspect({ 't.xml': withEntities(declarations) });
    expect(faults).toEqual([finding('invalid-xml', 't.xml', 2, 'expands too far')]);
  });
});

test('escaped text is read back as it was, from attributes and from text', async () => {
  const unit = fc.constantFrom(...'<>&"\'\t\n\r a;#\u0085\u2028\uFFFD😀', ']]>', '&amp;');
  const property = fc.asyncProperty(fc.string({ unit }), async (text) => {
    const escaped = `x${escapeXml(text)}`;
    const { contents } = await inspect({
      't.xml': toolXml(`<help>${escaped}</help>`, `id='${escaped}' name="${escaped}"`),
    });
    expect(contents.tools).toMatchObject([
      { summary: { id: `x${text}`, name: `x${text}` }, details: { help: { text: `x${text}` } } },
    ]);
  });
  await fc.assert(property, { seed: 1 });
  expect(escapeXml('\0\x1b\uD800')).toBe('\uFFFD\uFFFD\uFFFD');
});
