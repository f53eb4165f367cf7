// Uploads that are made to exhaust a shed, with the code that refuses each. bench/hostile-input.js measures them too.
import { gzipSync } from 'node:zlib';
import { Header, Pax } from 'tar';

const MIB = 1024 * 1024;

export const repeat = (count, text) => Array.from({ length: count }, (_, index) => text(index)).join('');

export function tarHeader(path, size = 0) {
  const header = new Header({ path, size, mode: 0o644, mtime: new Date(0), type: 'File' });
  header.encode();
  return header.block;
}

export function archiveOf(files) {
  const blocks = Object.entries(files).flatMap(([path, text]) => {
    const bytes = Buffer.from(text);
    const longName = path.length > 99 ? [new Pax({ path }).encode()] : [];
    return [...longName, tarHeader(path.slice(0, 99), bytes.length), bytes, Buffer.alloc(-bytes.length & 511)];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]), { level: 1 });
}

/** gzip members may follow each other, so a huge stream costs nothing to make. */
const gzipRepeated = (count, ...parts) => Buffer.concat(Array(count).fill(gzipSync(Buffer.concat(parts))));
const zeros = (mib) => [gzipSync(tarHeader('zeros', mib * MIB)), gzipRepeated(mib, Buffer.alloc(MIB))];

const tool = (body, prolog = '') => `${prolog}<tool id="a" name="A" version="1">${body}</tool>`;
const withMacros = (macros, body) => archiveOf({ 'a.xml': tool(`<macros>${macros}</macros>${body}`) });

export const HOSTILE_UPLOADS = [
  ['a compression bomb', 'archive-too-large', () => Buffer.concat(zeros(4096))],
  ['a million entries', 'archive-too-large', () => gzipRepeated(1000, ...Array(1000).fill(tarHeader('a')))],
  ['truncated gzip', 'invalid-archive', () => archiveOf({ 'a.xml': tool(repeat(999, String)) }).subarray(0, 400)],
  ['escaping paths', 'bad-path', () => archiveOf({ '../up': '', '/root': '', 'a/../../b': '' })],
  [
    'a recursive macro',
    'invalid-macro',
    () => withMacros('<xml name="m"><a><expand macro="m"/></a></xml>', '<expand macro="m"/>'),
  ],
  [
    'exponential macros',
    'invalid-macro',
    () =>
      withMacros(
        `${repeat(40, (n) => `<xml name="m${n}">${`<expand macro="m${n + 1}"/>`.repeat(2)}</xml>`)}<xml name="m40"><a/></xml>`,
        '<expand macro="m0"/>',
      ),
  ],
  [
    'exponential tokens',
    'invalid-macro',
    () =>
      withMacros(
        repeat(40, (n) => `<token name="@T${n}@">@T${n + 1}@@T${n + 1}@</token>`),
        '<help>@T0@</help>',
      ),
  ],
  [
    'entity expansion',
    'invalid-xml',
    () => {
      const entities = repeat(10, (n) => `<!ENTITY e${n} "${`&e${n + 1};`.repeat(10)}">`);
      return archiveOf({ 'a.xml': tool('&e0;', `<!DOCTYPE tool [${entities}<!ENTITY e10 "ha">]>`) });
    },
  ],
  ['deeply nested XML', 'invalid-xml', () => archiveOf({ 'a.xml': tool('<a>'.repeat(1e5) + '</a>'.repeat(1e5)) })],
  ['a tag of megabytes', 'invalid-xml', () => archiveOf({ 'a.xml': tool(`<a${' '.repeat(8e6)}<`) })],
  [
    'more dependencies than a revision can have',
    'archive-too-large',
    () => {
      const elements = '<repository owner="me" name="it"/>'.repeat(10_001);
      return archiveOf({ 'repository_dependencies.xml': `<repositories>${elements}</repositories>` });
    },
  ],
];

/** A workflow file that cannot be read does not keep the rest from being installed, so these end in a warning. */
export const HOSTILE_YAML = [
  [
    'YAML alias expansion',
    `a0: &a0 [ha]\n${repeat(30, (n) => `a${n + 1}: &a${n + 1} [${`*a${n}, `.repeat(9)}*a${n}]\n`)}`,
  ],
  ['deeply nested YAML', `a: ${'['.repeat(20_000)}${']'.repeat(20_000)}\n`],
];

/** Within every limit but that on memory. */
export const denseXml = () => archiveOf({ 'a.xml': tool('<a/>x'.repeat(490_000)) });

/** Slow to refuse, because each file is within the limit and only their sum is not. */
export const manyFilesOfZeros = (count = 20) => Buffer.concat(Array(count).fill(zeros(100)).flat());
