import { expect, test } from '@jest/globals';
import { encode } from '../../src/protocols/toolshed/encoding.js';

test("the encoding is Galaxy's", () => {
  expect(encode({})).toBe('b2df44ab2e9f704f2702049bbeb83d22005bac3a:7b7d');
});
