// What must hold for any input. FUZZ_SEED and FUZZ_RUNS make the search another one, or a longer one.
import { posix } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { stringify } from 'yaml';
import { collisionFaults, normalizePath, pathProblem } from '../../src/formats/archive/paths.js';
import { comparePaths } from '../../src/formats/files.js';
import { fillPins } from '../../src/formats/galaxy/dependency-xml.js';
import * as nodes from '../../src/formats/mercurial/nodes.js';
import { readBatch, readCommand, writeBatch } from '../../src/formats/mercurial/wire.js';
import { parseShedYml } from '../../src/formats/shed-yml/config.js';
import { compareVersions } from '../../src/formats/versions.js';
import { escapeXml } from '../../src/formats/xml/escape.js';
import { ShedError } from '../../src/formats/errors/shed-error.js';
import { decode, encode } from '../../src/protocols/toolshed/encoding.js';
import { inspect, toolXml } from './inspecting.js';

fc.configureGlobal({ seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 200) });

const madeOf = (...pieces: string[]) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 12 });
const anyText = fc.string({ unit: 'binary' });
const node = fc.uint8Array({ minLength: 20, maxLength: 20 }).map((bytes) => Buffer.from(bytes).toString('hex'));

/** A valid text with a few stretches replaced by pieces of its syntax. */
function damaged(text: string, pieces: string[]) {
  const place = fc.noBias(fc.nat(text.length));
  const edits = fc.array(fc.tuple(place, fc.nat(4), fc.constantFrom('', ...pieces)), { minLength: 1, maxLength: 3 });
  return edits.map((all) =>
    all.reduce((left, [at, cut, piece]) => left.slice(0, at) + piece + left.slice(at + cut), text),
  );
}

function refusalOf(read: () => unknown) {
  try {
    read();
    return undefined;
  } catch (error) {
    if (error instanceof ShedError) return error.code;
    throw error;
  }
}

