/** This module decodes xz with XZ Embedded, built as WebAssembly, which holds one dictionary of at most 64 MiB. */
import { messageOf, ShedError } from '../errors/shed-error.js';
import { PACK_AFRESH } from './advice.js';

/** The keys are the values of XZ Embedded's `xz_ret`, which the library gives only in its message. */
const UNSUPPORTED: Partial<Record<string, string>> = {
  4: 'a dictionary larger than the 64 MiB of `xz -9`, which is the limit',
  6: 'a filter other than LZMA2 or a check other than CRC32 and CRC64, which is not supported',
};

/** Decoders take turns, because they share one memory and the library's own lock slips when one is cancelled. */
let lastTurn = Promise.resolve();

export async function* unxz(source: AsyncIterator<Buffer, unknown>): AsyncGenerator<Buffer> {
  const { XzReadableStream } = (await import('xz-decompress')).default;
  const earlier = lastTurn;
  let endTurn = (): void => undefined;
  lastTurn = new Promise((resolve) => (endTurn = resolve));
  await earlier;
  const output = new XzReadableStream(webStreamOf(source)).getReader();
  try {
    for (let next = await output.read(); !next.done; next = await output.read()) {
      yield Buffer.from(next.value.buffer, next.value.byteOffset, next.value.length);
    }
  } catch (error) {
    throw refusalFor(error) ?? error;
  } finally {
    // Cancelling frees the dictionary. It rejects if the decoder has ended already.
    await output.cancel().catch(() => undefined);
    endTurn();
  }
}

function webStreamOf(source: AsyncIterator<Buffer, unknown>): ReadableStream<Uint8Array> {
  return new ReadableStream({
    async pull(controller) {
      let next = await source.next();
      // The decoder would take an empty chunk for the end.
      while (!next.done && next.value.length === 0) next = await source.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
  });
}

function refusalFor(error: unknown): ShedError | undefined {
  const [, result] = /failed with error code (\d+)$/.exec(messageOf(error)) ?? [];
  if (result === undefined) return undefined;
  const option = UNSUPPORTED[result];
  return option === undefined
    ? new ShedError('invalid-archive', 'The xz data is damaged or cut short.')
    : new ShedError('invalid-archive', `The xz data needs ${option}.`, [], PACK_AFRESH);
}
