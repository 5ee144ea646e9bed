import type { IncomingMessage, ServerResponse } from "node:http";
import type { AuthError } from "../errors.js";
import type { UploadOptions, UploadSettings } from "../form/options.js";
import { type Awaitable, BOOLEAN, FUNCTION, OBJECT, type Rule, type Rules, TEXT } from "../options.js";
import { type Settings, VERIFIER_RULES, type VerifierOptions } from "../verifier/options.js";

/** What a guard asks of a request. `Request` is the framework's: Express's `req`, or Koa's `ctx`. */
export interface RouteOptions<Request = IncomingMessage, Response = ServerResponse> {
  /** Default: `download` for GET and HEAD, `upload` for POST, PUT and PATCH, `delete` for DELETE. */
  permission?: string | ((request: Request) => Awaitable<string | undefined>);
  /** Default: the project in a `/simple/`, `/packages/` or `/files/` path, or in the upload form. */
  project?: string | ((request: Request) => Awaitable<string | undefined>);
  /** Lets a request with no credentials through, with nothing attached. Bad ones are still refused. */
  optional?: boolean;
  upload?: UploadOptions;
  /** The realm in `WWW-Authenticate`. Default: `domain`, or `pypi`. */
  realm?: string;
  /** Sends the refusal in place of the guard. The status and headers are already set. */
  onRefusal?: (error: AuthError, request: Request, response: Response) => unknown;
}

/** The options of `pypiTokenAuth` and `createGuard`. */
export interface GuardOptions<Request = IncomingMessage, Response = ServerResponse>
  extends VerifierOptions,
    RouteOptions<Request, Response> {}

/** One guard's options, resolved. */
export interface Route<Request> extends Pick<RouteOptions<Request>, "permission" | "project"> {
  settings: Settings;
  upload: UploadSettings;
}

const NAME_OR_FUNCTION: Rule = ["a name or a function", (value) => TEXT[1](value) || FUNCTION[1](value)];

export const ROUTE_RULES: Rules<RouteOptions> = {
  permission: NAME_OR_FUNCTION,
  project: NAME_OR_FUNCTION,
  optional: BOOLEAN,
  upload: OBJECT,
  realm: TEXT,
  onRefusal: FUNCTION,
};

export const GUARD_RULES: Rules<GuardOptions> = { ...VERIFIER_RULES, ...ROUTE_RULES };
