import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Token } from "pypi-token-auth";
import { field, sha256, uploadForm } from "../support/forms.js";
import { send, upload } from "../support/http.js";
import { cleanUp, run, scratch, startExample } from "../support/processes.js";
import { closeStores, open } from "../support/stores.js";

const SIMPLE_JSON = "application/vnd.pypi.simple.v1+json";
let index;
let token;
const get = (path, accept = "*/*") => send(index, { path, token, headers: { accept } });

beforeAll(async () => {
  index = await startExample("private-index");
  token = index.token;
  const form = uploadForm(
    { name: "My.Pkg", version: "1.0+cpu" },
    { python: field("requires_python", '>=3.8"><b>') },
  );
  expect((await upload(index, token, form)).status).toBe(200);
});
afterAll(() => closeStores().then(cleanUp));

test("lists files as HTML, escaped", async () => {
  const { text, headers } = await get("/simple/my_pkg/");
  expect(text).toContain(
    `<a href="../../packages/My_Pkg-1.0%2Bcpu-py3-none-any.whl#sha256=${sha256("wheel bytes")}" data-requires-python="&gt;=3.8&quot;&gt;&lt;b&gt;">`,
  );
  expect(headers.vary).toBe("Authorization, Accept");
  expect((await get("/simple/")).text).toContain('<a href="my-pkg/">');
});

test("lists files as JSON, and serves them", async () => {
  const { json, headers } = await get("/simple/my-pkg/", `${SIMPLE_JSON}, text/html;q=0.01`);
  expect(headers["content-type"]).toBe(SIMPLE_JSON);
  expect(json).toMatchObject({
    meta: { "api-version": "1.1" },
    name: "my-pkg",
    files: [{ hashes: { sha256: sha256("wheel bytes") }, "requires-python": '>=3.8"><b>' }],
  });
  expect(json).toMatchObject({
    versions: ["1.0+cpu"],
    files: [{ size: 11, "upload-time": expect.stringMatching(/^20.*Z$/), yanked: false }],
  });
  const path = new URL(json.files[0].url, `${index.url}/simple/my-pkg/`).pathname;
  expect((await get(path)).text).toBe("wheel bytes");
  expect((await send(index, { path })).status).toBe(401);
  expect((await get("/simple/", SIMPLE_JSON)).json.projects).toContainEqual({ name: "my-pkg" });
});

test.each(["/simple/none/", `/simple/${"a".repeat(300)}/`, "/packages/none-1.0.zip"])(
  "%s is not found",
  async (path) => {
    const { status, text } = await get(path);
    expect(status).toBe(404);
    expect(text).not.toContain(index.dataDir);
  },
);

test.each(["/simple/..%2f/", "/packages/..%2fmeta.json", "/admin"])("%s is no route", async (path) => {
  expect((await get(path, "application/json")).json.error).toBe("unknown_route");
});

test("of racing uploads under one name, one is kept; only its bytes can be sent again", async () => {
  const contents = ["one", "two", "three", "four"];
  const race = () =>
    Promise.all(
      contents.map((content) =>
        upload(index, token, uploadForm({ name: "race", content }), { path: "/legacy" }),
      ),
    );
  for (const results of [await race(), await race()]) {
    const kept = (await get("/packages/race-1.0-py3-none-any.whl")).text;
    expect(results.map(({ status, phrase }) => `${status} ${phrase}`)).toEqual(
      contents.map((content) => (content === kept ? "200 OK" : "400 File already exists")),
    );
  }
  expect(readdirSync(index.dataDir).filter((name) => name.startsWith("incoming"))).toEqual([]);
});

test("whoami says whether a token works and for what, with no upload", async () => {
  const narrow = Token.load(token)
    .restrict({ projectNames: ["a"], permissions: ["upload"] })
    .dump();
  const { json } = await send(index, { path: "/whoami", token: narrow });
  expect(json).toMatchObject({ userId: "admin", permissions: ["upload"] });
  expect(json.restrictions).toContainEqual({ caveat: '[1,["a"]]', description: "Only the projects 'a'" });
  expect(await send(index, { path: "/whoami", token: narrow.slice(0, -5) })).toMatchObject({
    status: 401,
    phrase: expect.stringContaining("cut short"),
  });
});

