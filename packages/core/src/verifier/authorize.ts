import { normalizeProjectName } from "../distribution/name.js";
import { AuthError } from "../errors.js";
import { uploadOnly } from "../permission/registry.js";
import { quote } from "../quote.js";
import type { Access } from "../restriction/access.js";
import { type Context, type Fact, need } from "../restriction/context.js";
import { lacksPermission } from "../restriction/permissions.js";
import { call } from "./callback.js";
import { type Attempt, report } from "./decision.js";
import type { Identity } from "./identity.js";
import type { Settings } from "./options.js";
import { spendAll } from "./spend.js";
import type { AuthorizedToken } from "./types.js";

/** The second half: the permission, every restriction, `authorize`, and last the single use. Reports a pass. */
export async function authorize(
  settings: Settings,
  identity: Identity,
  asked: Access,
  attempt: Attempt,
): Promise<AuthorizedToken> {
  const { token } = identity;
  const project = asked.project === undefined ? undefined : normalizeProjectName(asked.project);
  attempt.access = asked;
  checkPermission(settings, identity, asked.permission);

  let projectId: Context["projectId"] = asked.projectId;
  const wantsId =
    identity.needs.includes("projectId") || (identity.custom.length > 0 && project !== undefined);
  if (projectId === undefined && settings.lookupProjectId && wantsId) {
    const answer = call("lookupProjectId", settings.lookupProjectId, project ?? need({}, "projectName"));
    projectId = (answer instanceof Promise ? await answer : answer) ?? null;
    if (projectId !== null && typeof projectId !== "string") {
      throw new TypeError("lookupProjectId must return a string or nothing");
    }
  }
  const access = freezeAccess(asked, project, projectId ?? undefined);
  attempt.access = access;

  // Dates are judged again here: reading an upload may have taken minutes.
  const context = toContext(settings, identity, access, projectId);
  for (const restriction of identity.builtIn) restriction.check(context);
  for (const restriction of identity.custom) {
    const unmet = await call(
      `The check of tag ${restriction.tag}`,
      (request) => restriction.judge({ access, request }),
      attempt.req,
    );
    if (unmet) throw unmet;
  }

  if (settings.authorize && (await call("authorize", settings.authorize, { token, access })) !== true) {
    const where = project === undefined ? "here" : `for project ${quote(project)}`;
    throw new AuthError("forbidden", `This token's owner may not ${access.permission} ${where}`);
  }
  if (settings.spend && identity.singleUse.length > 0) {
    await spendAll(settings.spend, token.identifier, identity.singleUse, attempt.req);
    // Past its deadline, an earlier use may have been forgotten while this request waited.
    for (const restriction of identity.singleUse) restriction.checkTime(settings.clock());
  }
  report(settings.onDecision, attempt);
  // Spelt out, as below, because V8 spreads a frozen object slowly.
  const { identifier, userId, publisherId, domain, permissions, restrictions } = token;
  return Object.freeze({ identifier, userId, publisherId, domain, permissions, restrictions, access });
}

/** Refuses what can be refused while some facts are still to come, to spare reading a body. */
export function checkEarly(
  settings: Settings,
  identity: Identity,
  access: Access,
  pending: readonly Fact[],
): void {
  checkPermission(settings, identity, access.permission);
  const context = toContext(settings, identity, access, undefined);
  for (const restriction of identity.builtIn) {
    if (!restriction.needs.some((fact) => pending.includes(fact))) restriction.check(context);
  }
}

function checkPermission({ permissions: registry }: Settings, identity: Identity, permission: string): void {
  if (identity.token.permissions.includes(permission)) return;
  registry.toBits([permission]); // A name that is not registered is the application's mistake: this throws.
  const isTooOld = identity.predatesPermissionCaveat && !uploadOnly(registry).includes(permission);
  throw lacksPermission(
    permission,
    isTooOld
      ? ": it can only upload, since its record is a bare key or lacks predatesPermissionCaveat: false"
      : "",
  );
}

/** A copy with only the facts that are known. */
function freezeAccess(asked: Access, project: string | undefined, projectId: string | undefined): Access {
  const access: { -readonly [Name in keyof Access]: Access[Name] } = { permission: asked.permission };
  if (project !== undefined) access.project = project;
  if (projectId !== undefined) access.projectId = projectId;
  if (asked.version !== undefined) access.version = asked.version;
  if (asked.filename !== undefined) access.filename = asked.filename;
  if (asked.sha256 !== undefined) access.sha256 = asked.sha256;
  if (asked.ip !== undefined) access.ip = asked.ip;
  return Object.freeze(access);
}

function toContext(
  settings: Settings,
  { token }: Identity,
  access: Access,
  projectId: Context["projectId"],
): Context {
  return {
    permission: access.permission,
    projectName: access.project,
    projectId,
    version: access.version,
    filename: access.filename,
    sha256: access.sha256,
    ip: access.ip,
    firstUse: settings.spend && true, // Taken on trust until everything else has passed.
    userId: token.userId,
    publisherId: token.publisherId,
    now: settings.clock(),
  } satisfies Record<keyof Context, unknown>;
}
