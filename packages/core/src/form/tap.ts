// The one file that leans on how a readable stream is fed: its source calls `push`, and `_read` asks the
// source for more. That holds for node:http, for node:http2 and for the requests that other hosts make up.
import type { Readable } from "node:stream";
import { connectionDropped } from "./refusals.js";
import type { Spool } from "./spool.js";

const NOTHING = Buffer.alloc(0);
/** How much may wait for the disk before the source is paused. */
const BACKLOG_BYTES = 512 * 1024;

type Inspect = (chunk: Buffer) => void;

const stateOf = (req: Readable) =>
  (req as unknown as { _readableState: { ended: boolean; dataEmitted: boolean; readingMore: boolean } })
    ._readableState;

export const hasEnded = (req: Readable): boolean => stateOf(req).ended;

/** Whether something has read from the body, or is about to. */
export const isConsumed = (req: Readable): boolean =>
  req.readableDidRead || req.readableEnded || req.readableFlowing === true || req.readableEncoding !== null;

/**
 * Shows the whole body to `inspect` and copies it to the spool, yet leaves the request unread for whatever
 * comes next. On an error, the rest of the body is drained.
 */
export async function tapBody(req: Readable, spool: Spool, inspect: Inspect): Promise<void> {
  if (req.destroyed) throw connectionDropped();
  const buffered = takeBuffered(req);
  if (hasEnded(req)) {
    if (!buffered) return;
    req.unshift(buffered); // In the same tick as read(), or the stream would end.
    inspect(buffered);
    return spool.append([buffered]);
  }
  await divert(req, buffered, spool, inspect);
  replay(req, spool);
}

function takeBuffered(req: Readable): Buffer | undefined {
  if (req.readableLength === 0) return undefined;
  const { _read } = req;
  req._read = () => {}; // Or read() would ask for more, and get it ahead of these bytes.
  const buffered: Buffer = req.read(req.readableLength);
  req._read = _read;
  stateOf(req).dataEmitted = false; // fetch() refuses a body that has been read from, and this one will be whole again.
  return buffered;
}

function divert(req: Readable, buffered: Buffer | undefined, spool: Spool, inspect: Inspect): Promise<void> {
  return new Promise((resolve, reject) => {
    const { push } = req;
    let backlog: Buffer[] = [];
    let backlogBytes = 0;
    let [isWriting, isWhole, isOver] = [false, false, false];

    function stop(): void {
      isOver = true;
      req.push = push;
      req.off("close", onClose).off("aborted", onClose).off("error", onClose);
    }

    function fail(error: unknown): void {
      if (isOver) return;
      stop();
      req.push(isWhole ? null : NOTHING);
      req.resume();
      reject(error);
    }

    // node:http2 ends the body of a stream that was reset as if it were whole, but says "aborted" first.
    const onClose = () => fail(connectionDropped());

    async function write(): Promise<void> {
      isWriting = true;
      await undefined; // A source that pushes as it is asked must not be asked again from within that.
      while (!isOver) {
        const chunks = backlog;
        [backlog, backlogBytes] = [[], 0];
        if (!isWhole) req._read(BACKLOG_BYTES);
        await spool.append(chunks);
        if (backlog.length === 0) break;
      }
      isWriting = false;
      if (!isWhole || isOver) return;
      stop();
      resolve();
    }

    req.push = (chunk: Uint8Array | string | null, encoding?: BufferEncoding) => {
      try {
        if (chunk === null) isWhole = true;
        else {
          const bytes = Buffer.isBuffer(chunk) ? chunk : Buffer.from(chunk as string, encoding);
          inspect(bytes);
          backlog.push(bytes);
          backlogBytes += bytes.length + 256; // A buffer's own weight, which matters for tiny ones.
        }
        if (!isWriting) write().catch(fail);
        return !isWhole && backlogBytes < BACKLOG_BYTES;
      } catch (error) {
        fail(error);
        return true;
      }
    };
    req.on("close", onClose).on("aborted", onClose).on("error", onClose);
    req.push(buffered ?? NOTHING);
  });
}

function replay(req: Readable, spool: Spool): void {
  let position = 0;
  req._read = () => {
    if (position === spool.size) return void req.push(null);
    spool.read(position, spool.size).then(
      (chunk) => {
        position += chunk.length;
        req.push(chunk);
      },
      (error: Error) => req.destroy(error),
    );
  };
  stateOf(req).readingMore = false; // An IncomingMessage starts with this set, and a made-up one never clears it.
  req.push(NOTHING); // Answers the read that is still waiting on the source, so that the next one is ours.
}

/** Ends a body that nobody read, as Node does after the answer, so that its `end` and `close` come. */
export function dumpBody(req: Readable): void {
  req._read = () => void req.push(null);
  req.resume();
}
