import type { IncomingMessage, ServerResponse } from "node:http";
import { finished } from "node:stream";
import { types } from "node:util";
import type { AuthError } from "../errors.js";
import { hasBody } from "../form/node-body.js";
import { asFault } from "../verifier/callback.js";
import { endAfterBody, varyOnAuthorization } from "./response.js";

const LONGEST_PHRASE = 200;

/** Node throws on anything else in a reason phrase or a header. */
const ascii = (text: string) => text.replace(/[^\x20-\x7e]/g, "?");

/** Sets the status and the headers of a refusal, and returns the headers. */
function startRefusal(error: AuthError, res: ServerResponse, realm = "pypi"): Record<string, string> {
  varyOnAuthorization(res);
  const headers: Record<string, string> = {
    "Cache-Control": "no-store",
    Vary: String(res.getHeader("Vary")),
  };
  if (error.status === 401) {
    headers["WWW-Authenticate"] = `Basic realm="${ascii(realm).replace(/["\\]/g, "\\$&")}"`;
  }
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

const isJsonRange = (range: string) =>
  /^application\/(?:[\w.-]+\+)?json\s*(?:;|$)/i.test(range) && !/;\s*q=0(?:\.0*)?$/.test(range);

const wantsJson = (accept = "") => accept.split(",").some((range) => isJsonRange(range.trim()));
