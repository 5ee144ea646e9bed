import { dateKind } from "./date.js";
import { legacyDateKind, legacyNoopKind, legacyProjectIdsKind, legacyProjectNamesKind } from "./legacy.js";
import { permissionsKind } from "./permissions.js";
import { projectIdsKind } from "./project-ids.js";
import { projectNamesKind } from "./project-names.js";
import { publisherKind } from "./publisher.js";
import { userIdKind } from "./user-id.js";

/** Every built-in kind of restriction, in the order that one `restrict` call appends them. */
export const KINDS = [
  dateKind,
  projectNamesKind,
  projectIdsKind,
  userIdKind,
  publisherKind,
  permissionsKind,
  legacyNoopKind,
  legacyProjectNamesKind,
  legacyProjectIdsKind,
  legacyDateKind,
] as const;
