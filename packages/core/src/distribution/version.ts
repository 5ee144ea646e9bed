// PEP 440 versions. The one well-kept library for them has no release that runs on every Node from 20 to 26,
// and lets `1.0+cpu` meet `==1.0+gpu`. The tests hold this and specifier.ts to Python's `packaging`.
import { quote } from "../quote.js";

const LONGEST_VERSION = 256;
// Numbers are held as floats, which would make longer ones equal.
const INEXACT_NUMBER = /^[^+]*\d{16}/;

const VERSION = new RegExp(
  [
    String.raw`^v?(?:(\d+)!)?(\d+(?:\.\d+)*)`,
    String.raw`(?:[-_.]?(alpha|a|beta|b|preview|pre|c|rc)[-_.]?(\d*))?`,
    String.raw`(?:-(\d+)|[-_.]?(?:post|rev|r)[-_.]?(\d*))?`,
    String.raw`(?:[-_.]?dev[-_.]?(\d*))?`,
    String.raw`(?:\+([a-z\d]+(?:[-_.][a-z\d]+)*))?$`,
  ].join(""),
  "i",
);

export interface Version {
  readonly epoch: number;
  readonly release: readonly number[];
  /** 0 for alpha, 1 for beta, 2 for a release candidate; and its number. */
  readonly pre: readonly [phase: number, number: number] | undefined;
  readonly post: number | undefined;
  readonly dev: number | undefined;
  /** Normalized, or "". Nothing here orders local labels. */
  readonly local: string;
}

const numberOf = (digits: string | undefined) => (digits === undefined ? undefined : Number(digits));

/** Nothing unless this is a PEP 440 version that can be compared exactly. */
export function parseVersion(text: string): Version | undefined {
  const match = text.length <= LONGEST_VERSION && !INEXACT_NUMBER.test(text) && VERSION.exec(text);
  if (!match) return undefined;
  const [, epoch = "0", release = "", phase, pre, barePost, post, dev, local = ""] = match;
  return {
    epoch: Number(epoch),
    release: release.split(".").map(Number),
    pre: phase === undefined ? undefined : [/^a/i.test(phase) ? 0 : /^b/i.test(phase) ? 1 : 2, Number(pre)],
    post: numberOf(barePost ?? post),
    dev: numberOf(dev),
    local: local
      .toLowerCase()
      .replace(/[-_]/g, ".")
      .replace(/\b0+(?=\d+\b)/g, ""),
  };
}

export const isVersion = (text: string): boolean => parseVersion(text) !== undefined;

/** The limit that keeps this text from being a version, if that is the cause. */
export function versionLimit(text: string): string | undefined {
  if (text.length > LONGEST_VERSION) return `a version can have at most ${LONGEST_VERSION} characters`;
  return VERSION.test(text) && !isVersion(text)
    ? `a number in the version ${quote(text)} is past the limit of 15 digits; split it with a dot`
    : undefined;
}

/** What orders the versions of one release. A bare `.devN` comes before its alphas. */
function suffixOf({ pre, post, dev }: Version): number[] {
  const [phase, number] = pre ?? [post === undefined && dev !== undefined ? -1 : 3, 0];
  return [phase, number, post ?? -1, dev ?? Number.MAX_SAFE_INTEGER];
}

/** A shorter list counts as padded with zeros. */
function compareLists(a: readonly number[], b: readonly number[]): number {
  for (let at = 0; at < Math.max(a.length, b.length); at++) {
    const difference = (a[at] ?? 0) - (b[at] ?? 0);
    if (difference !== 0) return difference;
  }
  return 0;
}

/** Below zero if `a` is the earlier. Local labels are ignored. */
export const compare = (a: Version, b: Version): number =>
  a.epoch - b.epoch || compareLists(a.release, b.release) || compareLists(suffixOf(a), suffixOf(b));

/** Whether two texts are versions of one release, as `1.0` and `1.0.0` are. */
export function isSameVersion(first: string, second: string): boolean {
  const [a, b] = [parseVersion(first), parseVersion(second)];
  return a !== undefined && b !== undefined && compare(a, b) === 0 && a.local === b.local;
}
