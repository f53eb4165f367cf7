import { expect, test } from '@jest/globals';
import iconv from 'iconv-lite';
import { fillPins, suiteXml } from '../../src/formats/galaxy/dependency-xml.js';
import { guessType } from '../../src/formats/inspect/inspect.js';
import { finding, inspect } from './inspecting.js';

const SUITE = 'repository_dependencies.xml';
const LEGACY = 'tool_dependencies.xml';
const PIN = { toolshed: 'http://localhost/a&b', changeset: '0123456789ab' };
const PINNED = 'toolshed="http://localhost/a&amp;b" changeset_revision="0123456789ab"';

test('a written suite is read back', async () => {
  const description = 'R&D <"tools">\nfor all';
  const members = [
    { owner: 'Lab', name: 'Sort', version: '1.0+"x"' },
    { owner: 'lab', name: 'count' },
  ];
  const { contents } = await inspect({ [SUITE]: suiteXml(description, members) });
  const common = {
    path: SUITE,
    legacy: false,
    toolshed: null,
    priorInstallationRequired: false,
    onlyForCompiling: false,
  };
  expect(contents.references).toEqual([
    {
      ...common,
      index: 0,
      line: 3,
      owner: 'lab',
      name: 'sort',
      revision: '1.0+"x"',
      spelled: { owner: 'Lab', name: 'Sort' },
    },
    { ...common, index: 1, line: 4, owner: 'lab', name: 'count', revision: null },
  ]);
  expect([contents.dependencyDescription, guessType(contents)]).toEqual([description, 'suite']);
});

test('legacy references keep their index when one before them is unusable', async () => {
  const xml = `<tool_dependency>
    <package name="a" version="1"><repository name="no_owner"/></package>
    <package name="b" version="2"><repository owner="o" name="b" prior_installation_required="True"/></package>
    <package name="c" version="3"><install><actions><action><repository owner="o" name="d"/></action></actions></install></package>
  </tool_dependency>`;
  const { contents, warnings, faults } = await inspect({ [LEGACY]: xml });
  expect(contents.references).toMatchObject([
    { index: 1, name: 'b', legacy: true, priorInstallationRequired: true, onlyForCompiling: false },
    { index: 2, name: 'd', legacy: true, priorInstallationRequired: false, onlyForCompiling: true },
  ]);
  expect(contents.declarations.packages).toEqual([{ type: 'package', name: 'c', version: '3' }]);
  expect([faults, warnings]).toEqual([[], [finding('unresolved-dependency', LEGACY, 2, '`owner`')]]);
});

test('a broken suite is refused, and a broken legacy file is not', async () => {
  const { faults, warnings } = await inspect({
    [`a/${SUITE}`]: '<repositories description="R & D"/>',
    [`b/${SUITE}`]: '<repositories>\n<repository owner="o"/></repositories>',
    [LEGACY]: '<tool_dependency>',
  });
  expect(faults).toEqual([
    finding('invalid-xml', `a/${SUITE}`, 1, '&amp;'),
    finding('invalid-content', `b/${SUITE}`, 2, '`name`'),
  ]);
  expect(warnings).toEqual([finding('unreadable-file', LEGACY, 1, 'unclosed')]);
});

test('pins replace what was there and leave all else alone', () => {
  const file = (second: string, third: string) =>
    [
      '<?xml version="1.0" encoding="utf-8"?>',
      '<repositories description="é &amp; >"><!-- <repository name="old"/> --><![CDATA[<repository/>]]>',
      '<repository name="a" toolshed="kept"/>',
      `<repository ${second} />`,
      `<repository\r\n  ${third}></repository></repositories>`,
    ].join('\r\n');
  const original = file(`toolshed = 'old' name="b" changeset_revision="1.0"`, `name='> toolshed="x"'`);
  const pins = [2, 1].map((index) => ({ index, ...PIN }));
  const filled = fillPins(Buffer.from(original), pins);
  expect(filled.toString()).toBe(file(`name="b" ${PINNED}`, `name='> toolshed="x"' ${PINNED}`));
  expect(fillPins(filled, pins)).toEqual(filled);
  expect(() => fillPins(filled, [{ index: 3, ...PIN }])).toThrow('only 3');
});

test.each(['UTF-16', 'ISO-8859-1'])('a file in %s is pinned, also behind an entity', async (encoding) => {
  const xml = `<?xml version="1.0" encoding="${encoding}"?>
    <!DOCTYPE repositories [<!ENTITY first "<repository owner='o' name='a'/>">]>
    <repositories description="é">&first;<repository owner="o" name="b"/></repositories>`;
  const filled = fillPins(iconv.encode(xml, encoding), [{ index: 1, ...PIN }]);
  const { contents } = await inspect({ [SUITE]: filled });
  expect(filled.toString()).toContain('encoding="UTF-8"');
  expect(contents).toMatchObject({
    dependencyDescription: 'é',
    references: [
      { name: 'a', revision: null },
      { name: 'b', revision: PIN.changeset, toolshed: PIN.toolshed },
    ],
  });
});
