import { posix } from "node:path";
import { unescape as lenientlyDecode } from "node:querystring";
import { parseFilename } from "../distribution/filename.js";
import { isProjectName, normalizeProjectName } from "../distribution/name.js";
import { AuthError } from "../errors.js";
import { quote } from "../quote.js";
import type { Access } from "../restriction/access.js";

/** What a request acts on. */
export type Target = Pick<Access, "project" | "version" | "filename">;

// After decoding, each of these can make a router, a file server or a proxy see another path than we do.
const AMBIGUOUS_SEGMENT = /^\.{0,2}$|[/\\%;#?\p{Cc}]/u;

/** A request target without its query. */
export function pathOf(url: string): string {
  const query = url.indexOf("?");
  return query < 0 ? url : url.slice(0, query);
}

export const withoutLastSlash = (path: string): string => (path.endsWith("/") ? path.slice(0, -1) : path);

/** The project that an index's path names. A path that could be read in two ways names none. */
export function targetOfPath(path: string): Target {
  if (path.startsWith("/simple/")) {
    const raw = withoutLastSlash(path.slice("/simple/".length));
    const name = raw.includes("%") ? decodeSegment(raw) : raw; // A project name is never ambiguous.
    return name !== undefined && isProjectName(name) ? { project: normalizeProjectName(name) } : {};
  }
  if (path.startsWith("/packages/") || path.startsWith("/files/")) {
    const segments = path.split("/").slice(2).map(decodeSegment);
    const filename = segments.includes(undefined) ? undefined : segments.at(-1);
    return parseFilename(filename?.replace(/\.metadata$/, "") ?? "") ?? {};
  }
  return {};
}

function decodeSegment(raw: string): string | undefined {
  try {
    const segment = decodeURIComponent(raw);
    return AMBIGUOUS_SEGMENT.test(segment) ? undefined : segment;
  } catch {
    return undefined;
  }
}

/** The path that the most lenient router or back end could take this one for, without its last slash. */
export function loosely(path: string): string {
  const decoded = lenientlyDecode(lenientlyDecode(path.replace(/^[a-z][a-z\d+.-]*:\/\/[^/]*|#.*/gi, "")));
  return withoutLastSlash(
    posix.normalize(`/${decoded.replaceAll("\\", "/").replace(/;[^/]*/g, "")}`),
  ).toLowerCase();
}

/** Refuses a path, such as `/SIMPLE/secret/`, that a router would take for a project's though it names none here. */
export function checkNotDisguised(path: string): void {
  const { project } = targetOfPath(loosely(path));
  if (project === undefined) return;
  throw new AuthError(
    "missing_context",
    `This path is an ambiguous spelling of one for project ${quote(project)}`,
  );
}
