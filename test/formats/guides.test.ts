import { expect, test } from '@jest/globals';
import { readGuides } from '../../src/formats/guides/read-guides.js';
import { messagesOf } from '../../src/formats/guides/translations.js';
import { GOOD } from '../support/guides.js';

const read = (files: Record<string, string | Buffer>) =>
  readGuides(Object.entries(files).map(([path, content]) => ({ path, bytes: Buffer.from(content) }))).guides;

test.each([
  ['CRLF', (text: string) => text.replaceAll('\n', '\r\n')],
  ['a byte-order mark', (text: string) => `\uFEFF${text}`],
  ['UTF-16', (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['Latin-1', (text: string) => Buffer.from(text, 'latin1')],
])('files with %s and capitals in their names give the same guides', (_, save) => {
  const saved = Object.entries(GOOD).map(([path, text]) => [path.toUpperCase(), save(text)]);
  expect(read(Object.fromEntries(saved))).toEqual(read(GOOD));
});

test('each heading, paragraph, item and cell is one message, and code is none', () => {
  const page =
    'Top\n===\n## Part ##\n> Quoted\n> on\n\n- 1\n  - Inner\n\n| a | b |\n|---|---|\n| a | c |\n\n```\n{{ code }}\n```\n';
  expect([...messagesOf(read({ 'pages/x.md': page })).keys()]).toEqual([
    'Top',
    'Part',
    'Quoted on',
    '1',
    'Inner',
    'a',
    'b',
    'c',
  ]);
});
