import pep440 from "@renovatebot/pep440";

const LONGEST_VERSION = 256;
// The library holds numbers as floats, which would make distinct versions equal.
const INEXACT_NUMBER = /^[^+]*\d{16}/;

/** Whether this is a PEP 440 version that can be compared exactly. */
export const isVersion = (version: string): boolean =>
  version.length <= LONGEST_VERSION && !INEXACT_NUMBER.test(version) && pep440.valid(version) !== null;

/** The version without its `+local` label. */
export const publicPart = (version: string): string => version.replace(/\+.*/, "");

/** The normalized local label, or "". Compared as text: the library reads `1e3` and `1000` as one label. */
const localLabel = (version: string): string =>
  version
    .slice(publicPart(version).length + 1)
    .toLowerCase()
    .replace(/[-_]/g, ".")
    .replace(/\b0+(?=\d+\b)/g, "");

/** Whether two valid versions are one release, as `1.0` and `1.0.0` are. */
export const isSameVersion = (a: string, b: string): boolean =>
  pep440.compare(publicPart(a), publicPart(b)) === 0 && localLabel(a) === localLabel(b);
