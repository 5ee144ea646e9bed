// Those who stop sending, or stop reading the log.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { uploadForm } from "../support/forms.js";
import { send, until, uploadHead } from "../support/http.js";
import { scratch } from "../support/processes.js";
import { openSpools } from "../support/spools.js";
import { connect, inFrontOf, MAIN, startUpstream, stopAll } from "./gateway.js";

afterEach(stopAll);

const FORM = uploadForm({ content: Buffer.alloc(4e6) });

test("a client that falls silent in its upload gets 408, or keeps its refusal, and is dropped", async () => {
  const upstream = await startUpstream();
  const gateway = await inFrontOf(upstream, ["--timeout", "1"]);
  const answers = [await gateway.issue(), "junk"].map(async (token) => {
    const socket = await connect(gateway);
    socket.write(uploadHead(token, FORM.length, "/"));
    socket.write(FORM.subarray(0, 3e6));
    await socket.ended;
    return socket.text.slice(9, 12);
  });
  expect(await Promise.all(answers)).toEqual(["408", "401"]);
  expect((await gateway.line({ status: 408 })).code).toBe("client_stalled");
  await until(() => openSpools(gateway.pid).length === 0);
  expect(upstream.seen).toEqual([]);
});

test("a refused body that is still arriving does not hold up the end", async () => {
  const gateway = await inFrontOf(await startUpstream(), ["--timeout", "9999"]);
  const socket = await connect(gateway);
  socket.write(uploadHead("junk", 10, "/"));
  await until(() => socket.text.includes(" 401 "));
  expect((await gateway.stop("SIGTERM")).status).toBe(0);
});

test("with nobody to read its log, it says so and stops", async () => {
  const flags = ["--db", join(scratch(), "t.db"), "--layout", "standard", "--listen", "127.0.0.1:0"];
  const child = spawn(process.execPath, [MAIN, "gateway", ...flags]);
  let printed = "";
  child.stderr.on("data", (text) => {
    printed += text;
  });
  const closed = once(child, "close");
  await until(() => printed.includes("--expires"));
  child.stdout.destroy();
  expect((await send({ port: /127\.0\.0\.1:(\d+)/.exec(printed)[1] }, { path: "/_/health" })).status).toBe(
    200,
  );
  expect([(await closed)[0], printed]).toEqual([2, expect.stringContaining("cannot write the output")]);
});