test.each([
  ["http", "PORT must be"],
  [() => index.port, "Set PORT to a free port"],
])("a bad PORT gets one clear line (%#)", async (port, words) => {
  const env = { PORT: typeof port === "string" ? port : port(), DATA_DIR: scratch() };
  const { status, stderr } = await run(process.execPath, ["examples/private-index/dist/main.js"], { env });
  expect([status, stderr.trim().split("\n")]).toEqual([1, [expect.stringContaining(words)]]);
});

test.each(["/simple", "/simple/", "/simple/my-pkg", "/simple/my-pkg/"])(
  "the links of %s stay under a sub-path",
  async (path) => {
    const [, href] = /href="(.*?)"/.exec((await get(path)).text);
    const target = new URL(href, `http://proxy.test/pypi${path}`).pathname;
    expect(target).toMatch(/^\/pypi\/(?:simple|packages)\//);
    expect((await get(target.slice("/pypi".length))).status).toBe(200);
  },
);

test("yanking and deleting each need their own permission", async () => {
  const store = await open(join(index.dataDir, "tokens.db"));
  const only = async (permission, userId = "admin") =>
    (await store.issue({ domain: "x", userId, permissions: [permission] })).token;
  const [yanker, deleter] = [await only("yank"), await only("delete")];
  const call = async (method, path, token) =>
    (
      await send(index, {
        method,
        path: `/projects/old/1.0${path}`,
        token,
        ...(method === "POST" && {
          body: "reason=%22broken",
          headers: { "content-type": "application/x-www-form-urlencoded" },
        }),
      })
    ).status;
  const yanked = async () => (await get("/simple/old/", SIMPLE_JSON)).json.files.map((file) => file.yanked);
  for (const version of ["1.0", "2.0"]) await upload(index, token, uploadForm({ name: "old", version }));

  for (const other of [token, deleter, await only("yank", "bob")])
    expect(await call("POST", "/yank", other)).toBe(403);
  expect(await yanked()).toEqual([false, false]);
  await call("POST", "/yank", yanker);
  expect(await yanked()).toEqual(['"broken', false]);
  expect((await get("/simple/old/")).text).toContain('data-yanked="&quot;broken"');
  await call("DELETE", "/yank", yanker);
  for (const other of [token, yanker]) expect(await call("DELETE", "", other)).toBe(403);
  expect(await yanked()).toEqual([false, false]);
  await call("DELETE", "", deleter);
  expect((await get("/simple/old/", SIMPLE_JSON)).json.versions).toEqual(["2.0"]);
  await send(index, { method: "DELETE", path: "/projects/old/2.0", token: deleter });
  expect((await get("/simple/", SIMPLE_JSON)).json.projects).not.toContainEqual({ name: "old" });
});

test("stray files are ignored, an edited owner file still counts, and a huge requires_python is refused", async () => {
  const put = async (version, changes) =>
    (await upload(index, token, uploadForm({ name: "tidy", version }, changes))).status;
  await put("1.0");
  const [folder] = readdirSync(index.dataDir, { recursive: true }).filter((path) =>
    /^(?!owners).*tidy$/.test(path),
  );
  for (const path of [folder, join(folder, "..")]) writeFileSync(join(index.dataDir, path, "Thumbs.db"), "x");
  writeFileSync(join(index.dataDir, "owners/tidy"), "\ufeffadmin \r\n");
  expect([
    await put("2.0"),
    await put("3.0", { python: field("requires_python", ">=3,".repeat(200)) }),
  ]).toEqual([200, 400]);
  expect((await get("/simple/tidy/", SIMPLE_JSON)).json.versions).toEqual(["1.0", "2.0"]);
  expect(await get("/simple/")).toMatchObject({ status: 200, text: expect.not.stringMatching(/thumbs/i) });
});

test("the health route needs no token", async () =>
  expect((await send(index, { path: "/health" })).json).toEqual({ status: "ok" }));

test("a user's uploads that race to start a project are all kept", async () => {
  for (const name of ["one", "two", "three", "four"]) {
    const versions = Array.from({ length: 20 }, (_, at) => `1.${at}`);
    await Promise.all(versions.map((version) => upload(index, token, uploadForm({ name, version }))));
    expect((await get(`/simple/${name}/`, SIMPLE_JSON)).json.versions.sort()).toEqual(versions.sort());
  }
});
