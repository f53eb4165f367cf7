import { afterAll, expect, jest, test } from '@jest/globals';
import { Allowance } from '../../src/platform/http/rate-limit.js';

const clock = jest.spyOn(performance, 'now');
afterAll(() => clock.mockRestore());

test("each key has its own period, which begins with the key's first use and is not prolonged by refusals", () => {
  const allowance = new Allowance('requests', 2, 60);
  const spendAt = (seconds: number, ...keys: string[]) => {
    clock.mockReturnValue(seconds * 1000);
    return keys.map((key) => allowance.trySpend(key));
  };
  expect(spendAt(0, 'early', 'early', 'early')).toEqual([true, true, false]);
  expect(spendAt(30, 'late', 'late', 'early')).toEqual([true, true, false]);
  expect(spendAt(60, 'early', 'late')).toEqual([true, false]);
  expect(() => allowance.spend('late')).toThrow('Too many requests.');
  expect(spendAt(90, 'late', 'early', 'early')).toEqual([true, true, false]);
});
