import type { NextFunction, Request, Response } from "express";
import {
  type AuthorizedToken,
  createGuard,
  type Guard,
  type GuardOptions,
  type LookupKey,
  type RouteOptions,
  type Verifier,
} from "pypi-token-auth";

declare global {
  namespace Express {
    interface Request {
      /** Set behind `pypiTokenAuth`. Undefined elsewhere, and where `optional` let a stranger through. */
      pypiToken: AuthorizedToken;
    }
  }
}

/** Express middleware that is a complete guard. */
export interface PypiTokenAuth {
  // Generic, so that a route's own parameter types survive having the guard among its handlers.
  <Params>(req: Request<Params>, res: Response, next: NextFunction): void;
  /** Another complete guard with these options changed. Mount its route ahead of the general guard. */
  with(options: RouteOptions<Request, Response>): PypiTokenAuth;
  /** The verifier behind it, for a "who am I" route. */
  readonly verifier: Verifier;
}

/** Guards an Express 4 or 5 app, and sets `req.pypiToken`. Mount it before any body parser. */
export function pypiTokenAuth(options: LookupKey | GuardOptions<Request, Response>): PypiTokenAuth {
  return adapt(createGuard(options));
}

/** Express 5 gives what a wildcard took as a list, and Express 4 under a number. */
const tookPath = (params: unknown): boolean =>
  Object.entries(params ?? {}).some(
    ([name, value]) => (/^\d+$/.test(name) || Array.isArray(value)) && /[^/]/.test(String(value ?? "")),
  );

function adapt(guard: Guard<Request, Response>): PypiTokenAuth {
  function pypiTokenAuth(req: Request<unknown>, res: Response, next: NextFunction): void {
    const { originalUrl: wholeUrl, url } = req;
    const hasWildcard = wholeUrl !== url && tookPath(req.params);
    guard(req, res, { request: req as Request, ip: req.ip, wholeUrl, hasWildcard }).then((token) => {
      if (token) req.pypiToken = token;
      if (token !== false) next();
    }, next);
  }
  return Object.assign(pypiTokenAuth, {
    with: (options: RouteOptions<Request, Response>) => adapt(guard.with(options)),
    verifier: guard.verifier,
  });
}
