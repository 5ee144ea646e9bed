import { isProjectName, normalizeProjectName } from "./name.js";
import { isVersion } from "./version.js";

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

/** Whether a file name is free of paths, escapes and anything else that a parser might rewrite. */
export const isPlainFilename = (filename: string): boolean => PLAIN_FILENAME.test(filename);

/** Reads the project and version from the file name of a wheel, sdist or egg. */
export function parseFilename(filename: string): Distribution | undefined {
  if (!isPlainFilename(filename)) return undefined;
  for (const format of FORMATS) {
    const [, name, version] = format.exec(filename) ?? [];
    if (name && version && isProjectName(name) && isVersion(version) && !splitsEarlier(name, version)) {
      return { project: normalizeProjectName(name), version, filename };
    }
  }
  return undefined;
}

/** `victim-9-1.tar.gz` is release 1 of `victim-9`, but pip also reads it as release 9-1 of `victim`. */
const splitsEarlier = (name: string, version: string): boolean =>
  [...name.matchAll(/-/g)].some(({ index }) => isVersion(`${name.slice(index + 1)}-${version}`));
