const NEWLINE = 10;

/** Cuts a stream into lines. One that is too long is dropped as it comes, and stands as `undefined`. */
export class LineSplitter {
  private parts: Buffer[] = [];
  private length = 0;

  constructor(private readonly longest: number) {}

  /** The lines that this chunk completes. */
  *push(chunk: Buffer): Generator<Buffer | undefined> {
    let start = 0;
    for (let end; (end = chunk.indexOf(NEWLINE, start)) >= 0; start = end + 1) {
      this.keep(chunk.subarray(start, end));
      yield this.take();
    }
    if (start < chunk.length) this.keep(chunk.subarray(start));
  }

  /** What has come since the last line's end. */
  take(): Buffer | undefined {
    const { parts, length } = this;
    [this.parts, this.length] = [[], 0];
    if (length > this.longest) return undefined;
    return parts.length === 1 ? parts[0] : Buffer.concat(parts, length);
  }

  private keep(part: Buffer): void {
    this.length += part.length;
    if (this.length <= this.longest) this.parts.push(part);
    else this.parts = [];
  }
}
