import { afterAll } from '@jest/globals';

/** What a test file has started. The closers run when the file ends, the newest first. */
export const closers: (() => Promise<unknown>)[] = [];

afterAll(async () => {
  for (const close of closers.reverse()) await close();
});
