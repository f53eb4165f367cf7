import { expect, test } from '@jest/globals';
import iconv from 'iconv-lite';
import { editMembers } from '../../src/formats/galaxy/edit-members.js';

const NEW = '<repository owner="lab" name="new" />';
const [A, B] = ['<repository owner="lab" name="a"/>', "<repository name='b' owner='lab' note='/>'></repository >"];
const edited = (file: string | Buffer, ...dropped: number[]) =>
  String(editMembers(Buffer.from(file), new Set(dropped), [{ owner: 'lab', name: 'new' }]));

test.each([
  ['one line', `<r>${A}${B}</r>`, [1], `<r>${A}${NEW}</r>`],
  ['old line ends', `<r>\r ${A}\r ${B}\r</r>`, [0, 1], `<r>\r ${NEW}\r</r>`],
  ['comments', `<r>\n<!-- ${B} -->\n${A} <!-- a -->\n</r>`, [], `<r>\n<!-- ${B} -->\n${A} <!-- a -->\n${NEW}\n</r>`],
  ['an element that is no member', `<r><x>${A}</x>${B}<x>${A}</x></r>`, [1], `<r><x>${A}</x>${NEW}<x>${A}</x></r>`],
])('members are dropped and added in a file with %s', (_, file, dropped, expected) => {
  expect(edited(file, ...dropped)).toBe(expected);
});

test.each(['UTF-16', 'ISO-8859-1'])('a file in %s becomes UTF-8 only if it changes', (encoding) => {
  const file = (name: string, members: string) => `<?xml version="1.0" encoding="${name}"?><r a="Für">${members}</r>`;
  const bytes = iconv.encode(file(encoding, A), encoding);
  expect(edited(bytes)).toBe(file('UTF-8', A + NEW));
  expect(editMembers(bytes, new Set(), [])).toBe(bytes);
});
