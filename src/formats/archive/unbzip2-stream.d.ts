/** The package publishes no types for the parts that its stream is made of. */

declare module 'unbzip2-stream/lib/bit_iterator.js' {
  export interface Bits {
    bytesRead: number;
  }

  export default function bitsOf(next: () => Buffer | undefined): Bits;
}

declare module 'unbzip2-stream/lib/bzip2.js' {
  import type { Bits } from 'unbzip2-stream/lib/bit_iterator.js';

  const decoder: {
    /** Returns the block size, in units of 100,000 bytes. */
    header(bits: Bits): number;
    /** Returns the running checksum, or null at the end of a stream. */
    decompress(bits: Bits, put: (byte: number) => void, work: Int32Array, size: number, crc: number): number | null;
  };
  export default decoder;
}
