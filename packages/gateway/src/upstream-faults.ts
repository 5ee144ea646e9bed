// What a client is told when the upstream fails.
import type { ClientRequest, IncomingMessage, ServerResponse } from "node:http";
import { Fault } from "./fault.js";

export function unreachable(error: unknown): Fault {
  const { code } = error as NodeJS.ErrnoException;
  return new Fault(
    502,
    "upstream_unavailable",
    `The upstream index cannot be reached (${code ?? "no answer"})`,
  );
}

/**
 * To a client, a 401 would blame its token. pypiserver answers a wrong password with a bare 403; devpi gives
 * that to a DELETE that its index forbids.
 */
export function credentialsFault(
  status: number | undefined,
  phrase: string | undefined,
  method?: string,
): Fault | undefined {
  const isRefusal =
    status === 401 || status === 407 || (status === 403 && phrase === "Forbidden" && method !== "DELETE");
  if (!isRefusal) return undefined;
  const message = `The upstream index refused the gateway's credentials (${status}): check PYPI_TOKEN_UPSTREAM_AUTH`;
  return new Fault(502, "upstream_refused", message);
}

export const brokenOff = () =>
  new Fault(502, "upstream_broke_off", "The upstream index broke off its answer");

export const invalid = () =>
  new Fault(502, "upstream_invalid", "The upstream index gave an answer that is not valid HTTP");

export const clientStalled = (seconds: number) =>
  new Fault(408, "client_stalled", `The client was silent for ${seconds} s`);

/** The upstream's connection also falls silent when it is the client that has stopped sending or reading. */
export function silence(
  req: IncomingMessage,
  res: ServerResponse,
  outgoing: ClientRequest,
  seconds: number,
): Fault {
  const awaitsClient = !req.complete && !outgoing.writableEnded && outgoing.writableLength === 0;
  return awaitsClient || res.writableNeedDrain
    ? clientStalled(seconds)
    : new Fault(504, "upstream_timeout", `The upstream index was silent for ${seconds} s`);
}
