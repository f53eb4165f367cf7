import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { undone } from '../../src/community/edits/states.js';

test('undoing the last edit always gives the state before it', () => {
  const list = fc.uniqueArray(fc.constantFrom('a', 'b', 'c', 'd'), { minLength: 1 });
  const state = fc.record(
    { layer: fc.record({ text: fc.constantFrom('x', 'y'), list }, { requiredKeys: [], noNullPrototype: true }) },
    { noNullPrototype: true },
  );
  fc.assert(
    fc.property(
      state,
      state,
      (before, after) => void expect(undone(after, before, after)).toEqual({ state: before, conflicts: [] }),
    ),
    { seed: 1 },
  );
});
