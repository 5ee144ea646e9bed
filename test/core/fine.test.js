import fc from "fast-check";
import {
  defineRestriction,
  InvalidRestrictionError,
  MissingContextError,
  Restriction,
  Token,
} from "pypi-token-auth";
import { append, basic, KEY, keyring, NOW, rejection, verdict } from "../support/tokens.js";

const ring = keyring();
const create = (options) => Token.create({ domain: "x", identifier: "id", key: KEY, ...options });
const ask = (options, access) =>
  verdict(ring.verifier().verify(basic(ring.issue(options)), { permission: "upload", ...access }));

test.each([
  ["==1.0+gpu", "1.0+cpu", false],
  ["==1.0+gpu", "1.0+GPU", true],
  ["!=1.0.*", "1", false],
  ["==1.0.*", "1", true],
  ["==1.*", "1!1.0", false],
  ["==1!1.0.*", "1!1.0", true],
  ["~=0.9", "1!1.0", false],
  ["<1.0rc2", "1.0rc1", true],
  [">1.0rc1", "1.0", true],
  [">1.0", "1.0.post1", false],
  [">1.0", "1.0+x", false],
  [">1.0", "0.9", false],
  [">1.0a1", "1.0a2+local", true],
  [">1.0rc1", "1.0.post0", true],
  ["<1.0.post1", "1.0rc1", true],
  ["<1.0", "1.0rc1", false],
  ["==1.0a1", "1.0.ALPHA-1", true],
  ["==1.0.post1", "1.0-1", true],
  ["<1.0a1", "1.0.dev9", true],
  ["<=1.0", "1.0+x", true],
  ["<=1.0", "1.1", false],
  [">=1.0", "0.9", false],
  ["~=1.2", "1.1", false],
  ["===1.0", "1.0.0", false],
  ["!=1.0", "latest", false],
])("%s takes %s: %s", async (versions, version, expected) => {
  expect(await ask({ versions }, { version })).toBe(expected ? "ok" : "out_of_scope");
});

test.each([
  ["192.0.2.9", "192.0.2.9", true],
  ["192.0.2.9", "192.0.2.8", false],
  ["192.0.2.0/24", "::FFFF:c000:209", true],
  ["::ffff:192.0.2.0/120", "192.0.2.9", true],
  ["192.0.2.0/24", "::192.0.2.9", false],
  ["0.0.0.0/0", "2001:db8::1", false],
  ["::/0", "192.0.2.9", false],
  ["::/0", "::1", true],
  ["::1", "::1", true],
  ["fe80::/10", "fe80::1%eth0", true],
  ["0.0.0.0/0", "unknown", false],
  ["0.0.0.0/0", "192.0.2.9:80", false],
])("%s takes %s: %s", async (network, ip, expected) => {
  expect(await ask({ networks: [network] }, { ip })).toBe(expected ? "ok" : "out_of_scope");
});

test("a range ends exactly where its length says", () => {
  const format = (number) => number.toString(16).padStart(32, "0").match(/.{4}/g).join(":");
  fc.assert(
    fc.property(fc.bigInt(2n ** 126n, 2n ** 127n - 1n), fc.bigInt(0n, 125n), (address, hostBits) => {
      const first = (address >> hostBits) << hostBits;
      const restriction = Restriction.load([103, [`${format(first)}/${128n - hostBits}`]]);
      for (const inside of [first, address, first + 2n ** hostBits - 1n]) {
        restriction.check({ ip: format(inside) });
      }
      for (const outside of [first - 1n, first + 2n ** hostBits]) {
        expect(() => restriction.check({ ip: format(outside) })).toThrow("not valid from");
      }
    }),
    { seed: 2016 },
  );
});

test.each([
  { versions: "1.x" },
  { filenames: ["dist/a-1.zip"] },
  { sha256: "a".repeat(64) },
  { networks: ["10.0.0.1/8"] },
  { singleUseUntil: NOW * 1000 },
])("restrict refuses %j", (options) =>
  expect(() => create().restrict(options)).toThrow(InvalidRestrictionError),
);

