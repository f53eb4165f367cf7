import { Readable } from 'node:stream';
import { expect, test } from '@jest/globals';
import {
  changesetText,
  hashFile,
  hashNode,
  manifestText,
  NULL_NODE,
  shortId,
} from '../../src/formats/mercurial/nodes.js';

// Every node here is what `hg commit` gives for the same content.
const FILES = [
  { path: '😀', content: 'y', node: 'f0e1ad72c64e0931e712d2b708a1b20718e8f6d2' },
  { path: 'Ａ', content: 'x', node: 'd00600e0b09ff8a1909934023a08399f084bc6bc' },
  { path: 'a/run.sh', content: '#!/bin/sh\n', node: '82dea1f7d9c79c6ad31f1ce76511295b96d8f500' },
  { path: 'a.txt', content: 'hello\n', node: '2c186c8c5bc0df5af5b951afe407d803f9e6b8c9' },
  { path: 'empty', content: '', node: 'b80de5d138758541c5f05265ad144ab9fa86d1db' },
  { path: 'marked', content: '\x01\nmeta', node: 'de68a364e092f2a3836d774cebaf2fcf7a8723d0' },
].map((file) => ({ ...file, executable: file.path.endsWith('.sh') }));

const FIRST = {
  manifestNode: 'ccbfaf62a405ee8017a9d4515bc056da97241aa6',
  user: 'ada',
  date: new Date(1_700_000_000_999),
  touchedPaths: FILES.map(({ path }) => path),
  message: 'First',
};
const FIRST_NODE = '4ea0fc427fd5253aaf01a91afd81d43ee2435ef7';

const stream = (...chunks: string[]) => Readable.from(chunks.map((chunk) => Buffer.from(chunk)));

test.each(FILES)('the node of $path does not depend on how it is streamed', async ({ path, content, node }) => {
  const metadata = Buffer.from(path === 'marked' ? '\x01\n\x01\n' : '');
  expect(await hashFile(NULL_NODE, stream(content))).toEqual({ node, metadata });
  expect(await hashFile(NULL_NODE, stream('', ...content))).toEqual({ node, metadata });
});

test('a first commit', () => {
  expect(hashNode(NULL_NODE, manifestText(FILES))).toBe(FIRST.manifestNode);
  expect(hashNode(NULL_NODE, changesetText(FIRST))).toBe(FIRST_NODE);
  expect(shortId(FIRST_NODE)).toBe('4ea0fc427fd5');
});

test('a second commit, with a change, a removal and an untidy message', async () => {
  const { node } = await hashFile('2c186c8c5bc0df5af5b951afe407d803f9e6b8c9', stream('bye\n'));
  const files = FILES.filter(({ path }) => path !== 'empty').map((file) =>
    file.path === 'a.txt' ? { ...file, node } : file,
  );
  const text = changesetText({
    manifestNode: hashNode(FIRST.manifestNode, manifestText(files)),
    user: ' Ada L ',
    date: new Date(1_700_000_100_000),
    touchedPaths: ['empty', 'a.txt'],
    message: '\n\nSecond  \r\n\r\n  café\t\n\n',
  });
  expect(hashNode(FIRST_NODE, text)).toBe('214e119ae560d75b7bf3d43cd0f955c6665da724');
});

test.each([
  ['', ' \n', 'unknown', '(no message)'],
  ['a\r\n\nb\0', 'x\0\x1b[2Jy', 'a b', 'x  [2Jy'],
])('the user %j and the message %j cannot break the format', (user, message, storedUser, storedMessage) => {
  const lines = changesetText({ ...FIRST, touchedPaths: [], user, message })
    .toString()
    .split('\n');
  expect(lines).toEqual([FIRST.manifestNode, storedUser, '1700000000 0', '', storedMessage]);
});
