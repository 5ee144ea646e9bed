import { isProjectName } from "pypi-token-auth";

export const PERMISSIONS = ["upload", "download"];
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

export function readDraft({ description, permissions, projects, days }: Record<string, unknown>): Draft {
  const text = (value: unknown) => String(value ?? "").trim();
  return {
    description: text(description),
    permissions: [permissions ?? []].flat().map(text),
    projects: text(projects),
    days: text(days),
  };
}

const projectsOf = ({ projects }: Draft) => projects.split(/[\s,]+/).filter((name) => name !== "");

/** What is wrong with the form, if anything. */
export function problemWith(draft: Draft): string | undefined {
  if (!/^\P{Cc}{1,100}$/u.test(draft.description)) {
    return "Describe the token in one line of at most 100 characters.";
  }
  if (draft.permissions.length === 0 || !draft.permissions.every((name) => PERMISSIONS.includes(name))) {
    return "Choose at least one permission.";
  }
  // Only commas typed: that must not mean "all projects".
  const bad =
    draft.projects !== "" && projectsOf(draft).length === 0
      ? draft.projects
      : projectsOf(draft).find((name) => !isProjectName(name));
  if (bad !== undefined) return `“${bad}” is not a project name.`;
  if (draft.projects.length > 2000) return "List fewer projects: at most 2,000 characters.";
  return LIFETIMES.has(draft.days) ? undefined : "Choose when the token expires.";
}

export function toIssueOptions(draft: Draft) {
  const now = Date.now();
  return {
    description: draft.description,
    permissions: draft.permissions,
    projectNames: draft.projects === "" ? undefined : projectsOf(draft),
    ...(draft.days !== "never" && {
      notBefore: new Date(now),
      notAfter: new Date(now + Number(draft.days) * 86_400_000),
    }),
  };
}
