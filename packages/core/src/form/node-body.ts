import type { IncomingMessage, ServerResponse } from "node:http";
import { type Body, wasScanned } from "./body.js";
import { Spool } from "./spool.js";
import { isConsumed, tapBody } from "./tap.js";

export const hasBody = ({ headers }: IncomingMessage): boolean =>
  "transfer-encoding" in headers || Number(headers["content-length"]) > 0;

/** The body of a Node request. `parsed` is what the framework holds as its body. */
export function nodeBody(req: IncomingMessage, res: ServerResponse, parsed: unknown): Body {
  return {
    owner: req,
    isPresent: hasBody(req),
    isGone: isConsumed(req) && !wasScanned(req),
    parsed,
    async tap(inspect) {
      const spool = await Spool.create();
      try {
        await tapBody(req, spool, inspect);
      } catch (error) {
        spool.close();
        throw error;
      }
      retireWithResponse(spool, req, res);
      return spool;
    },
  };
}

/** Frees the spool when the exchange is over, but lets a handler that answered early finish reading. */
function retireWithResponse(spool: Spool, req: IncomingMessage, res: ServerResponse): void {
  const { socket } = req;
  const retire = () => {
    res.off("close", retire);
    socket.off("close", retire);
    spool.retire(req, res.writableEnded);
  };
  if (res.closed || socket.destroyed) {
    setImmediate(retire);
    return;
  }
  res.once("close", retire);
  socket.once("close", retire); // A pipelined response that is still queued never closes.
}
