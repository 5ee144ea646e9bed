import { Token } from "pypi-token-auth";
import { cleanUp } from "../support/processes.js";
import { pythonJson } from "../support/python.js";
import { basic, KEY, keyring, verdict } from "../support/tokens.js";

afterAll(cleanUp);

const ring = keyring();
ring.records.set("id", { key: KEY, userId: "alice" });
const ask = (token, project) =>
  verdict(ring.verifier().verify(basic(token), { permission: "upload", project }));

test.each([1, 2])("pymacaroons reads, verifies and narrows a version %i token", async (version) => {
  const token = Token.create({ domain: "index.test", identifier: "id", key: KEY, version }).restrict({
    userId: "alice",
  });
  const { location, seen, narrowed } = await pythonJson(
    `
from pymacaroons import Macaroon, Verifier
macaroon, verifier, seen = Macaroon.deserialize(data["token"][5:]), Verifier(), []
verifier.satisfy_general(lambda caveat: seen.append(caveat) is None)
verifier.verify(macaroon, data["key"])
macaroon.add_first_party_caveat(json.dumps([1, ["a"]]))
print(json.dumps({"location": macaroon.location, "seen": seen, "narrowed": "pypi-" + macaroon.serialize()}))`,
    { token: token.dump(), key: KEY },
  );
  expect([location, seen]).toEqual(["index.test", ['[3,"alice"]']]);
  expect([await ask(narrowed, "a"), await ask(narrowed, "b")]).toEqual(["ok", "out_of_scope"]);
});
