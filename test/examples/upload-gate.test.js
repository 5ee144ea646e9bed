import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { uploadForm } from "../support/forms.js";
import { upload } from "../support/http.js";
import { cleanUp, startExample } from "../support/processes.js";

afterAll(cleanUp);

test("only the token's project reaches the inbox", async () => {
  const gate = await startExample("upload-gate");
  const post = (name, path = "/upload") => upload(gate, gate.token, uploadForm({ name }), { path });
  const { json } = await post("sample-project");
  expect((await post("other")).status).toBe(403);
  expect((await post("sample-project", "/simple/sample-project/")).json.error).toBe("unknown_route");
  expect(json).toMatchObject({ userId: "ci", project: "sample-project" });
  expect(readdirSync(join(gate.dataDir, "inbox"))).toEqual([json.storedAs]);
  expect(readFileSync(join(gate.dataDir, "inbox", json.storedAs), "utf8")).toBe("wheel bytes");
});
