/** Reads a stream of chunks in pieces of a chosen size. */
export class ByteReader {
  private pending: Buffer = Buffer.alloc(0);
  private readonly chunks: AsyncIterator<Buffer, unknown>;

  constructor(source: AsyncIterable<Buffer>) {
    this.chunks = source[Symbol.asyncIterator]();
  }

  /** The next `size` bytes, or fewer if the stream ends first. */
  async read(size: number): Promise<Buffer> {
    const pieces: Buffer[] = [];
    for await (const piece of this.stream(size)) pieces.push(piece);
    return Buffer.concat(pieces);
  }

  /** Like `read`, but the bytes can be read again. */
  async peek(size: number): Promise<Buffer> {
    const bytes = await this.read(size);
    this.pending = Buffer.concat([bytes, this.pending]);
    return bytes;
  }

  async *stream(size = Infinity): AsyncGenerator<Buffer> {
    for (let left = size; left > 0;) {
      if (this.pending.length === 0) {
        const next = await this.chunks.next();
        if (next.done) return;
        this.pending = next.value;
      }
      const piece = this.pending.subarray(0, left);
      this.pending = this.pending.subarray(piece.length);
      left -= piece.length;
      yield piece;
    }
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }
}
