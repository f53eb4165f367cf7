import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { compareVersions, highestVersion } from '../../src/formats/versions.js';

// As Galaxy 26.1 ranks them, lowest first. Versions in one string rank alike.
const RANKS = [
  '@VERSION@.0',
  '0.2-4.0',
  '2013.1.1_148c5bd1+galaxy9',
  '2013.1.1_148c5bd1+galaxy10',
  '0.9',
  '1.0.dev1',
  '1.0a1.dev1',
  '1.0a1 1.0-ALPHA.1',
  '1.0b2',
  '1.0rc1 1.0pre1',
  '1 1.0 v1.0.0 01.0',
  '1.0+galaxy',
  '1.0+galaxy0',
  '1.0+galaxy9 1.0+galaxy.9',
  '1.0+galaxy10',
  '1.0+0',
  '1.0.post1.dev1',
  '1.0-1 1.0.post1 1.0-r1',
  '1.9',
  '1.10',
  '9007199254740992',
  '9007199254740993',
  '1!0.1',
].flatMap((versions, rank) => versions.split(' ').map((version) => ({ version, rank })));

test.each(RANKS)('$version ranks as in Galaxy', ({ version, rank }) => {
  for (const other of RANKS) {
    expect([other, Math.sign(compareVersions(version, other.version))]).toEqual([other, Math.sign(rank - other.rank)]);
  }
});

test('the highest version is the first of those that rank highest', () => {
  expect(highestVersion(['1.0+galaxy9', '1.0+galaxy10', '1.0.0+galaxy10', '1.0'])).toBe('1.0+galaxy10');
  expect(highestVersion([])).toBeUndefined();
});

test('any versions sort consistently', () => {
  const unit = fc.constantFrom('0', '1', '10', '.', '-', '_', '+galaxy', 'rc', 'dev', 'post', 'x', '!', ' ', 'é');
  const property = fc.property(fc.array(fc.string({ unit, maxLength: 6 })), (versions) => {
    const sorted = versions.toSorted(compareVersions);
    return sorted.every((low, index) =>
      sorted.slice(index).every((high) => {
        const order = compareVersions(low, high);
        return order <= 0 && order === -compareVersions(high, low);
      }),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
