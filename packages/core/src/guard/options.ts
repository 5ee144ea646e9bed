import type { IncomingMessage, ServerResponse } from "node:http";
import type { AuthError } from "../errors.js";
import type { UploadOptions } from "../form/options.js";
import { BASE, LAYOUT, type LayoutOption } from "../layout/layout.js";
import { type Awaitable, BOOLEAN, FUNCTION, OBJECT, type Rule, type Rules, TEXT } from "../options.js";
import { VERIFIER_RULES, type VerifierOptions } from "../verifier/options.js";

/** What a guard asks of a request. `Request` is the framework's: Express's `req`, or Koa's `ctx`. */
export interface RouteOptions<Request = IncomingMessage, Response = ServerResponse> {
  /** What each route of the index does: a preset's name, or rows. A request that matches no row is refused. */
  layout?: LayoutOption;
  /** The start of the whole request path, wherever the guard is mounted. Needs `layout`. Default: the mount. */
  base?: string;
  /** For a guard with no layout. Default: `download` for GET and HEAD, `upload` for POST, PUT and PATCH, `delete` for DELETE. */
  permission?: string | ((request: Request) => Awaitable<string | undefined>);
  /**
   * Default: the project that the path or the upload form names. If given, those must agree with it.
   * A list is an error; the type has it because Express gives every route parameter that type.
   */
  project?: string | ((request: Request) => Awaitable<string | readonly string[] | undefined>);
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

const NAME_OR_FUNCTION: Rule = ["a name or a function", (value) => TEXT[1](value) || FUNCTION[1](value)];

export const ROUTE_RULES: Rules<RouteOptions> = {
  layout: LAYOUT,
  base: BASE,
  permission: NAME_OR_FUNCTION,
  project: NAME_OR_FUNCTION,
  optional: BOOLEAN,
  upload: OBJECT,
  realm: TEXT,
  onRefusal: FUNCTION,
};

export const GUARD_RULES: Rules<GuardOptions> = { ...VERIFIER_RULES, ...ROUTE_RULES };
