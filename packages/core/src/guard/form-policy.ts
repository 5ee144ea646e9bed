// Which requests have their body read as an upload form.
import type { IncomingMessage } from "node:http";
import { AuthError } from "../errors.js";
import { DEFAULT_REGISTRY, uploadOnly } from "../permission/registry.js";
import { quote } from "../quote.js";
import type { Access } from "../restriction/access.js";
import type { Fact } from "../restriction/context.js";
import type { Identity } from "../verifier/identity.js";
import type { Route } from "./options.js";
import { loosely, withoutLastSlash } from "./path.js";

/** The facts that, on an upload, only the form can give. */
export const FORM_FACTS: readonly Fact[] = ["projectName", "projectId", "version", "filename", "sha256"];

/** Whether the verdict, or the application, depends on what a form says. */
export function wantsForm<Request>({ settings, upload }: Route<Request>, { needs }: Identity): boolean {
  return (
    upload.inspect === "always" ||
    settings.authorize !== undefined ||
    needs.some((fact) => FORM_FACTS.includes(fact))
  );
}

/** Whether this POST, PUT or PATCH must be a valid upload form. Throws if that cannot be told. */
export function isUploadForm<Request>(
  route: Route<Request>,
  req: IncomingMessage,
  path: string,
  access: Access,
): boolean {
  if (!isForUploads(route, path, access.permission)) return false;
  const type = req.headers["content-type"] ?? "";
  const isAppsOwn = route.project !== undefined && route.upload.inspect !== "always";
  if (req.method === "POST" && isUploadPath(route.upload.paths, path)) {
    return !isAppsOwn || /multipart|urlencoded/i.test(type);
  }
  // Elsewhere a form never supplies the project, or a caller could name their own and act on another. But a
  // back end may take uploads on any path, so a form must not contradict the project that is known.
  return access.project !== undefined && !isAppsOwn && /multipart/i.test(type);
}

function isForUploads<Request>({ settings }: Route<Request>, path: string, permission: string): boolean {
  if (uploadOnly(settings.permissions).includes(permission)) return true;
  // Every mounted router has a "/", where a permission of the application's may mean anything.
  return !DEFAULT_REGISTRY.names.includes(permission) && path !== "/";
}

function isUploadPath(paths: readonly string[], path: string): boolean {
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
