import { expect, test } from '@jest/globals';
import { nameOf } from '../../src/formats/toolinfo/read-toolinfo.js';

test.each([
  ['toolforge.My Tool', 'toolforge-my-tool'],
  [' a.b  --  c_d ', 'ab-c_d'],
  ['Café', expect.stringMatching(/^cafe-[0-9a-f]{8}$/)],
  ['工具', expect.stringMatching(/^[0-9a-f]{8}$/)],
  ['repos', expect.stringMatching(/^repos-[0-9a-f]{8}$/)],
])('the name "%s" becomes one of ours', (given, name) => {
  expect(nameOf(given)).toEqual(name);
});
