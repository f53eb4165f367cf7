import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { versionProblem } from '../../src/formats/names.js';
import { isTag, tagOf } from '../../src/formats/version-tags.js';

test('every version has a tag, and no two share one', () => {
  const version = fc.string({ unit: fc.constantFrom(...'1a_+.-x2b 😀'), size: 'max', maxLength: 40 });
  const short = fc.string({ unit: fc.constantFrom(...'_+25bf'), maxLength: 4 });
  const versions = fc.uniqueArray(
    fc.oneof(version, short).filter((each) => !versionProblem(each)),
    { minLength: 200 },
  );
  const check = (all: string[]) => expect(new Set(all.map(tagOf).filter(isTag)).size).toBe(all.length);
  fc.assert(fc.property(versions, check), { seed: 1, numRuns: 10 });
});
