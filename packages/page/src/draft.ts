import { isProjectName, normalizeProjectName } from "pypi-token-auth";
import type { Allowance } from "./options.js";

export const LIFETIMES = new Map([
  ["7", "In 7 days"],
  ["30", "In 30 days"],
  ["90", "In 90 days"],
  ["365", "In a year"],
  ["never", "Never"],
]);

/** The "new token" form, as typed. */
export interface Draft {
  description: string;
  permissions: string[];
  projects: string;
  days: string;
}

export const EMPTY_DRAFT: Draft = { description: "", permissions: [], projects: "", days: "90" };

export function readDraft(fields: URLSearchParams): Draft {
  const text = (name: string) => fields.get(name)?.trim() ?? "";
  return {
    description: text("description"),
    permissions: fields.getAll("permissions"),
    projects: text("projects"),
    days: text("days"),
  };
}

const projectsOf = ({ projects }: Draft) => projects.split(/[\s,]+/).filter((name) => name !== "");

/** What is wrong with the form, if anything. */
export function problemWith(draft: Draft, allowed: Allowance): string | undefined {
  if (!/^\P{Cc}{1,100}$/u.test(draft.description)) {
    return "Describe the token in one line of at most 100 characters.";
  }
  if (
    draft.permissions.length === 0 ||
    !draft.permissions.every((name) => allowed.permissions.includes(name))
  ) {
    return "Choose at least one permission.";
  }
  if (draft.projects.length > 2000) return "List fewer projects: at most 2,000 characters.";
  // Only commas typed: that must not mean "all projects".
  const bad =
    draft.projects !== "" && projectsOf(draft).length === 0
      ? draft.projects
      : projectsOf(draft).find((name) => !isProjectName(name));
  if (bad !== undefined) return `“${bad}” is not a project name.`;
  const foreign = projectsOf(draft).find(
    (name) => allowed.projects?.includes(normalizeProjectName(name)) === false,
  );
  if (foreign !== undefined) return `“${foreign}” is not one of your projects.`;
  if (allowed.projects?.length === 0) return "You have no projects to make a token for.";
  return LIFETIMES.has(draft.days) ? undefined : "Choose when the token expires.";
}

export function toIssueOptions(draft: Draft, allowed: Allowance) {
  const now = Date.now();
  return {
    description: draft.description,
    permissions: draft.permissions,
    projectNames: draft.projects === "" ? allowed.projects : projectsOf(draft),
    ...(draft.days !== "never" && {
      notBefore: new Date(now - 60_000), // In case another server's clock is behind.
      notAfter: new Date(now + Number(draft.days) * 86_400_000),
    }),
  };
}
