import { type Rules, STRING } from "../options.js";

/**
 * Every fact about a request, declared here alone: `Access`, `Context` and their checks follow from it.
 * `missing` ends "This token is limited to…", and `inForm` says that an upload form supplies the fact.
 */
export const ACCESS_FACTS = {
  permission: { missing: "certain permissions, and none was asked for (the permission option supplies it)" },
  /** In any spelling; normalized once authorized. */
  project: {
    inForm: true,
    missing:
      "certain projects, and this request names none (the server's layout or project option supplies it)",
  },
  projectId: {
    missing: "certain project ids, and none is known here (the server's lookupProjectId option supplies it)",
  },
  version: {
    inForm: true,
    missing:
      "certain versions, and this request names none (a file's path or a form on upload.paths supplies it)",
  },
  filename: {
    inForm: true,
    missing:
      "certain files, and this request names none (a file's path or a form on upload.paths supplies it)",
  },
  /** The file's digest in hex, as the server computed it. */
  sha256: {
    inForm: true,
    missing:
      "certain file contents, and this request has none (a form on the server's upload.paths supplies it)",
  },
  /** The client's address. */
  ip: { missing: "certain networks, and the client's address is not known (the access's ip supplies it)" },
} as const;

type Table = typeof ACCESS_FACTS;

/** The facts of a request that are known. */
export type AccessFacts = { -readonly [Name in keyof Table]?: string };

/** The facts that an upload form supplies. */
export type FormFact = {
  [Name in keyof Table]: Table[Name] extends { inForm: true } ? Name : never;
}[keyof Table];

/** What a request asks to do. */
export interface Access extends Readonly<AccessFacts> {
  readonly permission: string;
}

const NAMES = Object.keys(ACCESS_FACTS) as (keyof Table)[];

export const FORM_FACTS = NAMES.filter((name): name is FormFact => "inForm" in ACCESS_FACTS[name]);

export const ACCESS_RULES = Object.fromEntries(NAMES.map((name) => [name, STRING])) as Rules<Access>;

/** A copy with only the facts that are known. */
export function knownFacts(source: Readonly<AccessFacts>): AccessFacts {
  const facts: AccessFacts = {};
  for (const name of NAMES) {
    const value = source[name];
    if (value !== undefined) facts[name] = value;
  }
  return facts;
}
