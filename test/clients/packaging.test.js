import { ValidationError, VersionRestriction } from "pypi-token-auth";
import { cleanUp } from "../support/processes.js";
import { pythonJson } from "../support/python.js";

afterAll(cleanUp);

test("version ranges agree with Python's packaging", async () => {
  // No epochs: packaging 23.0 gets their prefixes wrong. test/core/fine.test.js covers them.
  const bases = ["0.9", "1", "1.0", "1.0.0", "1.0.1", "1.1", "1.10", "2"];
  const suffixes = ["", "a1", "rc1", "rc2", ".dev1", ".post1", ".post2", "rc1.post1", "+cpu", "+gpu.1"];
  const versions = bases.flatMap((base) => suffixes.map((suffix) => base + suffix));
  const ranges = [
    ...["==", "!="].flatMap((operator) =>
      [...versions, ...bases.map((base) => `${base}.*`)].map((target) => operator + target),
    ),
    ...["<", "<=", ">", ">=", "~="].flatMap((operator) =>
      versions
        .filter((target) => !target.includes("+") && (operator !== "~=" || /^[\d!]+\.\d/.test(target)))
        .map((target) => operator + target),
    ),
    ">= 1, <2, != 1.1.*",
    "===1.0",
  ];
  const expected = await pythonJson(
    `from packaging.specifiers import SpecifierSet
print(json.dumps([[v for v in data["versions"] if SpecifierSet(r).contains(v, prereleases=True)] for r in data["ranges"]]))`,
    { versions, ranges },
  );
  const allows = (restriction, version) => {
    try {
      return restriction.check({ version }) === undefined;
    } catch (error) {
      if (error instanceof ValidationError) return false;
      throw error;
    }
  };
  const differences = ranges.flatMap((range, at) => {
    const restriction = new VersionRestriction({ versions: range });
    return versions
      .filter((version) => allows(restriction, version) !== expected[at].includes(version))
      .map((version) => `${version} ${range}`);
  });
  expect(differences).toEqual([]);
});
