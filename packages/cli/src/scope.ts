// The flags that narrow a token, shared by `create`, `restrict` and `discharge`.
import type { Command } from "commander";
import {
  DigestsRestriction,
  FilenamesRestriction,
  ProjectNamesRestriction,
  type RestrictOptions,
} from "pypi-token-auth";
import { currentSeconds } from "#internal";
import { parseExpiry } from "./expiry.js";
import { describeFile } from "./files.js";
import { collect } from "./flags.js";

export interface ScopeFlags {
  permission?: string[];
  project?: string[];
  projectId?: string[];
  expires?: number;
  versions?: string;
  file?: string[];
  filename?: string[];
  sha256?: string[];
  network?: string[];
  singleUse?: true;
}

// A token is valid from a little before it is made, in case the server's clock is behind this one.
const CLOCK_SKEW_SECONDS = 60;

export function addScopeFlags(command: Command): Command {
  return command
    .option("--project <name...>", "only these projects", collect)
    .option("--project-id <id...>", "only the projects with these ids", collect)
    .option(
      "--expires <when>",
      "after a duration (30d), or at a date (2031-01-31, midnight UTC)",
      parseExpiry,
    )
    .option("--permission <name...>", "upload, download, yank or delete (*)", collect)
    .option("--versions <range>", "only versions in this PEP 440 range, such as '==1.*' (*)")
    .option("--file <path...>", "only these files: their projects, names and SHA-256 (*)")
    .option("--filename <name...>", "only files with these names (*)", collect)
    .option("--sha256 <hex...>", "only files with these digests (*)", collect)
    .option("--network <cidr...>", "only clients in these ranges (*)", collect)
    .option("--single-use", "only one request; needs --expires (*)")
    .addHelpText("after", "\n(*) pypi.org refuses a token with this restriction.");
}

export async function toRestrictOptions(flags: ScopeFlags): Promise<RestrictOptions> {
  if (flags.singleUse && flags.expires === undefined) throw new Error("--single-use needs --expires");
  const files = flags.file && (await Promise.all(flags.file.map(describeFile)));
  return {
    permissions: flags.permission,
    projectNames: flags.project,
    projectIds: flags.projectId,
    versions: flags.versions,
    filenames: flags.filename,
    sha256: flags.sha256,
    networks: flags.network,
    singleUseUntil: flags.singleUse && flags.expires,
    ...(flags.expires !== undefined && {
      notBefore: currentSeconds() - CLOCK_SKEW_SECONDS,
      notAfter: flags.expires,
    }),
    // Caveats of their own, so that they intersect with --project, --filename and --sha256.
    restrictions: files && [
      new ProjectNamesRestriction({ projectNames: new Set(files.map(({ project }) => project)) }),
      new FilenamesRestriction({ filenames: files.map(({ filename }) => filename) }),
      new DigestsRestriction({ sha256: files.map(({ sha256 }) => sha256) }),
    ],
  };
}
