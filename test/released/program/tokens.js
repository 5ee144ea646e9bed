import assert from "node:assert/strict";
import { test } from "node:test";
import * as library from "pypi-token-auth";
import { customRestrictions, has, ISSUE, notProject, registry, SHA256 } from "./support.js";

const { Restriction, Token, ...others } = library;
const key = "a root key";
const vocabulary = { registry, customRestrictions };
const create = (options) => Token.create({ domain: "index.test", identifier: "id", key, ...options });

const CONTEXT = {
  projectName: "a",
  projectId: "1",
  userId: "alice",
  publisherId: "p",
  permission: "upload",
  version: "1.0",
  filename: "a-1.0.zip",
  sha256: SHA256,
  ip: "10.0.0.1",
  firstUse: true,
  now: 5,
};

/** A class, its constructor's options (which are also its properties), and its caveat. */
const KINDS = [
  ["Date", { notBefore: 1, notAfter: 9 }, "[0,9,1]"],
  ["ProjectNames", { projectNames: ["a"] }, '[1,["a"]]'],
  ["ProjectIDs", { projectIds: ["1"] }, '[2,["1"]]'],
  ["UserID", { userId: "alice" }, '[3,"alice"]'],
  ["Publisher", { publisherId: "p" }, '[4,"p",null]'],
  ["Permissions", { bits: 1n }, "[5,1]"],
  ["Version", { versions: "==1.*" }, '[100,"==1.*"]'],
  ["Filenames", { filenames: ["a-1.0.zip"] }, '[101,["a-1.0.zip"]]'],
  ["Digests", { sha256: [SHA256] }, `[102,["${SHA256}"]]`],
  ["Networks", { networks: ["10.0.0.0/8"] }, '[103,["10.0.0.0/8"]]'],
  ["SingleUse", { nonce: "n", notAfter: 9 }, '[104,"n",9]'],
  ["LegacyNoop", {}, '{"version":1,"permissions":"user"}'],
  ["LegacyDate", { notBefore: 1, notAfter: 9 }, '{"nbf":1,"exp":9}'],
  ["LegacyProjectNames", { projectNames: ["a"] }, '{"version":1,"permissions":{"projects":["a"]}}'],
  ["LegacyProjectIDs", { projectIds: ["1"] }, '{"project_ids":["1"]}'],
];

for (const [name, options, caveat] of KINDS) {
  test(`${name}Restriction`, () => {
    const Class = others[`${name}Restriction`];
    for (const one of [
      new Class(options),
      Restriction.loadJson(caveat),
      Restriction.load(JSON.parse(caveat)),
    ]) {
      assert(one instanceof Class && one instanceof Restriction && Array.isArray(one.needs));
      has(one, options);
      assert.equal(one.dumpJson(), caveat);
      has(one.toJSON(), { caveat, description: one.describe() });
      one.check(CONTEXT);
    }
  });
}

test("every option of restrict and check", () => {
  const token = create(vocabulary).restrict({
    ...Object.assign({}, ...KINDS.slice(0, 5).map(([, options]) => options)),
    permissions: ["upload"],
    versions: "==1.*",
    filenames: ["a-1.0.zip"],
    sha256: [SHA256],
    networks: ["10.0.0.0/8"],
    singleUseUntil: new Date(9000),
    legacyNoop: true,
    legacyNotBefore: 1,
    legacyNotAfter: 9,
    legacyProjectNames: ["a"],
    legacyProjectIds: ["1"],
    restrictions: [notProject.create("b")],
  });
  const loaded = Token.load(token.dump(), { ...vocabulary, limits: { caveats: 16 } });
  assert.equal(loaded.restrictions.length, KINDS.length + 1);
  has(loaded.restrictions.at(-1), { tag: 1000, value: "b" });
  loaded.check({ key, ...CONTEXT });
  assert.throws(() => loaded.check({ key, ...CONTEXT, projectName: "c" }), library.ValidationError);
  assert.throws(() => loaded.check({ key, now: 5 }), library.MissingContextError);
  assert.throws(() => loaded.restrict({ projectNames: "a" }), library.InvalidRestrictionError);
  assert.throws(() => Token.load("junk"), library.LoaderError);
});

test("both formats, and a third party", () => {
  const shown = { prefix: "acme", domain: "index.test", identifier: "id" };
  for (const version of [1, 2]) has(Token.load(create({ version, prefix: "acme" }).dump()), shown);
  const party = { location: "https://ci.test", identifier: "ticket", key: "a shared key" };
  const token = create().addThirdPartyCaveat(party);
  token.bindDischarge(Token.createDischarge({ ...party, ...vocabulary })).check({ key });
  has(token.thirdPartyCaveats[0], {
    location: party.location,
    identifier: Buffer.from("ticket"),
    bound: true,
  });
});

test("every option of issueToken", () => {
  const { token, record } = library.issueToken({
    ...ISSUE,
    ...vocabulary,
    publisherId: "p",
    description: "laptop",
    embed: false,
    prefix: "acme",
    limits: { tokenLength: 999, caveats: 9, discharges: 1 },
  });
  has(record, {
    identifier: Token.load(token).identifier,
    userId: "alice",
    publisherId: "p",
    description: "laptop",
    predatesPermissionCaveat: false,
    caveats: ['[3,"alice"]', '[4,"p",null]', "[5,3]"],
  });
  assert(token.startsWith("acme-") && record.key instanceof Uint8Array);
});

test("names, file names and registries", () => {
  assert.deepEqual([library.isProjectName("a b"), library.normalizeProjectName("A_.b")], [false, "a-b"]);
  has(library.parseFilename("A_b-1.0.tar.gz"), {
    project: "a-b",
    version: "1.0",
    filename: "A_b-1.0.tar.gz",
  });
  assert.deepEqual(registry.names, ["upload", "download", "yank", "delete", "admin", "audit"]);
  const bits = registry.toBits(["admin"]);
  assert.deepEqual([registry.knows(bits), registry.granted(bits)], [true, ["admin", "audit"]]);
});

test("each refusal's code has its status", () => {
  for (const [status, codes] of [
    [400, "invalid_upload"],
    [401, "missing_credentials wrong_username malformed_token invalid_token expired not_yet_valid"],
    [403, "permission_denied out_of_scope missing_context unsupported_restriction forbidden already_used"],
    [413, "upload_too_large"],
  ]) {
    for (const code of codes.split(" ")) {
      has(new library.AuthError(code, "why"), {
        name: "AuthError",
        code,
        status,
        message: "why",
        expose: true,
      });
    }
  }
});
