// What every guarded or early response needs.

import type { IncomingMessage, ServerResponse } from "node:http";
import { finished } from "node:stream";
import { hasBody } from "../form/node-body.js";

/** Keeps a shared cache from giving one client's answer to another. */
export function varyOnAuthorization(res: ServerResponse): void {
  const vary = res.getHeader("Vary");
  if (vary === undefined) res.setHeader("Vary", "Authorization");
  else if (!/(?:^|,)\s*(?:authorization|\*)\s*(?:,|$)/i.test(String(vary))) {
    res.setHeader("Vary", `${vary}, Authorization`);
  }
}

/** Sends a response's text at once, and ends the response when the request's body has been drained. */
export function endAfterBody(req: IncomingMessage, res: ServerResponse, body: string): void {
  res.setHeader("Content-Length", Buffer.byteLength(body));
  res.setHeader("X-Content-Type-Options", "nosniff");
  if (req.complete || !hasBody(req)) {
    res.end(body);
    return;
  }
  // The whole answer goes out now, but ending it could close the socket under a client that is still
  // sending, and that client would lose the message.
  res.write(body);
  res.flushHeaders();
  finished(req.resume(), () => res.end());
}
