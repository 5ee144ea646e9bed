import type { IncomingMessage, ServerResponse } from "node:http";
import { AuthError } from "../errors.js";
import { quote } from "../quote.js";
import type { Fact } from "../restriction/context.js";
import { isMultipart } from "../upload/envelope.js";
import { inspectUpload } from "../upload/inspect.js";
import type { UploadSettings } from "../upload/options.js";
import { allowReading, checkAgrees } from "../upload/read.js";
import { authenticate, type Identity } from "../verifier/authenticate.js";
import { authorize, checkEarly } from "../verifier/authorize.js";
import type { Attempt } from "../verifier/decision.js";
import type { Settings } from "../verifier/options.js";
import type { Access, AuthorizedToken } from "../verifier/types.js";
import { namedTarget, permissionOf } from "./access.js";
import type { RouteOptions } from "./options.js";
import { loosely, pathOf, targetOfPath, withoutLastSlash } from "./path.js";

/** One guard's options, resolved. */
export interface Route<Request> extends Pick<RouteOptions<Request>, "permission" | "project"> {
  settings: Settings;
  upload: UploadSettings;
}

/** One request on its way through a guard. */
export interface Exchange<Request> extends Attempt {
  req: IncomingMessage;
  res: ServerResponse;
  request: Request;
}

/** The facts that only the form can give, on an upload. */
const FORM_FACTS: readonly Fact[] = ["projectName", "projectId"];
/** An upload form says nothing about what these act on, even on a router whose "/" is such a route. */
const NOT_UPLOADS = ["download", "yank", "delete"];

/** Works out what a request asks for, and whether its token allows that. Throws to refuse. */
export async function judge<Request>(
  route: Route<Request>,
  exchange: Exchange<Request>,
): Promise<AuthorizedToken> {
  const { settings, upload } = route;
  const { req, res, request } = exchange;
  const identity = await authenticate(settings, req.headers.authorization ?? "", exchange);

  const path = pathOf(req.url ?? "");
  const permission = await permissionOf(route.permission, request, req);
  const ofPath = targetOfPath(path);
  const target = route.project === undefined ? ofPath : await namedTarget(route.project, request, ofPath);
  let access: Access = { permission, ...target, ip: exchange.access.ip };
  exchange.access = access;

  const mayUpload = req.method === "POST" || req.method === "PUT" || req.method === "PATCH";
  const needsForm = mayUpload && wantsForm(route, identity);
  if (needsForm && isFormUpload(route, req, path, permission)) {
    checkEarly(settings, identity, access, FORM_FACTS);
    const { project, version, filename, sha256 } = await inspectUpload(req, res, upload);
    checkAgrees({ project, version, filename }, access);
    access = { ...access, project, version, filename, sha256 };
  }

  const token = await authorize(settings, identity, access, exchange);
  if (mayUpload) allowReading(req, { res, limits: upload, access: token.access, needsForm });
  return token;
}

function wantsForm<Request>({ settings, upload }: Route<Request>, { needs }: Identity): boolean {
  return (
    upload.inspect === "always" ||
    settings.authorize !== undefined ||
    needs.some((fact) => FORM_FACTS.includes(fact))
  );
}

/**
 * Whether this request takes its project from a form. Only the upload paths do: elsewhere, a caller could
 * name their own project in a form and send it to a route that acts on another.
 */
function isFormUpload<Request>(
  route: Route<Request>,
  req: IncomingMessage,
  path: string,
  permission: string,
): boolean {
  const { paths, inspect } = route.upload;
  if (req.method !== "POST" || NOT_UPLOADS.includes(permission)) return false;
  // Where the application names the project, other bodies are its own business. A form must still agree.
  if (route.project !== undefined && inspect !== "always" && !isMultipart(req)) return false;
  if (paths.includes(withoutLastSlash(path))) return true;

  // Express routes /LEGACY to the handler of /legacy. That must be no way around the inspection.
  const loose = loosely(path);
  const meant = paths.find((known) => known.toLowerCase() === loose);
  if (meant === undefined) return false;
  throw new AuthError(
    "missing_context",
    `Send uploads to exactly ${quote(`${meant}/`)} (the server's upload.paths option)`,
  );
}
