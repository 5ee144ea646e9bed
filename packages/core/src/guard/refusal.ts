import type { IncomingMessage, ServerResponse } from "node:http";
import { finished } from "node:stream";
import type { AuthError } from "../errors.js";

const LONGEST_PHRASE = 200;

/** Node throws on anything else in a reason phrase or a header. */
const ascii = (text: string) => text.replace(/[^\x20-\x7e]/g, "?");

/** Keeps a shared cache from giving one client's answer to another. */
export function varyOnAuthorization(res: ServerResponse): void {
  const vary = res.getHeader("Vary");
  if (vary === undefined) res.setHeader("Vary", "Authorization");
  else if (!/(?:^|,)\s*(?:authorization|\*)\s*(?:,|$)/i.test(String(vary)))
    res.setHeader("Vary", `${vary}, Authorization`);
}

/** Sets the status and the headers of a refusal. */
export function startRefusal(error: AuthError, res: ServerResponse, realm = "pypi"): void {
  res.statusCode = error.status;
  res.setHeader("Cache-Control", "no-store");
  varyOnAuthorization(res);
  if (error.status === 401)
    res.setHeader("WWW-Authenticate", `Basic realm="${ascii(realm).replace(/["\\]/g, "\\$&")}"`);
}

/** Answers with a refusal as the guard does, for a route that calls the verifier itself. */
export function sendRefusal(
  error: AuthError,
  req: IncomingMessage,
  res: ServerResponse,
  realm?: string,
): void {
  startRefusal(error, res, realm);
  // twine, flit, pdm and hatch show only the reason phrase; uv and curl only the body.
  res.statusMessage = ascii(error.message).slice(0, LONGEST_PHRASE);
  const asJson = wantsJson(req.headers.accept);
  const body = asJson ? JSON.stringify({ error: error.code, message: error.message }) : `${error.message}\n`;
  res.setHeader("Content-Type", `${asJson ? "application/json" : "text/plain"}; charset=utf-8`);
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

const hasBody = ({ headers }: IncomingMessage) =>
  "transfer-encoding" in headers || Number(headers["content-length"]) > 0;

function wantsJson(accept = ""): boolean {
  return accept
    .split(",")
    .some(
      (range) =>
        /^application\/(?:[\w.-]+\+)?json\s*(?:;|$)/i.test(range.trim()) &&
        !/;\s*q=0(?:\.0*)?$/.test(range.trim()),
    );
}
