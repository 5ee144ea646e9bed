import { definePermissions, Token } from "pypi-token-auth";
import { append, basic, KEY, keyring, rejection, verdict } from "../support/tokens.js";

const registry = definePermissions([
  { name: "yank-own", bit: 11, impliedBy: "moderate" },
  { name: "moderate", bit: 10, impliedBy: ["admin", "delete"] },
  { name: "admin", bit: 99 },
  { name: "upload-docs", bit: 12, impliedBy: "upload" },
]);
const ring = keyring();
const verifier = ring.verifier({ permissions: registry });
const held = async (token) => (await verifier.authenticate(basic(token))).permissions;
const narrow = (token, permissions) => Token.load(token, { registry }).restrict({ permissions }).dump();

test("each of 256 positions is exact", async () => {
  const definitions = Array.from({ length: 252 }, (_, at) => ({ name: `p${at + 4}`, bit: at + 4 }));
  const wide = definePermissions(definitions);
  for (const { name, bit } of definitions) {
    const token = ring.issue({ registry: wide, permissions: ["upload", name] });
    expect(bytes(token)).toContain(`[5,${2n ** BigInt(bit) + 1n}]`);
    expect((await ring.verifier({ permissions: wide }).authenticate(basic(token))).permissions).toEqual([
      "upload",
      name,
    ]);
  }
});
const bytes = (token) => Buffer.from(token.slice(5), "base64").toString();

test("a broad permission satisfies the narrow ones, through several steps", async () => {
  expect(await held(ring.issue({ registry, permissions: ["admin"] }))).toEqual([
    "moderate",
    "yank-own",
    "admin",
  ]);
});

test("granting a narrow permission emits only its own bit", async () => {
  const token = ring.issue({ registry, permissions: ["yank-own"] });
  expect(bytes(token)).toContain("[5,2048]");
  expect(await verdict(verifier.verify(basic(token), { permission: "moderate" }))).toBe("permission_denied");
});

test("caveats intersect after implication, in either order", async () => {
  expect(await held(narrow(ring.issue({ registry, permissions: ["admin"] }), ["yank-own"]))).toEqual([
    "yank-own",
  ]);
  expect(await held(narrow(ring.issue({ registry, permissions: ["yank-own"] }), ["admin"]))).toEqual([
    "yank-own",
  ]);
});

test("registries are values: another verifier does not know the bit", async () => {
  const header = basic(ring.issue({ registry, permissions: ["upload", "admin"] }));
  expect(await verdict(ring.verifier().verify(header, { permission: "upload" }))).toBe(
    "unsupported_restriction",
  );
});

test("a bare key means upload only, and the refusal says so", async () => {
  ring.records.set("old", KEY);
  const token = append(Token.create({ domain: "x", identifier: "old", key: KEY }).dump(), "[5,15]");
  expect(await held(token)).toEqual(["upload", "upload-docs"]);
  const error = await rejection(verifier.verify(basic(token), { permission: "download" }));
  expect(error.message).toMatch(/'download'.*can only upload.*bare key.*predatesPermissionCaveat: false/);
});

test("asking for a permission that is not registered is the application's error", async () => {
  await expect(verifier.verify(basic(ring.issue()), { permission: "uplaod" })).rejects.toThrow(
    "did you mean 'upload'",
  );
});

test.each([
  [[{ name: "upload", bit: 9 }], "'upload' is defined twice"],
  [[{ name: "a", bit: 3 }], "bit 3 already belongs to 'delete'"],
  [[{ name: "a" }], "bit must be"],
  [[{ name: "a", bit: 256 }], "bit must be"],
  [[{ name: "*", bit: 9 }], "name must be"],
  [[{ name: "a", bit: 9, impliedBy: "b" }], "unknown 'b'"],
  [
    [
      { name: "a", bit: 9, impliedBy: "b" },
      { name: "b", bit: 8, impliedBy: "a" },
    ],
    "implied by itself",
  ],
  [{ a: 9 }, "expected a list"],
])("definePermissions refuses %j", (definitions, cause) => {
  expect(() => definePermissions(definitions)).toThrow(cause);
});
