// Listening, and stopping without cutting a request short.
import { once } from "node:events";
import http, { type RequestListener, type ServerResponse } from "node:http";
import https from "node:https";
import net, { type AddressInfo, type Socket } from "node:net";
import type { Settings } from "./settings.js";

/** For a whole request. Node's five minutes would cut a large upload on a slow line. */
const REQUEST_MILLISECONDS = 15 * 60_000;
/** Longer than proxies keep an idle connection, so that it is they who close it. */
const KEEP_ALIVE_MILLISECONDS = 75_000;
/** Requests that one connection may have waiting. Nothing else slows a client that sends without reading. */
const MOST_PIPELINED = 64;

const CAUSES: Record<string, string> = {
  EADDRINUSE: "the port is in use",
  EACCES: "this user may not use that port",
  EADDRNOTAVAIL: "this machine has no such address",
};

export interface Server {
  address: AddressInfo;
  /** Takes no more connections, and resolves when the requests in flight have ended. */
  stop(): Promise<void>;
}

export async function listen({ host, port, tls }: Settings, listener: RequestListener): Promise<Server> {
  const options = { requestTimeout: REQUEST_MILLISECONDS, keepAliveTimeout: KEEP_ALIVE_MILLISECONDS };
  const server = tls ? https.createServer({ ...options, ...tls }) : http.createServer(options);
  const sockets = new Set<Socket>();
  const inFlight = new Map<Socket, number>();
  const responses = new Set<ServerResponse>();
  let isStopping = false;

  /** Also those that have sent nothing yet, which Node would wait for without end. */
  function closeIfDone(): void {
    if (isStopping && inFlight.size === 0) for (const socket of sockets) socket.destroy();
  }

  server.on("connection", (socket: Socket) => {
    sockets.add(socket);
    socket.once("close", () => sockets.delete(socket));
  });
  // By socket, since a pipelined response that is still queued never closes.
  server.on(tls ? "secureConnection" : "connection", (socket: Socket) =>
    socket.once("close", () => {
      inFlight.delete(socket);
      closeIfDone();
    }),
  );
  server.on("request", (req, res) => {
    const { socket } = req;
    const count = (inFlight.get(socket) ?? 0) + 1;
    if (count > MOST_PIPELINED) return void socket.destroy();
    inFlight.set(socket, count);
    if (isStopping) res.shouldKeepAlive = false;
    const begin = () => {
      if (!res.closed) responses.add(res);
      listener(req, res);
    };
    res.once("close", () => {
      responses.delete(res);
      const left = (inFlight.get(socket) ?? 1) - 1;
      if (left > 0) inFlight.set(socket, left);
      else inFlight.delete(socket);
      closeIfDone();
    });
    // A pipelined request waits its turn. Begun at once, it could act and never be logged or cleaned up.
    if (res.socket) begin();
    else res.once("socket", () => process.nextTick(begin));
  });

  await once(server.listen(port, host), "listening").catch(({ code, message }: NodeJS.ErrnoException) => {
    throw new Error(`cannot listen on ${host}:${port}: ${CAUSES[code ?? ""] ?? message} (--listen)`);
  });
  return {
    address: server.address() as AddressInfo,
    async stop() {
      isStopping = true;
      // HTTP's own close() would cut an answer whose last bytes still wait for a slow client.
      const closed = once(net.Server.prototype.close.call(server), "close");
      closeIfDone();
      // Anyone can send a body slowly. One that has been refused has had its answer, and must not hold up the end.
      const dropping = setInterval(() => {
        for (const res of responses)
          if (res.headersSent && res.statusCode >= 400 && !res.req.complete) res.destroy();
      }, 1000);
      await closed.finally(() => clearInterval(dropping));
    },
  };
}
