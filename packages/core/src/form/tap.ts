// The one file that leans on how node:http feeds a request: its parser calls `req.push`, and `req._read`
// restarts the socket after `push` has returned false.
import type { IncomingMessage } from "node:http";
import { Writable } from "node:stream";
import { finished } from "node:stream/promises";
import { invalidUpload } from "./refusals.js";
import type { Spool } from "./spool.js";

const NOTHING = Buffer.alloc(0);

const connectionDropped = () => invalidUpload("the connection closed before the form ended");

/** Whether something has read from the body, or is about to. */
export const isConsumed = (req: IncomingMessage): boolean =>
  req.readableDidRead || req.readableEnded || req.readableFlowing === true || req.readableEncoding !== null;

/**
 * Shows the whole body to `inspect` and copies it to the spool, yet leaves the request unread for whatever
 * comes next. On an error, the rest of the body is drained.
 */
export async function tapBody(
  req: IncomingMessage,
  spool: Spool,
  inspect: (chunk: Buffer) => void,
): Promise<void> {
  if (req.destroyed) throw connectionDropped();
  const keep = async (chunk: Buffer) => {
    inspect(chunk);
    await spool.append(chunk);
  };
  const buffered: Buffer | undefined = req.readableLength > 0 ? req.read(req.readableLength) : undefined;
  // fetch() refuses a body that has been read from, and this one is about to be whole again.
  (req as unknown as { _readableState: { dataEmitted: boolean } })._readableState.dataEmitted = false;

  if (req.complete) {
    if (!buffered) return;
    req.unshift(buffered); // In the same tick as read(), or the stream would end.
    return keep(buffered);
  }
  await divert(req, buffered, keep);
  replay(req, spool);
}

async function divert(
  req: IncomingMessage,
  buffered: Buffer | undefined,
  keep: (chunk: Buffer) => Promise<void>,
) {
  const sink = new Writable({
    highWaterMark: 64 * 1024,
    writev: (writes, done) => keep(Buffer.concat(writes.map(({ chunk }) => chunk))).then(() => done(), done),
  });
  const { push } = req;
  const restartSocket = () => req._read(0);
  const abort = () => sink.destroy(connectionDropped());
  req.push = (chunk: Buffer | null) => {
    if (chunk !== null) return sink.write(chunk);
    sink.end();
    return false;
  };
  req.once("close", abort);
  sink.on("drain", restartSocket);
  if (buffered) sink.write(buffered);
  restartSocket();

  try {
    await finished(sink);
  } catch (error) {
    push.call(req, req.complete ? null : NOTHING);
    req.resume();
    throw error;
  } finally {
    req.push = push;
    req.off("close", abort);
  }
}

function replay(req: IncomingMessage, spool: Spool): void {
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
  req.push(NOTHING); // Answers the read that is still waiting on the socket, so that the next one is ours.
}
