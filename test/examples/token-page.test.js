import { join } from "node:path";
import { send } from "../support/http.js";
import { cleanUp, startExample } from "../support/processes.js";
import { closeStores, ISSUE, open } from "../support/stores.js";

let index;
let store;
let link;
let cookie;
let csrf;
const get = (path, headers) => send(index, { path, headers: { cookie, ...headers } });
const post = (path, fields) =>
  send(index, {
    method: "POST",
    path,
    headers: { cookie, "content-type": "application/x-www-form-urlencoded" },
    body: String(new URLSearchParams(fields)),
  });

beforeAll(async () => {
  index = await startExample("private-index");
  store = await open(join(index.dataDir, "tokens.db"));
  [link] = await index.waitFor(/\/tokens\/sign-in\?code=\S+/);
  const [setCookie] = (await send(index, { path: link })).headers["set-cookie"];
  expect(setCookie).toMatch(/HttpOnly; SameSite=Lax/);
  [cookie] = setCookie.split(";");
  [, csrf] = /name="csrf" value="(.+?)"/.exec((await get("/tokens")).text);
});
afterAll(() => closeStores().then(cleanUp));

const DRAFT = { description: "ci", permissions: "upload", projects: "", days: "7" };

test("a link works once, and an API token never signs in", async () => {
  for (const request of [
    { path: link },
    { path: "/tokens/sign-in" },
    { path: "/tokens", token: index.token },
  ]) {
    const { status, headers } = await send(index, request);
    expect([status, headers["set-cookie"]]).toEqual([403, undefined]);
  }
});

test("a form without the session's CSRF token changes nothing", async () => {
  const [{ identifier }] = await store.list("admin");
  for (const proof of [{}, { csrf: "guess" }]) {
    expect((await post("/tokens", { ...DRAFT, ...proof })).status).toBe(403);
    expect((await post("/tokens/revoke", { identifier, ...proof })).status).toBe(403);
  }
  expect(await store.list("admin")).toMatchObject([{ identifier }]);
});

test("another user's token is neither shown nor revoked", async () => {
  const { record } = await store.issue({ ...ISSUE, userId: "bob" });
  await post("/tokens/revoke", { csrf, identifier: record.identifier });
  expect((await get("/tokens")).text).not.toContain(record.identifier);
  expect(await store.list("bob")).toHaveLength(1);
});

test.each([
  [{ description: " " }, "Describe the token"],
  [{ permissions: "delete" }, "Choose at least one permission"],
  [{ projects: "a <b>" }, "“&lt;b&gt;” is not a project name"],
  [{ projects: "," }, "is not a project name"],
  [{ days: "9999" }, "Choose when"],
])("the form %j is refused with its reason", async (changes, words) => {
  expect(await post("/tokens", { csrf, ...DRAFT, ...changes })).toMatchObject({
    status: 400,
    text: expect.stringContaining(words),
  });
});
