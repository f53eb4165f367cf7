// A slow machine only makes the lower bounds here truer.
import { expect, test } from '@jest/globals';
import { Pacer, waitAskedBy } from '../../src/formats/pacing.js';

async function timeOf(work: () => Promise<unknown>) {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

test('turns are spaced out, and go in the order of asking, past one that is called off', async () => {
  const pacer = Object.assign(new Pacer(), { rate: 100 });
  const [order, calledOff] = [[] as number[], new AbortController()];
  const ask = (number: number) =>
    pacer.takeTurn(number === 1 ? calledOff.signal : undefined).then(
      () => order.push(number),
      () => undefined,
    );
  const ms = await timeOf(() => Promise.all([...[0, 1, 2, 3, 4, 5].map(ask), calledOff.abort()]));
  expect(order).toEqual([0, 2, 3, 4, 5]);
  expect(ms).toBeGreaterThanOrEqual(40);
});

test('a 429 that names no wait holds everything back, and slows what follows', async () => {
  const pacer = new Pacer();
  const ms = await timeOf(async () => {
    pacer.noteRefusal(429, 0, 50);
    for (let turn = 0; turn < 3; turn++) await pacer.takeTurn();
  });
  expect(ms).toBeGreaterThanOrEqual(50 + 2 * 115);
});

test('another failure holds nobody else back, and a long wait is not sat out', async () => {
  const pacer = new Pacer();
  pacer.noteRefusal(500, 0, 60_000);
  expect(pacer.heldMs).toBe(0);
  pacer.noteRefusal(503, waitAskedBy({ 'retry-after': '3600' }), 0);
  expect(await pacer.takeTurn(undefined, 60_000)).toBe(false);
});
