// Passes a request that was judged on to the upstream, and its answer back.
import http, { type ClientRequest, type IncomingMessage, type ServerResponse } from "node:http";
import https from "node:https";
import { Readable } from "node:stream";
import { createProxyServer } from "http-proxy-3";
import { hasBody } from "#core/form/node-body";
import { phraseOf } from "#core/guard/answer";
import { maySendForm } from "#core/layout/request";
import { Fault } from "./fault.js";
import { requestHeaders, responseHeaders } from "./headers.js";
import type { Upstream } from "./settings.js";

interface Transfer {
  isGuarded: boolean;
  fail(fault: unknown): void;
  outgoing?: ClientRequest;
}

/** Resolves when the response has closed, and rejects with a `Fault`, perhaps after the response has begun. */
export type Forward = (
  req: IncomingMessage,
  res: ServerResponse,
  host: string | undefined,
  isGuarded: boolean,
) => Promise<void>;

export function unreachable(error: unknown): Fault {
  const { code, cause } = error as NodeJS.ErrnoException & { cause?: NodeJS.ErrnoException };
  return new Fault(
    502,
    "upstream_unavailable",
    `The upstream index cannot be reached (${cause?.code ?? code ?? "no answer"})`,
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

export function createForward({ origin, authorization, timeoutSeconds }: Upstream): Forward {
  const { Agent } = origin.protocol === "https:" ? https : http;
  const timeout = timeoutSeconds * 1000;
  // The upstream may close an idle connection just as it is reused, and a request that changes something cannot be sent again.
  const [reusing, fresh] = [new Agent({ keepAlive: true, timeout }), new Agent({ timeout })];
  // toProxy: the path goes as it is, where the library would otherwise normalize it.
  const proxy = createProxyServer({ target: origin.href, toProxy: true, selfHandleResponse: true });
  const transfers = new WeakMap<IncomingMessage, Transfer>();

  proxy.on("proxyReq", (outgoing, req) => {
    const transfer = transfers.get(req) as Transfer;
    transfer.outgoing = outgoing;
    outgoing.once("timeout", () =>
      transfer.fail(
        new Fault(504, "upstream_timeout", `The upstream index was silent for ${timeoutSeconds} s`),
      ),
    );
  });

  proxy.on("proxyRes", (answer, req, res) => {
    const { isGuarded, fail } = transfers.get(req) as Transfer;
    const { statusCode = 502, statusMessage = "", headers } = answer;
    answer.on("error", () =>
      fail(new Fault(502, "upstream_broke_off", "The upstream index broke off its answer")),
    );
    const fault = credentialsFault(statusCode, statusMessage, req.method);
    if (fault) return fail(fault);
    try {
      res.writeHead(
        statusCode,
        phraseOf(statusMessage),
        responseHeaders(headers, isGuarded, [req.headers.host, origin.host]),
      );
      answer.pipe(res);
    } catch {
      fail(new Fault(502, "upstream_invalid", "The upstream index gave an answer that is not valid HTTP"));
    }
  });

  return (req, res, host, isGuarded) =>
    new Promise((resolve, reject) => {
      if (res.closed) return resolve();
      // A body that the upstream does not expect could be read there as a second request.
      const sendsBody = maySendForm(req.method ?? "") && hasBody(req);
      const isSafe = req.method === "GET" || req.method === "HEAD";
      req.headers = {
        ...requestHeaders(req.headers, sendsBody),
        host: host ?? origin.host,
        ...(authorization && { authorization }),
      };

      let hasFailed = false;
      const transfer: Transfer = {
        isGuarded,
        fail(fault) {
          hasFailed = true;
          reject(fault);
          req.unpipe();
          transfer.outgoing?.destroy();
        },
      };
      transfers.set(req, transfer);
      res.once("close", resolve);
      const send = (agent: http.Agent) =>
        proxy.web(req, res, { agent, buffer: sendsBody ? undefined : Readable.from([]) }, (error) => {
          const isStale = transfer.outgoing?.reusedSocket && !hasFailed && !res.headersSent && !res.closed;
          if (isStale) send(fresh);
          else transfer.fail(unreachable(error));
        });
      send(isSafe ? reusing : fresh);
    });
}
