import { expect, test } from '@jest/globals';
import { withRevisionsAdded } from '../../src/formats/galaxy/tool-list-edit.js';

const NEW = 'bbbbbbbbbbbb';
const edited = (list: string | Buffer, ...additions: (string | undefined)[]) =>
  withRevisionsAdded(Buffer.from(list), 'list.yml', additions.length > 0 ? additions : [NEW]);

/** What is between « and » is expected to be added. */
const before = (marked: string) => marked.replace(/«[^»]*»/g, '');
const after = (marked: string) => marked.replace(/[«»]/g, '');

test.each([
  `tools:\n- name: a\n  revisions:\n  - aaa # Old«\n  - ${NEW}»\n  # Later\n  owner: o\n`,
  `tools:\n    -   name: a\n        revisions:\n            -   'aaa'«\n            -   '${NEW}'»`,
  `tools:\n- name: a\n  revisions:\n  - '123456789012'«\n  - ${NEW}»\n`,
  `tools:\n- {name: a, revisions: [aaa«, ${NEW}»]}\n`,
  `tools:\n- name: a\n  revisions: [«${NEW}»]\n`,
  `tools:\n- name: a\n  revisions:« [${NEW}]»\n  owner: o\n`,
  `tools:\n- name: a\n  revisions: «[»aaa«, ${NEW}]» # One\n`,
  `tools:\n- owner: o\n  name: a«\n  revisions:\n  - ${NEW}»\n`,
  `tools:\n- name: a«\n  revisions:\n  - aaa\n  - ${NEW}»\n  changeset_revision: aaa\n`,
  `{"tools": [{"name": "a"«, "revisions": ["${NEW}"]», "owner": "o"}]}`,
])('only the new revision is added to %j', (marked) => {
  expect(String(edited(before(marked)))).toBe(after(marked));
});

test.each(['123456789012', '1234567890e1', '0b0101010101'])('%s gets quotes, or it would be read as a number', (id) => {
  expect(String(edited('tools:\n- revisions:\n  - aaa\n', id))).toBe(`tools:\n- revisions:\n  - aaa\n  - '${id}'\n`);
});

test('encodings and line ends stay as they are', () => {
  const marked = `# Café\ntools:\n- revisions:\n  - aaa\n- revisions:\n  - aaa«\n  - ${NEW}»\n  label: Crème\n`;
  const forms = [
    (text: string) => Buffer.from(text.replaceAll('\n', '\r\n')),
    (text: string) => Buffer.from(text.replaceAll('\n', '\r')),
    (text: string) => Buffer.from(`\uFEFF${text}`),
    (text: string) => Buffer.from(text, 'latin1'),
    (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  ];
  for (const form of forms) expect(edited(form(before(marked)), undefined, NEW)).toEqual(form(after(marked)));
});

test('revisions that entries share are not changed for one of them', () => {
  const list = 'tools:\n- name: a\n  revisions: &shared [aaa]\n- name: b\n  revisions: *shared\n';
  expect(() => edited(list, undefined, NEW)).toThrow(`Add ${NEW} by hand`);
  expect(() => edited(list, NEW)).toThrow(`Add ${NEW} by hand`);
});
