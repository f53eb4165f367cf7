import { expect, jest, test } from '@jest/globals';
import { interleave, judge, prepare } from '../../bench/support/rounds.js';

const line = (other: string, fields = {}) => ({
  ours: ['ours', 'x'],
  other: [other, 'x'],
  target: ['≥', 3],
  ...fields,
});

async function play(figures: Record<string, (number | Error)[]>) {
  const turns: string[] = [];
  const contestant = (name: string) => () => () => {
    turns.push(name);
    const x = figures[name]!.shift();
    if (x instanceof Error) throw x;
    return { x };
  };
  const contestants = Object.fromEntries(Object.keys(figures).map((name) => [name, contestant(name)]));
  const entries = await prepare({ contestants }, {});
  await interleave(entries, 3);
  return { entries, turns };
}

test('turns alternate, and the result is the median of the ratios within rounds', async () => {
  const { entries, turns } = await play({ ours: [10, 40, 90], peer: [5, 20, 10] });
  expect(turns).toEqual(['ours', 'peer', 'peer', 'ours', 'ours', 'peer']);
  // The ratio of the medians would be 4, and meet the target.
  expect(judge(line('peer'), entries)).toMatchObject({ ours: 40, other: 10, result: 2, met: false });
  expect(judge(line('peer', { speedUp: true, target: ['<', 1] }), entries)).toMatchObject({ result: 0.5, met: true });
});

test('a peer that fails gives no result, and the others are still measured', async () => {
  const printed = jest.spyOn(console, 'error').mockImplementation(() => {});
  const { entries } = await play({ ours: [6, 6, 6], broken: [1, new Error('wrong answer')], peer: [2, 2, 2] });
  printed.mockRestore();
  expect(judge(line('broken'), entries)).toMatchObject({ error: 'broken: wrong answer', other: undefined });
  expect(judge(line('broken'), entries)).not.toHaveProperty('result');
  expect(judge(line('peer'), entries)).toMatchObject({ result: 3, met: true });
});
