import type { IncomingMessage, ServerResponse } from "node:http";
import { inspectUpload } from "../form/inspect.js";
import type { Access } from "../restriction/access.js";
import { authenticate } from "../verifier/authenticate.js";
import { authorize, checkEarly } from "../verifier/authorize.js";
import type { Attempt } from "../verifier/decision.js";
import type { AuthorizedToken } from "../verifier/types.js";
import { namedTarget, permissionOf } from "./access.js";
import { FORM_FACTS, isUploadForm, wantsForm } from "./form-policy.js";
import type { Route } from "./options.js";
import { checkNotDisguised, pathOf, targetOfPath } from "./path.js";
import { allowReading, checkAgrees } from "./read-upload.js";

/** One request on its way through a guard. */
export interface Exchange<Request> extends Attempt {
  req: IncomingMessage;
  res: ServerResponse;
  request: Request;
}

/** Works out what a request asks for, and whether its token allows that. Throws to refuse. */
export async function judge<Request>(
  route: Route<Request>,
  exchange: Exchange<Request>,
): Promise<AuthorizedToken> {
  const { settings, upload } = route;
  const { req, res, request } = exchange;
  const identity = await authenticate(settings, req.headers.authorization ?? "", exchange);

  const { method = "", url = "" } = req; // Once: under Express, every read of a request's property is slow.
  const path = pathOf(url);
  const asked = permissionOf(route.permission, request, method);
  const permission = typeof asked === "string" ? asked : await asked;
  let target = targetOfPath(path);
  if (route.project !== undefined) target = await namedTarget(route.project, request, target);
  else if (target.project === undefined && (settings.authorize || identity.custom.length > 0)) {
    checkNotDisguised(path);
  }
  const { project, version, filename } = target;
  let access: Access = { permission, project, version, filename, ip: exchange.access.ip };
  exchange.access = access;

  const mayUpload = method === "POST" || method === "PUT" || method === "PATCH";
  const needsForm = mayUpload && wantsForm(route, identity);
  if (needsForm && isUploadForm(route, req, path, access)) {
    checkEarly(settings, identity, access, FORM_FACTS);
    const form = await inspectUpload(req, res, upload);
    checkAgrees(form, access);
    access = {
      ...access,
      project: form.project,
      version: form.version,
      filename: form.filename,
      sha256: form.sha256,
    };
  }

  const token = await authorize(settings, identity, access, exchange);
  if (mayUpload) allowReading(req, { res, limits: upload, access: token.access, needsForm });
  return token;
}
