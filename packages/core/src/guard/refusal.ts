import type { IncomingMessage, ServerResponse } from "node:http";
import { finished } from "node:stream";
import { types } from "node:util";
import type { AuthError } from "../errors.js";
import { asFault } from "../verifier/callback.js";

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

/** Sets the status and the headers of a refusal, and returns the headers. */
function startRefusal(error: AuthError, res: ServerResponse, realm = "pypi"): Record<string, string> {
  varyOnAuthorization(res);
  const headers: Record<string, string> = {
    "Cache-Control": "no-store",
    Vary: String(res.getHeader("Vary")),
  };
  if (error.status === 401)
    headers["WWW-Authenticate"] = `Basic realm="${ascii(realm).replace(/["\\]/g, "\\$&")}"`;
  for (const [name, value] of Object.entries(headers)) res.setHeader(name, value);
  res.statusCode = error.status;
  return headers;
}

/** Lets `respond`, the application's `onRefusal`, answer in place of {@link sendRefusal}. */
export async function delegateRefusal(
  error: AuthError,
  req: IncomingMessage,
  res: ServerResponse,
  realm: string | undefined,
  respond: () => unknown,
): Promise<void> {
  // Error handlers restore an error's `headers` after clearing the response's.
  Object.assign(error, { headers: startRefusal(error, res, realm) });
  if (!req.complete) {
    req.resume();
    // Its answer will close the socket, and a client that is still sending would lose it.
    if (!res.shouldKeepAlive && hasBody(req)) await new Promise((drained) => finished(req, drained));
  }
  try {
    await respond();
  } catch (thrown) {
    // It may throw the refusal, or an error of its own, for the framework's error handler to render.
    throw types.isNativeError(thrown) ? thrown : asFault(thrown, "onRefusal");
  }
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
  endAfterBody(req, res, body);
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
