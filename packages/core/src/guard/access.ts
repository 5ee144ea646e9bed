import { normalizeProjectName } from "../distribution/name.js";
import { AuthError } from "../errors.js";
import { quote } from "../quote.js";
import { call } from "../verifier/callback.js";
import type { RouteOptions } from "./options.js";
import type { Target } from "./path.js";

const PERMISSION_BY_METHOD = new Map([
  ["GET", "download"],
  ["HEAD", "download"],
  ["POST", "upload"],
  ["PUT", "upload"],
  ["PATCH", "upload"],
  ["DELETE", "delete"],
]);

type Option<Request> = RouteOptions<Request>["permission"];

/** The permission that this request needs. Only a function makes it a promise. */
export function permissionOf<Request>(
  option: Option<Request>,
  request: Request,
  method: string,
): string | Promise<string> {
  if (typeof option !== "function") return option ?? PERMISSION_BY_METHOD.get(method) ?? refuse(method);
  // A function that gives nothing is refused, not defaulted: a gap in its table must not mean "upload".
  return evaluate("permission", option, request).then((permission) => permission ?? refuse(method));
}

function refuse(method: string): never {
  throw new AuthError("permission_denied", `No permission allows this ${quote(method)} request`);
}

/** The project that the application names, with the path's file if that is the same project's. */
export async function namedTarget<Request>(
  option: NonNullable<Option<Request>>,
  request: Request,
  ofPath: Target,
) {
  const name = await evaluate("project", option, request);
  const project = name === undefined ? undefined : normalizeProjectName(name);
  return project === ofPath.project ? ofPath : { project };
}

async function evaluate<Request>(name: string, option: NonNullable<Option<Request>>, request: Request) {
  const value: unknown =
    typeof option === "string" ? option : ((await call(name, option, request)) ?? undefined);
  if (value !== undefined && typeof value !== "string") {
    throw new TypeError(`${name} must return a string or nothing`);
  }
  return value;
}
