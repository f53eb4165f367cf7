import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { withoutChange } from '../../src/formats/prose-changes.js';

const MANY = Array.from({ length: 900 }, (_, n) => `word${n}`).join(' ');
const MORE = MANY.replaceAll('word', 'more');

test.each([
  ['at both ends', 'One. Two.', 'BUY PILLS. One. Two. BUY PILLS.', '+\nAlso FASTQ.', 'One. Two.\nAlso FASTQ.'],
  ['a replacement', 'Good tool.', 'Jo is a fool', '+\nAlso FASTQ.', 'Good tool.\nAlso FASTQ.'],
  ['a title', 'Fine', 'Nasty title about Jo', '+ 2', 'Fine 2'],
  ['a short addition', 'Reads FASTA.', 'Reads FASTA. SPAM.biz', '+\nFast.', 'Reads FASTA.\nFast.'],
  ['a deletion', 'One. Two. Three.', 'One. Three.', '+ Four.', 'One. Two. Three. Four.'],
  ['a first text', '', 'Jo', '+\nNeeds memory.', 'Needs memory.'],
  ['a moved line', 'One.', 'Call 555\nOne.', 'One.\nTwo.\nThree.\nCall 555', 'One.\nTwo.\nThree.'],
  ['part of a passage', '', 'Jo lives at 12 Elm Street', 'He lives at 12 Elm Street', 'He'],
  ['nothing from a rewrite', 'It is good', 'It is not good', 'Does not read BAM', 'Does not read BAM'],
  ['nothing back into a rewrite', 'Old.', 'Jo is a fool', 'Reads a file', 'Reads a file'],
  ['no common phrase', '', 'This tool is a scam by Jo.', 'This tool is a wrapper.', 'This tool is a wrapper.'],
  ['a word that others have built on', 'Slow.', 'Slow.\nJo', 'Slow.\nAsk Jo, too.', 'Slow.\nAsk , too.'],
  ['a word from a text that is mostly kept', 'One two', 'One two Jo', 'One Jo three', 'One  three'],
  ['a word whose neighbour is gone', 'One', 'One Jo', 'Jo two', 'two'],
  ['no space', 'Works.', 'Works. Jo lies', 'Needs 1.9 or later!\nIt lies', 'Needs 1.9 or later!\nIt lies'],
  ['a word at the start', 'Gone', 'Jo\nGone', 'Jo later', 'later'],
  ['Chinese', '这个工具很好用', '这个工具很好用垃圾广告', '+需要内存', '这个工具很好用需要内存'],
  [
    'what two long texts surround',
    MANY,
    `Jo ${MANY} Jo`,
    `${MORE}\nJo ${MANY} Jo\n${MORE}`,
    `${MORE}\n${MANY}\n${MORE}`,
  ],
  ['what a long text follows', 'One.', 'One. Jo', `+ ${MANY}`, `One. ${MANY}`],
  ['a long text', 'One.', MANY, '+\nTwo.', 'One.\nTwo.'],
])('takes out %s', (_, was, became, is, expected) => {
  expect(withoutChange(was, became, is.replace(/^\+/, became))).toBe(expected);
});

test('with a line added since, gives the old text and that line', () => {
  const text = fc.array(fc.constantFrom('ab', 'cd', 'ef', '.'), { minLength: 1 }).map((words) => words.join(' '));
  fc.assert(
    fc.property(text, text, (was, became) => {
      expect(withoutChange(was, became, `${became}\nLater`)).toBe(`${was}\nLater`);
    }),
    { seed: 1, numRuns: 500 },
  );
});
