import { once } from "node:events";
import { FORM_TYPE, sha256, uploadForm } from "../support/forms.js";
import { until } from "../support/http.js";
import { ask, connect, head, inFrontOf, startUpstream, stopAll } from "./gateway.js";

afterAll(stopAll);

const FORM = uploadForm({ content: Buffer.alloc(1e6) });

/** A gateway that got SIGTERM halfway through an upload. */
async function interrupted() {
  const upstream = await startUpstream();
  const gateway = await inFrontOf(upstream);
  const [, socket] = [await connect(gateway), await connect(gateway)]; // One that never speaks must not hold it up.
  const headers = [`Content-Type: ${FORM_TYPE}`, `Content-Length: ${FORM.length}`, "Expect: 100-continue"];
  socket.write(head("POST / HTTP/1.1", await gateway.issue(), ...headers));
  await once(socket, "data");
  socket.write(FORM.subarray(0, 5e5));
  gateway.stop("SIGTERM");
  await gateway.waitFor(/Stopping/);
  return { upstream, gateway, socket };
}

test("SIGTERM refuses new connections, lets an upload finish, logs it and exits with 0", async () => {
  const { upstream, gateway, socket } = await interrupted();
  await until(() =>
    ask(gateway, undefined, "/_/health").then(
      () => false,
      ({ code }) => code === "ECONNREFUSED",
    ),
  );
  socket.write(FORM.subarray(5e5));
  expect((await gateway.done).status).toBe(0);
  await socket.ended;
  expect(socket.text).toMatch(/200 OK.*from upstream/s);
  expect(upstream.seen.map(({ body }) => sha256(body))).toEqual([sha256(FORM)]);
  expect(gateway.log().at(-1)).toMatchObject({ status: 200, permission: "upload" });
});

test("a second signal ends it at once, and the upstream gets nothing", async () => {
  const { upstream, gateway } = await interrupted();
  expect((await gateway.stop("SIGINT")).status).toBe(null);
  expect(upstream.seen).toEqual([]);
});

test("a download to a slow client finishes", async () => {
  const upstream = await startUpstream();
  upstream.answer = (_req, res) => res.end(`${"x".repeat(16e6)}the end`);
  const gateway = await inFrontOf(upstream);
  const socket = (await connect(gateway)).pause();
  socket.write(head("GET /packages/a-1.0.tar.gz HTTP/1.1", await gateway.issue()));
  await once(upstream, "request");
  const stopped = gateway.stop("SIGTERM");
  await gateway.waitFor(/Stopping/);
  await socket.resume().ended;
  expect(socket.text.slice(-7)).toBe("the end");
  expect((await stopped).status).toBe(0);
});
