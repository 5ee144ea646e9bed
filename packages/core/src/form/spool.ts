import { randomUUID } from "node:crypto";
import { type FileHandle, open, unlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";

/** A body up to this size needs no file. */
const MEMORY_BYTES = 2 * 1024 * 1024;
const CHUNK_BYTES = 1024 * 1024;
const IDLE_MILLISECONDS = 10_000;
const NOTHING = Buffer.alloc(0);

// A plain Error, since Koa 2 would answer a missing temporary folder's ENOENT with 404. The cause
// is in the message too, because neither framework logs an error's `cause`.
const fault = (cause: unknown) =>
  new Error(`Cannot keep the upload in a temporary file: ${cause}`, { cause });

export const isBeingRead = (stream: Readable): boolean =>
  !stream.destroyed &&
  (stream.readableFlowing === true || stream.listenerCount("data") + stream.listenerCount("readable") > 0);

export const closing = (stream: Readable): Promise<unknown> =>
  new Promise((closed) => stream.once("close", closed));

/** The file loses its name at once, so not even a crash leaves it behind. */
async function openNameless(): Promise<FileHandle> {
  const path = join(tmpdir(), `pypi-token-auth-${randomUUID()}`);
  const file = await open(path, "wx+", 0o600);
  await unlink(path).catch((error) => file.close().then(() => Promise.reject(error)));
  return file;
}

/** A request's body, kept for whatever reads it next: in memory if it is small, and otherwise on disk. */
export class Spool {
  #memory: Buffer;
  #file?: Promise<FileHandle>;
  readonly #streams: Readable[] = [];
  #size: number;
  #idle?: NodeJS.Timeout;

  /** `bytes` is for a body that its host holds in memory already. */
  constructor(bytes: Buffer = NOTHING) {
    this.#memory = bytes;
    this.#size = bytes.length;
  }

  get size(): number {
    return this.#size;
  }

  /** One call at a time. */
  async append(chunks: readonly Buffer[]): Promise<void> {
    const size = chunks.reduce((sum, chunk) => sum + chunk.length, this.#size);
    if (size > MEMORY_BYTES) {
      await this.#write(chunks, size).catch((cause) => Promise.reject(fault(cause)));
    } else {
      // One growing buffer, not a list of chunks: a body sent a byte at a time must cost no more.
      if (size > this.#memory.length) {
        const larger = Buffer.allocUnsafe(size > MEMORY_BYTES / 32 ? MEMORY_BYTES : this.#size + size);
        this.#memory.copy(larger, 0, 0, this.#size);
        this.#memory = larger;
      }
      chunks.reduce((at, chunk) => at + chunk.copy(this.#memory, at), this.#size);
    }
    this.#size = size;
  }

  async #write(chunks: readonly Buffer[], size: number): Promise<void> {
    const start = this.#file ? this.#size : 0;
    const all = this.#file ? chunks : [this.#memory.subarray(0, this.#size), ...chunks];
    this.#memory = NOTHING;
    this.#file ??= openNameless();
    const file = await this.#file;
    const { bytesWritten } = await file.writev(all as Buffer[]);
    // A full disk takes what fits; writeFile then writes the rest, or names the cause.
    if (start + bytesWritten < size) await file.writeFile(Buffer.concat(all).subarray(bytesWritten));
  }

  /** The next bytes from `start`, up to `end`. Never none: a short body must not pass for a whole one. */
  async read(start: number, end: number): Promise<Buffer> {
    this.#idle?.refresh();
    const length = Math.min(CHUNK_BYTES, end - start);
    const bytes = this.#file
      ? await this.#readFile(this.#file, start, length)
      : this.#memory.subarray(start, Math.min(start + length, this.#size));
    if (bytes.length === 0) throw fault("the file is shorter than what was written");
    return bytes;
  }

  async #readFile(file: Promise<FileHandle>, start: number, length: number): Promise<Buffer> {
    try {
      const { buffer, bytesRead } = await (await file).read(Buffer.allocUnsafe(length), 0, length, start);
      return buffer.subarray(0, bytesRead);
    } catch (cause) {
      throw new Error("The upload is gone: the response ended, or the client left, before it was read", {
        cause,
      });
    }
  }

  async *chunks(start: number, end: number): AsyncGenerator<Buffer> {
    for (let position = start; position < end; ) {
      const chunk = await this.read(position, end);
      position += chunk.length;
      yield chunk;
    }
  }

  stream(start: number, end: number): Readable {
    const stream = Readable.from(this.chunks(start, end), { objectMode: false });
    this.#streams.push(stream);
    // A client can cause an error by hanging up, and pipe() adds no listener: that must not end the process.
    return stream.on("error", () => {});
  }

  /**
   * Closes the file once `reading` has ended and this spool's streams are no longer being read, or they have
   * stalled. A handler that has not answered yet may still be about to read a stream.
   */
  retire(reading: Promise<unknown> | undefined, isAnswered: boolean): void {
    if (!this.#file) return;
    const streams = this.#streams.filter((stream) => (isAnswered ? isBeingRead(stream) : !stream.destroyed));
    this.#idle = setTimeout(() => this.close(), IDLE_MILLISECONDS).unref();
    Promise.all([reading, ...streams.map(closing)]).then(() => this.close());
  }

  close(): void {
    clearTimeout(this.#idle);
    this.#idle = undefined;
    this.#file?.then((file) => file.close()).catch(() => {}); // It has no name and nothing to flush: there is nothing to lose.
  }
}
