// A wrong option is an error that names it, never a default.
import {
  createGuard,
  createVerifier,
  definePermissions,
  defineRestriction,
  issueToken,
  Token,
} from "pypi-token-auth";
import { KEY } from "../support/tokens.js";

const lookupKey = () => KEY;
const create = (options) => Token.create({ domain: "x", identifier: "id", key: KEY, ...options });
const SPEC = { tag: 1000, decode: (items) => items, check: () => true, describe: String };

const TAKERS = {
  createGuard: (options) => createGuard({ lookupKey, ...options }),
  create,
  load: (options) => Token.load(create().dump(), options),
  createDischarge: (options) => Token.createDischarge({ identifier: "id", key: KEY, ...options }),
  restrict: (options) => create().restrict(options),
  issueToken: (options) => issueToken({ domain: "x", permissions: ["upload"], ...options }),
  definePermissions: (options) => definePermissions([{ name: "a", bit: 9, ...options }]),
  defineRestriction: (options) => defineRestriction({ ...SPEC, ...options }),
};

test.each([
  ["createGuard", { limits: null }, "limits must be an object"],
  ["createGuard", { domain: 7 }, "domain must be a non-empty string"],
  ["createGuard", { prefix: 7 }, "prefix must be"],
  ...["5", 1.5, Infinity].map((caveats) => [
    "createGuard",
    { limits: { caveats } },
    "caveats must be a whole",
  ]),
  ["createGuard", { upload: { paths: "/in" } }, "paths must be a list"],
  ["createGuard", { upload: { paths: [["/in"]] } }, "paths must be a list"],
  ["createGuard", { customRestrictions: defineRestriction(SPEC) }, "customRestrictions must be a list"],
  ["create", { key: ["not", "bytes"] }, "key must be"],
  ["load", { limit: {} }, "did you mean 'limits'"],
  ["createDischarge", { key: "" }, "key must be"],
  ["restrict", { notBefore: -1, notAfter: 1 }, "notBefore must be a valid Date"],
  ["issueToken", { userId: "" }, "userId must be a non-empty string"],
  ["issueToken", { embed: "no" }, "embed must be true or false"],
  ["issueToken", { limits: { caveats: 0 } }, /caveats must be a whole number above 0$/],
  ["definePermissions", { name: ["a"] }, "name must be"],
  ...[-1, 9.5, "9"].map((bit) => ["definePermissions", { bit }, "bit must be"]),
  ["defineRestriction", { tag: "1000" }, "tag must be"],
  ["defineRestriction", { decode: 1 }, "decode must be"],
])("%s refuses %j", (taker, options, cause) => expect(() => TAKERS[taker](options)).toThrow(cause));

test("a short name is not taken for a slip of any other", () =>
  expect(createVerifier({ lookupKey }).verify("", { permission: "upload", xy: "" })).rejects.toThrow(
    "expected one of",
  ));

test("registries and an application's restrictions are frozen, since requests share them", () => {
  const definition = defineRestriction(SPEC);
  const restriction = definition.create(true, null, { a: [false, 1.5] });
  expect([definePermissions([]), definition, restriction].map(Object.isFrozen)).toEqual([true, true, true]);
  expect(restriction.dumpJson()).toBe('[1000,true,null,{"a":[false,1.5]}]');
});
