import { MissingContextError } from "../errors.js";
import { ANYTHING, BOOLEAN, type Rules, STRING } from "../options.js";
import { currentSeconds, type Time, toSeconds } from "../time.js";

/** The facts that restrictions are checked against. One that needs a missing fact is not met. */
export interface Context {
  /** In any spelling. */
  projectName?: string;
  /** `null` says that the project has no id, as before its first upload. */
  projectId?: string | null;
  userId?: string;
  publisherId?: string;
  permission?: string;
  version?: string;
  filename?: string;
  /** In hex, as the server computed it. */
  sha256?: string;
  ip?: string;
  /** Whether a single-use token is unused. The caller must see to recording the use. */
  firstUse?: boolean;
  /** Default: the current time. */
  now?: Time;
}

export const CONTEXT_RULES: Rules<Context> = {
  projectName: STRING,
  projectId: ["a string or null", (value) => value === null || typeof value === "string"],
  userId: STRING,
  publisherId: STRING,
  permission: STRING,
  version: STRING,
  filename: STRING,
  sha256: STRING,
  ip: STRING,
  firstUse: BOOLEAN,
  now: ANYTHING,
};

export type Fact = Exclude<keyof Context, "now">;

const MISSING: Record<Fact, string> = {
  projectName: "certain projects, and this request names none (the server's project option supplies it)",
  projectId: "certain project ids, and none is known here (the server's lookupProjectId option supplies it)",
  userId: "one user, and none is known here (lookupKey supplies it, as the record's userId)",
  publisherId: "one publisher, and none is known here (lookupKey supplies it, as the record's publisherId)",
  permission: "certain permissions, and none was asked for (the permission option supplies it)",
  version:
    "certain versions, and this request names none (a file's path or a form on upload.paths supplies it)",
  filename:
    "certain files, and this request names none (a file's path or a form on upload.paths supplies it)",
  sha256:
    "certain file contents, and this request has none (a form on the server's upload.paths supplies it)",
  ip: "certain networks, and the client's address is not known (the access's ip supplies it)",
  firstUse: "one use, and this server cannot record it (its spend option supplies that)",
};

/** The fact, or a `MissingContextError` that names the option that would supply it. */
export function need<Name extends Fact>(context: Context, name: Name): Exclude<Context[Name], undefined> {
  const value = context[name];
  if (value === undefined) throw new MissingContextError(`This token is limited to ${MISSING[name]}`);
  return value as Exclude<Context[Name], undefined>;
}

export const nowOf = ({ now }: Context): number =>
  now === undefined ? currentSeconds() : toSeconds(now, "now");
