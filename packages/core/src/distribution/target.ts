import type { Distribution } from "./filename.js";
import { isSameVersion } from "./version.js";

/** What a request acts on, as far as one source tells: a path, a file name, a form or an option. */
export type Target = Partial<Distribution>;

/** The first fact that two sources give different values for. */
export function disagreement(a: Target, b: Target): keyof Target | undefined {
  if (a.project !== undefined && b.project !== undefined && a.project !== b.project) return "project";
  if (a.filename !== undefined && b.filename !== undefined && a.filename !== b.filename) return "filename";
  if (a.version !== undefined && b.version !== undefined && !isSameVersion(a.version, b.version))
    return "version";
  return undefined;
}
