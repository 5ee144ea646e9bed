// The flags that narrow a token, shared by `create` and `restrict`.
import type { Command } from "commander";
import type { RestrictOptions } from "pypi-token-auth";
import { currentSeconds } from "#internal";
import { parseExpiry } from "./expiry.js";

export interface ScopeFlags {
  permission?: string[];
  project?: string[];
  projectId?: string[];
  expires?: number;
}

// A token is valid from a little before it is made, in case the server's clock is behind this one.
const CLOCK_SKEW_SECONDS = 60;

/** Collects a flag's values, whether it is repeated or they are separated by spaces or commas. */
export const collect = (value: string, previous: string[] = []): string[] => [
  ...previous,
  ...value.split(",").map((item) => item.trim()),
];

export function addScopeFlags(command: Command): Command {
  return command
    .option("--permission <name...>", "upload, download, yank or delete (not for pypi.org)", collect)
    .option("--project <name...>", "only these projects", collect)
    .option("--project-id <id...>", "only the projects with these ids", collect)
    .option(
      "--expires <when>",
      "after a duration (30d), or at a date (2031-01-31, midnight UTC)",
      parseExpiry,
    );
}

export function toRestrictOptions(flags: ScopeFlags): RestrictOptions {
  return {
    permissions: flags.permission,
    projectNames: flags.project,
    projectIds: flags.projectId,
    ...(flags.expires !== undefined && {
      notBefore: currentSeconds() - CLOCK_SKEW_SECONDS,
      notAfter: flags.expires,
    }),
  };
}
