/** Fresh memory of this size costs a page fault every 4 KiB and hurries the collector, so a few buffers are reused. */
const REUSED_BYTES = 512 * 1024;
const SMALL_BYTES = 16 * 1024;
const MOST_SPARE = 16;
const spare: Buffer[] = [];

/** The bytes of a document. Each resource becomes bytes at once: kept as text, they would be most of the collector's work. */
export class Output {
  private bytes: Buffer;
  private length = 0;

  constructor(expectedBytes: number) {
    const isReused = expectedBytes > SMALL_BYTES && expectedBytes <= REUSED_BYTES;
    this.bytes = isReused ? (spare.pop() ?? Buffer.allocUnsafe(REUSED_BYTES)) : Buffer.allocUnsafe(expectedBytes);
  }

  write(text: string): void {
    const needed = this.length + 3 * text.length;
    if (needed > this.bytes.length) {
      const larger = Buffer.allocUnsafe(2 * needed);
      this.bytes.copy(larger, 0, 0, this.length);
      this.bytes = larger;
    }
    this.length += this.bytes.write(text, this.length);
  }

  end(): Buffer {
    return this.bytes.subarray(0, this.length);
  }

  /** Lets another document overwrite these bytes. */
  readonly release = (): void => {
    if (this.bytes.length === REUSED_BYTES && spare.length < MOST_SPARE) spare.push(this.bytes);
    this.bytes = Buffer.alloc(0);
  };
}
