import { expect, test } from '@jest/globals';
import iconv from 'iconv-lite';
import { decodeText, isBinary } from '../../src/formats/text.js';

const TEXT = 'name: Café “€”\r\n';

test.each([
  ['utf-8', false],
  ['utf-8', true],
  ['utf-16le', true],
  ['utf-16be', true],
  ['utf-16le', false],
  ['utf-16be', false],
  ['utf-32le', true],
  ['windows-1252', false],
])('%s (byte-order mark: %s) is text, and is decoded', (encoding, addBOM) => {
  const bytes = iconv.encode(TEXT, encoding, { addBOM });
  expect(decodeText(bytes)).toEqual({ text: TEXT, encoding, assumed: encoding === 'windows-1252' });
  expect(isBinary(bytes)).toBe(false);
});

test('a stray byte does not garble the UTF-8 around it', () => {
  const bytes = Buffer.concat([Buffer.from('\uFEFFCafé 日本 it'), Buffer.from([0x92]), Buffer.from('s')]);
  expect(decodeText(bytes)).toMatchObject({ text: 'Café 日本 it’s', assumed: true });
});

test('an empty file is text', () => {
  expect(decodeText(new Uint8Array())).toEqual({ text: '', encoding: 'utf-8', assumed: false });
  expect(isBinary(new Uint8Array())).toBe(false);
});

test.each(['89504e470d0a1a0a0000000d', '0100020003000400', '00000000', 'fffe41000000'])('%s is binary', (hex) => {
  expect(isBinary(Buffer.from(hex, 'hex'))).toBe(true);
});
