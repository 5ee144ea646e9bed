import { ValidationError } from "../errors.js";
import { quote } from "../quote.js";
import { type Context, type Fact, need } from "./context.js";
import { hasItems, listed, type Strings, strings } from "./fields.js";
import type { Json } from "./json.js";
import type { Kind } from "./kind.js";
import { Restriction } from "./restriction.js";

const TAG = 2;

/** Met when the project's id is listed. Unlike a name, an id does not pass to a project made again. */
export class ProjectIDsRestriction extends Restriction {
  readonly projectIds: readonly string[];

  constructor({ projectIds }: { projectIds: Strings }) {
    super();
    this.projectIds = strings(projectIds, "projectIds");
    Object.freeze(this);
  }

  get needs(): readonly Fact[] {
    return ["projectId"];
  }

  check(context: Context): void {
    const id = need(context, "projectId");
    if (id === null || !this.projectIds.includes(id)) {
      const project = quote(context.projectName ?? id ?? "");
      throw new ValidationError(`This token is not valid for project ${project}: it lists other project ids`);
    }
  }

  dump(): Json {
    return [TAG, this.projectIds];
  }

  describe(): string {
    return `Only the project ids ${listed(this.projectIds)}`;
  }
}

export const projectIdsKind: Kind<{
  /** Only the projects with these ids. The verifier needs `lookupProjectId`. */
  projectIds?: Strings;
}> = {
  tag: TAG,
  decode: (caveat) =>
    hasItems(caveat, 1) ? new ProjectIDsRestriction({ projectIds: caveat[1] as string[] }) : undefined,
  options: ["projectIds"],
  create: ({ projectIds }) => new ProjectIDsRestriction({ projectIds: projectIds as Strings }),
};