test("a range's limits are named", () => {
  const restrict = (versions) => () => create().restrict({ versions });
  expect(restrict(Array(100).fill("!=1").join())).not.toThrow();
  expect(restrict(Array(101).fill("!=1").join())).toThrow("at most 100 clauses");
  expect(restrict(">=1,!=1.1234567890123456")).toThrow("the limit of 15 digits");
});

test("clockToleranceSeconds lets a token start early, and never end late", async () => {
  const token = ring.issue({ notBefore: NOW + 5, notAfter: NOW + 10 });
  const verify = (at, clockToleranceSeconds) =>
    ring
      .verifier({ now: () => new Date(at * 1000), clockToleranceSeconds })
      .verify(basic(token), { permission: "upload" });
  await expect(verify(NOW)).rejects.toThrow("clockToleranceSeconds");
  expect(await Promise.all([verify(NOW, 4), verify(NOW, 5), verify(NOW + 10, 5)].map(verdict))).toEqual([
    "not_yet_valid",
    "ok",
    "expired",
  ]);
  expect(() => ring.verifier({ clockToleranceSeconds: -1 })).toThrow("a whole number");
});

test.each([
  "PYPI_TOKEN=%",
  'export T="%"',
  "password = %",
  "https://__token__:%@x.test/simple/",
  "__token__:%",
  "Bearer %",
])("a token pasted as %s is said to have text before it", (line) =>
  expect(() => Token.load(line.replace("%", ring.issue()))).toThrow("text precedes the token"),
);

test("a digest may be given in either case", async () => {
  expect(await ask({ sha256: ["A".repeat(64)] }, { sha256: "A".repeat(64) })).toBe("ok");
});

describe("single use", () => {
  const at = (seconds) => () => new Date(seconds * 1000);
  const token = append(ring.issue({ projectNames: ["a"] }), `[104,"n",${NOW + 9}]`);
  const use = (options, project = "a", text = token) =>
    verdict(
      ring.verifier({ now: at(NOW), ...options }).verify(basic(text), { permission: "upload", project }),
    );

  test("is spent last, so a refusal uses nothing up", async () => {
    const spend = jest.fn(() => true);
    expect(await use({ spend }, "b")).toBe("out_of_scope");
    expect(await use({ spend, authorize: () => false })).toBe("forbidden");
    expect(await use({ spend, now: at(NOW + 9) })).toBe("expired");
    await ring.verifier({ spend, now: at(NOW) }).authenticate(basic(token));
    expect(spend).not.toHaveBeenCalled();
    expect(await verdict(ring.verifier({ now: at(NOW + 9) }).authenticate(basic(token)))).toBe("expired");
  });

  test("spends each distinct caveat once", async () => {
    const spend = jest.fn(() => true);
    expect(
      await use(
        { spend },
        "a",
        [`[104, "\\u006e", ${NOW + 9}]`, `[104,"m",${NOW + 1}]`].reduce(append, token),
      ),
    ).toBe("ok");
    const { identifier } = Token.load(token);
    expect(spend.mock.calls).toEqual([
      [{ identifier, nonce: "n", notAfter: NOW + 9 }],
      [{ identifier, nonce: "m", notAfter: NOW + 1 }],
    ]);
  });

  test("only true passes, and a failure is a fault", async () => {
    expect(await use({ spend: () => 1 })).toBe("already_used");
    await expect(use({ spend: () => Promise.reject(new Error("down")) })).rejects.toThrow("down");
  });

  test("a deadline that passes while the use is recorded refuses", async () => {
    let now = NOW;
    const spend = () => {
      now += 9;
      return true;
    };
    expect(await use({ spend, now: () => at(now)() })).toBe("expired");
  });

  test("Token.check needs the caller's word", () => {
    const once = create().restrict({ singleUseUntil: NOW + 1 });
    expect(() => once.check({ key: KEY, now: NOW })).toThrow(MissingContextError);
    expect(() => once.check({ key: KEY, now: NOW, firstUse: false })).toThrow("already been used");
    expect(() => once.check({ key: KEY, now: NOW + 1, firstUse: true })).toThrow("expired");
    expect(() => once.check({ key: KEY, now: NOW, firstUse: true })).not.toThrow();
  });
});

