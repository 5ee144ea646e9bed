import { randomUUID } from "node:crypto";
import { type FileHandle, open, unlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";

const CHUNK_BYTES = 256 * 1024;
const IDLE_MILLISECONDS = 10_000;

// A plain Error, since Koa 2 would answer a missing temporary folder's ENOENT with 404. The cause
// is in the message too, because neither framework logs an error's `cause`.
const fault = (cause: unknown) =>
  new Error(`Cannot keep the upload in a temporary file: ${cause}`, { cause });

const isBeingRead = (stream: Readable) =>
  !stream.destroyed &&
  (stream.readableFlowing === true || stream.listenerCount("data") + stream.listenerCount("readable") > 0);

/** A request body on disk. The file loses its name at once, so not even a crash leaves it behind. */
export class Spool {
  readonly #file: FileHandle;
  readonly #streams: Readable[] = [];
  #size = 0;
  #idle?: NodeJS.Timeout;

  private constructor(file: FileHandle) {
    this.#file = file;
  }

  static async create(): Promise<Spool> {
    const path = join(tmpdir(), `pypi-token-auth-${randomUUID()}`);
    let file: FileHandle | undefined;
    try {
      file = await open(path, "wx+", 0o600);
      await unlink(path);
      return new Spool(file);
    } catch (cause) {
      await file?.close();
      throw fault(cause);
    }
  }

  get size(): number {
    return this.#size;
  }

  async append(chunk: Buffer): Promise<void> {
    try {
      await this.#file.writeFile(chunk); // From the current position, and unlike write(), all of it.
      this.#size += chunk.length;
    } catch (cause) {
      throw fault(cause);
    }
  }

  /** The next bytes from `start`, up to `end`. Never none: a short body must not pass for a whole one. */
  async read(start: number, end: number): Promise<Buffer> {
    this.#idle?.refresh();
    const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, end - start));
    const { bytesRead } = await this.#file.read(buffer, 0, buffer.length, start).catch((cause: unknown) => {
      throw new Error("The upload is gone: the response ended, or the client left, before it was read", {
        cause,
      });
    });
    if (bytesRead === 0) throw fault("the file is shorter than what was written");
    return buffer.subarray(0, bytesRead);
  }

  stream(start: number, end: number): Readable {
    const stream = Readable.from(this.chunks(start, end), { objectMode: false });
    this.#streams.push(stream);
    // A client can cause an error by hanging up, and pipe() adds no listener: that must not end the process.
    return stream.on("error", () => {});
  }

  async *chunks(start: number, end: number): AsyncGenerator<Buffer> {
    for (let position = start; position < end; ) {
      const chunk = await this.read(position, end);
      position += chunk.length;
      yield chunk;
    }
  }

  /**
   * Closes the file once `req` and this spool's streams are no longer being read, or have stalled.
   * A handler that has not answered yet may still be about to read a stream.
   */
  retire(req: Readable, isAnswered: boolean): void {
    const streams = this.#streams.filter((stream) => (isAnswered ? isBeingRead(stream) : !stream.destroyed));
    const readers = isBeingRead(req) ? [req, ...streams] : streams;
    this.#idle = setTimeout(() => this.close(), IDLE_MILLISECONDS).unref();
    Promise.all(readers.map((reader) => new Promise((closed) => reader.once("close", closed)))).then(() =>
      this.close(),
    );
  }

  close(): void {
    clearTimeout(this.#idle);
    this.#idle = undefined;
    this.#file.close().catch(() => {}); // It has no name and nothing to flush: there is nothing to lose.
  }
}
