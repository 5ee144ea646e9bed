import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Token } from "pypi-token-auth";
import { uploadForm } from "../support/forms.js";
import { send, upload } from "../support/http.js";
import { cleanUp, startExample } from "../support/processes.js";
import { closeStores, ISSUE, open } from "../support/stores.js";
import { KEY } from "../support/tokens.js";

afterEach(() => closeStores().then(cleanUp));

async function indexWithBob() {
  const index = await startExample("private-index");
  const store = await open(join(index.dataDir, "tokens.db"));
  return { index, bob: (await store.issue({ ...ISSUE, userId: "bob" })).token };
}

test("the first uploader owns a project, across restarts", async () => {
  const { index, bob } = await indexWithBob();
  expect((await upload(index, index.token, uploadForm())).status).toBe(200);
  await index.stop("SIGKILL");

  const again = await startExample("private-index", { DATA_DIR: index.dataDir });
  expect((await upload(again, bob, uploadForm({ name: "My_Pkg", version: "2" }))).json.error).toBe(
    "forbidden",
  );
  expect((await upload(again, index.token, uploadForm({ version: "2" }))).status).toBe(200);
  expect((await send(again, { path: "/simple/my-pkg/", token: bob })).status).toBe(200);

  const ownerFile = join(index.dataDir, "owners/my-pkg");
  rmSync(ownerFile);
  expect((await upload(again, bob, uploadForm({ version: "3" }))).status).toBe(403);
  writeFileSync(ownerFile, "\ufeffbob\r\n\r\n");
  expect((await upload(again, bob, uploadForm({ version: "3" }))).status).toBe(200);
});

test("of two users who race to start a project, one gets it", async () => {
  const { index, bob } = await indexWithBob();
  for (const name of ["a", "b", "c", "d"]) {
    const results = await Promise.all(
      [index.token, bob].map((token, at) => upload(index, token, uploadForm({ name, version: `${at}` }))),
    );
    expect(results.map(({ status }) => status).sort()).toEqual([200, 403]);
  }
});

test("a leaked token can revoke itself, even narrowed and expired; its identifier alone cannot", async () => {
  const index = await startExample("private-index");
  const revoke = async (token) => (await send(index, { method: "POST", path: "/revoke", token })).status;
  const works = async () => (await send(index, { path: "/whoami", token: index.token })).status === 200;
  const forged = Token.create({
    domain: "localhost",
    identifier: Token.load(index.token).identifier,
    key: KEY,
  }).dump();
  expect([await revoke(forged), await works()]).toEqual([401, true]);
  const leaked = Token.load(index.token)
    .restrict({ projectNames: ["a"], notBefore: 1, notAfter: 2 })
    .dump();
  expect([await revoke(leaked), await works()]).toEqual([200, false]);
});