describe("an application's own restriction", () => {
  const spec = {
    tag: 1000,
    decode: ([names, ...rest]) => rest.length === 0 && new Set(names.map((name) => name.toLowerCase())),
    check: (names, { access }) => !names.has(access.project),
    describe: (names) => `Not ${[...names]}`,
  };
  const except = defineRestriction(spec);
  const token = ring.issue({ restrictions: [except.create(["a"])] });
  const verify = (definition, text = token, project = "b") =>
    ring
      .verifier({ customRestrictions: [definition] })
      .verify(basic(text), { permission: "upload", project });

  test("a handler cannot change its value", async () => {
    (await verify(except)).restrictions.at(-1).value.clear();
    expect((await rejection(verify(except, token, "a"))).message).toBe(
      "This token is not valid for this request: Not a",
    );
  });

  test.each(["[1000]", "[1000,[1]]", "[1000,[],1]", "[1001,[]]"])("%s is unreadable", async (caveat) => {
    expect(await verdict(verify(except, append(token, caveat)))).toBe("unsupported_restriction");
  });

  test("only true passes, and a failing check is a fault", async () => {
    expect(await verdict(verify(defineRestriction({ ...spec, check: async () => true })))).toBe("ok");
    expect(await verdict(verify(defineRestriction({ ...spec, check: async () => "yes" })))).toBe(
      "out_of_scope",
    );
    await expect(
      verify(defineRestriction({ ...spec, check: () => Promise.reject(new Error("down")) })),
    ).rejects.toThrow("down");
  });

  test("a decoder that answers with a promise reads nothing", async () => {
    expect(() => defineRestriction({ ...spec, decode: async () => 1 })).toThrow("not async");
    const late = defineRestriction({
      ...spec,
      decode: () => Promise.reject(new Error("bad")),
      check: () => true,
    });
    expect(await verdict(verify(late))).toBe("unsupported_restriction");
  });

  test("it sees the project's id", async () => {
    const check = jest.fn(() => true);
    const verifier = ring.verifier({
      customRestrictions: [defineRestriction({ ...spec, check })],
      lookupProjectId: () => "7",
    });
    for (const project of ["b", undefined]) {
      await verifier.verify(basic(token), { permission: "upload", project });
    }
    expect(check.mock.calls.map(([, { access }]) => access.projectId)).toEqual(["7", undefined]);
  });

  test.each([[new Set(["a"])], [new Date()], [Number.NaN], [undefined], [{ a: [() => {}] }]])(
    "create refuses %p",
    (item) => {
      expect(() => defineRestriction({ ...spec, decode: (items) => items }).create(item)).toThrow(
        "only JSON values",
      );
    },
  );

  test("Token.check runs it, unless it is asynchronous", () => {
    const check = (definition, projectName) => () =>
      create({ customRestrictions: [definition] })
        .restrict({ restrictions: [except.create(["a"])] })
        .check({ key: KEY, permission: "upload", projectName });
    expect(check(except, "b")).not.toThrow();
    expect(check(except, "a")).toThrow("Not a");
    expect(check(except, "A")).toThrow("Not a");
    expect(check(defineRestriction({ ...spec, check: async () => false }), "b")).toThrow("asynchronous");
  });

  test("bad definitions are refused at once", () => {
    expect(() => defineRestriction({ ...spec, tag: 999 })).toThrow("1000 or more");
    expect(() => defineRestriction({ ...spec, check: undefined })).toThrow("check must be");
    expect(() => ring.verifier({ customRestrictions: [except, except] })).toThrow("distinct tags");
    expect(() => ring.verifier({ customRestrictions: [spec] })).toThrow("defineRestriction");
    expect(() => except.create(7)).toThrow(InvalidRestrictionError);
  });
});
