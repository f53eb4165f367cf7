// The same thing, as other programs and people write it, gives the same result or a message that names the cause.
import { beforeAll, expect, test } from '@jest/globals';
import iconv from 'iconv-lite';
import { sha256Of } from '../../src/formats/files.js';
import type { Client } from '../support/client.js';
import { useGpg } from '../support/gpg.js';
import { dependencies, tarball, tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
const gpg = useGpg();
const archive = tarball(tool('sort', '1.10'));
const sha256 = sha256Of(archive);
let ada: Client;
let path: string;
let fingerprint: string;
let armored: { key: string; signature: string };

beforeAll(async () => {
  ada = await shed.user('ada');
  path = await ada.create('sorter');
  await ada.publish(path, archive);
  fingerprint = gpg.generate();
  armored = { key: gpg.export(fingerprint), signature: gpg.sign(fingerprint, archive).toString() };
});

test.each([
  'SUM',
  ' SUM\r\n',
  'SUM  my tools.tar.gz\n',
  'SUM *upload.tgz',
  '\\SUM  back\\\\slash.tgz',
  'SHA256 (upload.tgz) = SUM',
  'SHA2-256(upload.tgz)= SUM',
  'sha256:SUM',
])('the checksum %j is checked, in either letter case', async (form) => {
  const upload = (sum: string) => ada.upload(path, archive, { sha256: form.replace('SUM', sum) });
  await upload(sha256.toUpperCase()).expect(200);
  expect((await upload(sha256Of('other'))).body.code).toBe('checksum-mismatch');
});

test.each([sha256.slice(1), `${sha256}0`, `${sha256}  one\n${sha256}  two`])('%j is no checksum', async (given) => {
  const { body } = await ada.upload(path, archive, { sha256: given }).expect(400);
  expect(body.detail).toBe('sha256: must be 64 hexadecimal digits.');
});

test.each<[string, (text: string) => string]>([
  ['white space around it', (text) => `\uFEFF \n\t${text}  \n\n`],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ['indentation and trailing blanks', (text) => text.replaceAll('\n', ' \n    ')],
  ['no blank line', (text) => text.replace('\n\n', '\n')],
  ['doubled line ends', (text) => text.replaceAll('\n', '\n\n')],
  ['one line', (text) => text.replaceAll('\n', ' ')],
  ['no-break and zero-width spaces', (text) => text.replaceAll(' ', '\u00A0').replaceAll('\n', '\u200B\n')],
  ['a comment, in a message', (text) => `Here it is:\n${text.replace('\n', '\nComment: Made by me\n')}Regards`],
])('a key and a signature pasted with %s are read', async (_, paste) => {
  const key = await ada.post('/users/ada/keys', { armoredKey: paste(armored.key) }).expect(201);
  expect(key.body.fingerprint).toBe(fingerprint);
  const signed = await ada.upload(path, archive, { signature: paste(armored.signature) }).expect(200);
  expect(signed.body.signatures).toMatchObject([{ fingerprint, status: 'valid' }]);
});

test('a key that is cut short or damaged, or whose signatures would never be accepted, is refused as such', async () => {
  const detailOf = async (armoredKey: string) => (await ada.post('/users/ada/keys', { armoredKey })).body.detail;
  expect(await detailOf(armored.key.slice(0, 200))).toContain('last line');
  expect(await detailOf(armored.key.replace('\n\n', '\n\n> '))).toContain('characters');
  expect(await detailOf(gpg.export(gpg.generate({ algorithm: 'dsa1024' })))).toContain('DSA');
});

test('a version keeps its last zero, and is refused as a JSON number, which has lost it', async () => {
  const suite = await ada.create('suite_numbers');
  const send = (version: string) =>
    ada
      .post(`${suite}/suite-revisions`)
      .type('json')
      .send(`{"version": ${version}, "members": [{"owner": "ada", "name": "sorter"}]}`);
  expect((await send('1.10').expect(400)).body.detail).toBe('version: must be text.');
  expect((await send('"1.10"').expect(201)).body).toMatchObject({ version: '1.10', members: [{ version: '1.10' }] });
});

test.each([
  ['utf-8', 'UTF-8', true],
  ['utf-16le', 'UTF-16', true],
  ['utf-16be', 'UTF-16', true],
  ['latin1', 'ISO-8859-1', false],
  ['windows-1252', 'windows-1252', false],
  ['windows-1252', undefined, false],
])(
  'a tool, its macros and its dependencies are read in %s declared as %s, with CRLF',
  async (encoding, name, addBOM) => {
    const texts = {
      'a.xml':
        '<tool id="a" name="Café" version="@V@">\n<macros><import>m.xml</import></macros>\n<expand macro="d"/>\n</tool>',
      'm.xml':
        '<macros>\n<token name="@V@">1.10</token>\n<xml name="d"><description>Größe</description></xml>\n</macros>',
      ...(dependencies('ada/sorter') as Record<string, string>),
    };
    const declaration = name ? `<?xml version="1.0" encoding="${name}"?>\n` : '';
    const encode = (text: string) => iconv.encode((declaration + text).replaceAll('\n', '\r\n'), encoding, { addBOM });
    const files = Object.fromEntries(Object.entries(texts).map(([file, text]) => [file, encode(text)]));
    expect(await ada.publish(await ada.create(`in-${encoding}-${addBOM}-${!!name}`), files)).toMatchObject({
      version: '1.10',
      tools: [{ name: 'Café', description: 'Größe' }],
      dependencies: [{ name: 'sorter', version: '1.10' }],
    });
  },
);