describe('archive paths', () => {
  const path = madeOf('a', 'B', '.', '..', '/', '/', '\\', ' ', 'c:', '\n', '\u200C', 'é').map(normalizePath);

  test('one that is accepted stays below its folder, and is spelt in one way', () => {
    fc.assert(
      fc.property(
        path.filter((each) => !pathProblem(each)),
        (accepted) => {
          expect(posix.resolve('/root', accepted)).toBe(`/root/${accepted}`);
          expect(accepted).not.toMatch(/[\\\n]/);
        },
      ),
    );
  });

  test('they collide exactly if a disk that ignores case could not hold them all', () => {
    const short = fc.array(fc.constantFrom('a', 'A', 'b', 'é', 'e\u0301'), { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(
        fc.array(
          short.map((names) => names.join('/')),
          { maxLength: 4 },
        ),
        (paths) => {
          const onDisk = paths.map((each) => `${each.normalize('NFD').toUpperCase()}/`);
          const clash = onDisk.some((one, index) => onDisk.some((other, at) => at !== index && other.startsWith(one)));
          expect(collisionFaults(paths).length > 0).toBe(clash);
        },
      ),
    );
  });
});

describe('XML and macros', () => {
  const XML_PIECES = [
    '<',
    '>',
    '/>',
    '"',
    "'",
    '&',
    '&e;',
    '&#',
    ']]>',
    '<!--',
    '<![CDATA[',
    '<?',
    '\0',
    '\r',
    '@V@',
    '<yield/>',
    'x:',
    'xmlns="',
    '<expand macro="m"/>',
    '<import>m.xml</import>',
  ];
  const FILES = {
    't.xml': `<!DOCTYPE tool [<!ENTITY e "x">]>${toolXml('<macros><import>m.xml</import></macros><expand macro="m" n="&e;"><param name="b" type="text"/></expand><help><![CDATA[@V@]]></help>', 'id="t" name="T" version="@V@"')}`,
    'm.xml':
      '<macros><token name="@V@">1</token><xml name="m" tokens="n"><inputs><param name="@N@" type="data"/><yield/></inputs></xml></macros>',
    'repository_dependencies.xml':
      '<!DOCTYPE r [<!ENTITY e "x">]><repositories><!-- <repository/> --><repository owner="a" name="&e;"/><repository name=\'c\' owner="b" toolshed="old"></repository></repositories>',
  };

  test.each(Object.entries(FILES))(
    'damage to %s is at worst a finding, and what is accepted can be pinned',
    async (path, text) => {
      await fc.assert(
        fc.asyncProperty(damaged(text, XML_PIECES), async (changed) => {
          const files = { ...FILES, [path]: changed };
          const { contents, faults, warnings } = await inspect(files);
          expect(JSON.stringify([contents, faults, warnings])).not.toMatch(/\\u0000|\\ud[89a-f]/);
          if (faults.length > 0) return;

          const pins = contents.references.map(({ index }) => ({ index, toolshed: 'here', changeset: `c${index}` }));
          const filled = fillPins(Buffer.from(files['repository_dependencies.xml']), pins);
          const { references } = (await inspect({ 'repository_dependencies.xml': filled })).contents;
          expect(references).toMatchObject(
            contents.references.map(({ owner, name, index }) => ({
              owner,
              name,
              toolshed: 'here',
              revision: `c${index}`,
            })),
          );
        }),
      );
    },
  );

  test('a tool is the same however much of it is moved into macros', async () => {
    const param = fc.record({ label: madeOf('a', ' ', '<', '&', '"', '$&', 'é'), way: fc.nat(4) });
    await fc.assert(
      fc.asyncProperty(fc.array(param, { maxLength: 5 }), async (params) => {
        const forms = params.map(({ label: raw, way }, n) => {
          const [label, element] = [
            escapeXml(raw),
            (text: string) => `<param name="p${n}" type="text" label="${text}"/>`,
          ];
          const [macro, use] = [
            ['', element(label)],
            [`<token name="@T${n}@">${label}</token>`, element(`@T${n}@`)],
            [`<xml name="m${n}">${element(label)}</xml>`, `<expand macro="m${n}"/>`],
            [`<xml name="m${n}" tokens="l">${element('@L@')}</xml>`, `<expand macro="m${n}" l="${label}"/>`],
            [`<xml name="m${n}"><yield/></xml>`, `<expand macro="m${n}">${element(label)}</expand>`],
          ][way]!;
          return { plain: element(label), macro, use };
        });
        const all = (part: 'plain' | 'macro' | 'use') => forms.map((form) => form[part]).join('');
        const expanded = await inspect({
          't.xml': toolXml(`<macros><import>m.xml</import></macros><inputs>${all('use')}</inputs>`),
          'm.xml': `<macros><token name="@UNUSED@"/>${all('macro')}</macros>`,
        });
        const plain = await inspect({ 't.xml': toolXml(`<inputs>${all('plain')}</inputs>`) });
        expect(expanded.contents.tools).toEqual([plain.contents.tools[0]]);
      }),
    );
  });
});

test('versions go by their numbers, and then by the number after +galaxy', () => {
  const numbers = fc.array(fc.nat(12), { minLength: 4, maxLength: 4 });
  const write = ([major, minor, patch, build]: number[]) => `${major}.${minor}.${patch}+galaxy${build}`;
  fc.assert(
    fc.property(numbers, numbers, fc.nat(3), (left, other, shared) => {
      const right = [...left.slice(0, shared), ...other.slice(shared)];
      const difference = left.map((number, index) => number - right[index]!).find(Boolean) ?? 0;
      expect(Math.sign(compareVersions(write(left), write(right)))).toBe(Math.sign(difference));
    }),
  );
});

describe('.shed.yml', () => {
  test('gives back what a YAML writer wrote', () => {
    const text = madeOf('a', '1.10', ': ', ' #', '\n', '"', "'", '- ', '[', '*', 'no', 'null', 'é').map((each) =>
      each.trim(),
    );
    fc.assert(
      fc.property(fc.record({ name: text, long_description: text, categories: fc.array(text) }), (config) => {
        expect(parseShedYml(Buffer.from(stringify(config)))).toMatchObject({ config, warnings: [] });
      }),
    );
  });

  test('is read or refused, whatever the damage', () => {
    const valid =
      'name: &n a\ndescription: "b"\ncategories: [c, *n]\nsuite: &s\n  name: d\nrepositories:\n  e:\n    <<: *s\n    include:\n    - source: f\n';
    const pieces = [
      '\n',
      '\t',
      ' ',
      ':',
      '- ',
      '? ',
      '"',
      "'",
      '[',
      '{',
      '*s',
      '&s ',
      '!!binary ',
      '|',
      '---\n',
      '__proto__: ',
      '\0',
      '~',
    ];
    fc.assert(
      fc.property(damaged(valid, pieces), (source) => {
        expect([undefined, 'invalid-shed-yml']).toContain(refusalOf(() => parseShedYml(Buffer.from(source))));
      }),
    );
  });
});

describe("Mercurial's encodings", () => {
  const path = fc.string({ unit: 'grapheme', minLength: 1 }).filter((each) => !pathProblem(each));

  test('a manifest is read back, in the order of its bytes', () => {
    const entries = fc.uniqueArray(fc.record({ path, node, executable: fc.boolean() }), {
      selector: (each) => each.path,
    });
    fc.assert(
      fc.property(entries, (given) => {
        const sorted = given.toSorted((left, right) => comparePaths(left.path, right.path));
        expect(nodes.readManifest(nodes.manifestText(given))).toEqual(sorted);
      }),
    );
  });

  test('no user or message can pass for another field of a changeset', () => {
    const typed = madeOf('a', '\n', '\r', '\0', '\x1b', ' ', '\u0085');
    fc.assert(
      fc.property(node, typed, typed, path, (manifestNode, user, message, touched) => {
        const text = nodes.changesetText({
          manifestNode,
          user,
          message,
          date: new Date(5000),
          touchedPaths: [touched],
        });
        const [head, ...rest] = text.toString().split('\n\n');
        expect(head!.split('\n')).toEqual([manifestNode, expect.stringMatching(/^\S/), '5 0', touched]);
        expect(rest.join('')).toMatch(/^[\P{Cc}\n]+$/u);
      }),
    );
  });

  test('the node of a file does not depend on where its chunks end', async () => {
    await fc.assert(
      fc.asyncProperty(node, fc.array(madeOf('\x01', '\n', 'a'), { maxLength: 4 }), async (parent, chunks) => {
        const content = chunks.join('');
        const stored = content.startsWith('\x01\n') ? `\x01\n\x01\n${content}` : content;
        const hashed = await nodes.hashFile(parent, chunks.map((chunk) => Buffer.from(chunk)) as never);
        expect(hashed.node).toBe(nodes.hashNode(parent, Buffer.from(stored)));
      }),
    );
  });

  test('an argument survives a batch, and being cut up into headers', () => {
    fc.assert(
      fc.property(madeOf(':', ',', ';', '=', ' ', 'c', 'e', '&', '%', '+', 'é'), fc.nat(20), (key, size) => {
        const query = new URLSearchParams({ cmds: `lookup key=${writeBatch([key])};heads ` }).toString();
        const headers = query.match(new RegExp(`.{1,${size + 1}}`, 'g'))!;
        const { args } = readCommand('cmd=batch', (name) => headers[Number(name.split('-')[2]) - 1]);
        const commands = readBatch(args.get('cmds')!).map((command) => [command.name, command.args.get('key')]);
        expect(commands).toEqual([
          ['lookup', key],
          ['heads', null],
        ]);
      }),
    );
  });
});

test("the Tool Shed's envelope gives back any text, and nothing once it is damaged", () => {
  const pair = anyText.chain((text) => fc.tuple(fc.constant(text), damaged(encode(text), ['0', 'f', ':', 'g', ' '])));
  fc.assert(
    fc.property(pair, ([text, changed]) => {
      expect(decode(encode(text))).toBe(text);
      expect(refusalOf(() => decode(changed))).toBe(changed === encode(text) ? undefined : 'invalid-request');
    }),
  );
});
