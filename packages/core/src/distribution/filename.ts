import { quote } from "../quote.js";
import { isProjectName, normalizeProjectName } from "./name.js";
import { isVersion, versionLimit } from "./version.js";

/** What a distribution's file name says about it. */
export interface Distribution {
  /** Normalized. */
  project: string;
  version: string;
  filename: string;
}

const PLAIN_FILENAME = /^[a-z0-9][\w.+!-]{0,254}$/i;
const FORMATS = [
  /^([^-]+)-([^-]+)(?:-\d[^-]*)?(?:-[^-]+){3}\.whl$/,
  // An sdist's name may hold dashes, so its version starts after the last one, as in `packaging`.
  /^(.+)-([^-]+)\.(?:tar\.(?:gz|bz2|xz)|tgz|zip)$/,
  /^([^-]+)-([^-]+)-py\d.*\.egg$/,
];

const EXTENSION = /\.(?:whl|tar\.(?:gz|bz2|xz)|tgz|zip|egg)/gi;

/** Whether a file name is free of paths, escapes and anything else that a parser might rewrite. */
export const isPlainFilename = (filename: string): boolean => PLAIN_FILENAME.test(filename);

/**
 * Every distribution that a file name could be. `victim-9-1.tar.gz` is release 1 of `victim-9`, but pip also
 * reads it as release 9-1 of `victim`.
 */
export function readingsOf(filename: string): Distribution[] {
  if (!isPlainFilename(filename)) return [];
  for (const format of FORMATS) {
    const [, name, version] = format.exec(filename) ?? [];
    if (!name || !version || !isProjectName(name) || !isVersion(version)) continue;
    const readings = [{ project: normalizeProjectName(name), version, filename }];
    for (let dash = name.indexOf("-"); dash >= 0; dash = name.indexOf("-", dash + 1)) {
      const longer = `${name.slice(dash + 1)}-${version}`;
      if (isVersion(longer)) {
        readings.push({ project: normalizeProjectName(name.slice(0, dash)), version: longer, filename });
      }
    }
    return readings;
  }
  return [];
}

/** Reads the project and version from the file name of a wheel, sdist or egg, unless it has two readings. */
export function parseFilename(filename: string): Distribution | undefined {
  const readings = readingsOf(filename);
  return readings.length === 1 ? readings[0] : undefined;
}

/** Why {@link parseFilename} gives nothing for this name, and the cure. It follows the name and a comma. */
export function filenameProblem(filename: string): string {
  const [, other] = readingsOf(filename);
  if (other) {
    const cure = filename.replace(/-(?=.*-)/g, "_");
    return `which is ambiguous: pip could take it for a release of ${quote(other.project)}. Name it ${quote(cure)}`;
  }
  const formats = isPlainFilename(filename) ? FORMATS : [];
  const limit = formats.map((format) => versionLimit(format.exec(filename)?.[2] ?? "")).find(Boolean);
  return limit ? `and ${limit}` : "which is not the file name of a wheel or sdist";
}

/** The readings of a distribution's name that starts this text, whatever follows its extension. */
export const looseReadingsOf = (text: string): Distribution[] =>
  [...text.slice(0, 300).matchAll(EXTENSION)]
    .slice(0, 2)
    .flatMap(({ index, 0: extension }) => readingsOf(text.slice(0, index) + extension.toLowerCase()));
