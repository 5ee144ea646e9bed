// The library reads and orders versions. Its own `satisfies` is not used: it lets `1.0+cpu` meet
// `==1.0+gpu` and `1` meet `!=1.0.*`, and a restriction must never be wider than it reads.
import pep440 from "@renovatebot/pep440";
import { isSameVersion, isVersion, publicPart } from "./version.js";

const CLAUSE = /^(===|~=|==|!=|<=|>=|<|>)\s*(\S+)$/;
const WILDCARD = /^(v?(?:\d+!)?[\d.]+)\.\*$/i;

type Clause = readonly [operator: string, target: string];

function clausesOf(specifier: string): Clause[] {
  return specifier.split(",").map((clause) => {
    const [, operator = "", target = ""] = CLAUSE.exec(clause.trim()) ?? [];
    return [operator, target];
  });
}

/** Whether this is a PEP 440 range of at least one clause. */
export const isSpecifier = (specifier: string): boolean =>
  clausesOf(specifier).every(([operator, target]) => {
    const prefix = operator === "==" || operator === "!=" ? WILDCARD.exec(target)?.[1] : undefined;
    return isVersion(prefix ?? target);
  }) && pep440.validRange(specifier);

/** Whether a version is in a valid range. Pre-releases count. */
export const satisfies = (version: string, specifier: string): boolean =>
  isVersion(version) && clausesOf(specifier).every((clause) => meets(version, clause));

function meets(version: string, [operator, target]: Clause): boolean {
  if (operator === "===") return version.toLowerCase() === target.toLowerCase();
  if (operator === "==" || operator === "!=") return matches(version, target) === (operator === "==");

  const order = pep440.compare(publicPart(version), target);
  const [ours, theirs] = [explain(version), explain(target)];
  const sameBase = pep440.eq(ours.base_version, theirs.base_version);
  switch (operator) {
    case "<=":
      return order <= 0;
    case ">=":
      return order >= 0;
    case "~=":
      return order >= 0 && startsWith(version, theirs.epoch, theirs.release.slice(0, -1));
    case "<":
      return order < 0 && !(sameBase && ours.is_prerelease && !theirs.is_prerelease);
    default:
      return (
        order > 0 && !(sameBase && (ours.local !== null || (ours.is_postrelease && !theirs.is_postrelease)))
      );
  }
}

function matches(version: string, target: string): boolean {
  const prefix = WILDCARD.exec(target)?.[1];
  if (prefix === undefined) {
    return isSameVersion(target.includes("+") ? version : publicPart(version), target);
  }
  const { epoch, release } = explain(prefix);
  return startsWith(version, epoch, release);
}

function startsWith(version: string, epoch: number, prefix: number[]): boolean {
  const ours = explain(version);
  return ours.epoch === epoch && prefix.every((number, at) => (ours.release[at] ?? 0) === number);
}

/** For versions that are known to be valid. */
const explain = (version: string) =>
  pep440.explain(version) as NonNullable<ReturnType<typeof pep440.explain>>;
