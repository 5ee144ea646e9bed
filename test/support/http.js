import { once } from "node:events";
import http from "node:http";
import net from "node:net";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { FORM_TYPE } from "./forms.js";
import { basic } from "./tokens.js";

const servers = [];

/** Serves a request listener on loopback until `closeServers`. */
export async function serve(listener) {
  const server = http.createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  servers.push(server);
  return Object.assign(server, {
    port: server.address().port,
    url: `http://127.0.0.1:${server.address().port}`,
  });
}

export async function freePort() {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export function closeServers() {
  for (const server of servers.splice(0)) server.close().closeAllConnections();
}

/** One request, with the path sent exactly as given. A list as `body` is sent chunked. */
export function send({ port }, { method = "GET", path = "/", token, headers, body, agent = false } = {}) {
  return new Promise((resolve, reject) => {
    const all = { ...(token !== undefined && { authorization: basic(token) }), ...headers };
    const req = http.request({ host: "127.0.0.1", port, method, path, headers: all, agent }, async (res) => {
      const bytes = await buffer(res).catch(reject);
      const text = String(bytes);
      const json = /json/.test(res.headers["content-type"]) && text ? JSON.parse(text) : undefined;
      const { statusCode: status, statusMessage: phrase } = res;
      resolve({ status, phrase, headers: res.headers, bytes, text, json, reused: req.reusedSocket });
    });
    req.on("error", reject);
    if (!Array.isArray(body)) return void req.end(body);
    for (const chunk of body) req.write(chunk);
    req.end();
  });
}

export const upload = (server, token, body, { headers, ...options } = {}) =>
  send(server, {
    method: "POST",
    path: "/legacy/",
    token,
    body,
    headers: { "content-type": FORM_TYPE, accept: "application/json", ...headers },
    ...options,
  });

export const uploadHead = (token, length, path = "/legacy/") =>
  `POST ${path} HTTP/1.1\r\nHost: x\r\nAuthorization: ${basic(token)}\r\n` +
  `Content-Type: ${FORM_TYPE}\r\nContent-Length: ${length}\r\n\r\n`;

/** Opens an upload that announces `length` bytes, and leaves the sending to the caller. */
export async function startUpload({ port }, token, length, path) {
  const socket = net.connect(port, "127.0.0.1").on("error", () => {});
  await once(socket, "connect");
  socket.write(uploadHead(token, length, path));
  return socket;
}

export async function until(condition) {
  for (let tries = 0; !(await condition()); tries++) {
    if (tries === 2000) throw new Error(`never came true: ${condition}`);
    await sleep(10);
  }
}
