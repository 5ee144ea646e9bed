import type { IncomingMessage, ServerResponse } from "node:http";
import { resolveUpload } from "../form/options.js";
import { checkOptions } from "../options.js";
import { refusal } from "../verifier/decision.js";
import { resolveSettings, type Settings } from "../verifier/options.js";
import type { LookupKey } from "../verifier/record.js";
import type { AuthorizedToken } from "../verifier/types.js";
import { type Verifier, verifierFor } from "../verifier/verifier.js";
import { type Exchange, judge } from "./judge.js";
import { GUARD_RULES, type GuardOptions, ROUTE_RULES, type Route, type RouteOptions } from "./options.js";
import { delegateRefusal, sendRefusal } from "./refusal.js";
import { varyOnAuthorization } from "./response.js";

/** What an adapter knows better than `node:http` does. */
export interface Framework<Request> {
  /** What the `permission`, `project` and `onRefusal` functions get. */
  request: Request;
  /** The client's address, after the framework's proxy setting. */
  ip: string | undefined;
  /** For a framework that would override a status set on `res`. */
  setStatus?: (status: number) => void;
}

/** A complete guard over `node:http`. */
export interface Guard<Request = IncomingMessage, Response = ServerResponse> {
  /**
   * Resolves to the token if the request may go on; to `false` if it was refused, and has been answered;
   * to `null` if it has no credentials and the guard is `optional`. Rejects on a fault of the server.
   */
  (
    req: IncomingMessage,
    res: Response,
    framework?: Framework<Request>,
  ): Promise<AuthorizedToken | false | null>;
  /** Another complete guard with these options changed, for a route of the application's own. */
  with(options: RouteOptions<Request, Response>): Guard<Request, Response>;
  /** The verifier behind it, for a "who am I" route. */
  readonly verifier: Verifier;
}

/** Makes a guard for an app with no framework, or for an adapter. Throws `TypeError` on a bad option. */
export function createGuard<Request = IncomingMessage, Response extends ServerResponse = ServerResponse>(
  given: LookupKey | GuardOptions<Request, Response>,
): Guard<Request, Response> {
  const options = typeof given === "function" ? { lookupKey: given } : given;
  checkOptions("pypiTokenAuth", options, GUARD_RULES, ["lookupKey"]);
  const settings = resolveSettings(options);
  return guardFor(settings, verifierFor(settings), { ...options });
}

function guardFor<Request, Response extends ServerResponse>(
  settings: Settings,
  verifier: Verifier,
  options: RouteOptions<Request, Response>,
): Guard<Request, Response> {
  const { permission, project, optional, onRefusal, realm = settings.domain } = options;
  if (typeof permission === "string") settings.permissions.toBits([permission]); // Throws if it is unknown.
  const route: Route<Request> = { settings, permission, project, upload: resolveUpload(options.upload) };

  async function guard(req: IncomingMessage, res: Response, framework?: Framework<Request>) {
    varyOnAuthorization(res);
    if (optional && !req.headers.authorization) return null;
    const { request, ip, setStatus } = framework ?? { request: req as Request, ip: req.socket.remoteAddress };
    const exchange: Exchange<Request> = {
      req,
      res,
      request,
      owner: undefined,
      access: { ip: ip || undefined },
    };
    try {
      return await judge(route, exchange);
    } catch (thrown) {
      const error = refusal(settings.onDecision, exchange, thrown);
      if (res.headersSent) return false; // A timeout answered first.
      setStatus?.(error.status);
      if (onRefusal) await delegateRefusal(error, req, res, realm, () => onRefusal(error, request, res));
      else sendRefusal(error, req, res, realm);
      return false;
    }
  }

  return Object.assign(guard, {
    verifier,
    with(changes: RouteOptions<Request, Response>) {
      // A permission that came out undefined must not fall back to the method's, which may be "upload".
      checkOptions("with", changes, ROUTE_RULES, "permission" in Object(changes) ? ["permission"] : []);
      const upload = overlay(options.upload ?? {}, changes.upload ?? {});
      // `optional` is not passed on: an index that is open to read must not get a yank route open to all.
      return guardFor(
        settings,
        verifier,
        overlay<typeof options>({ ...options, optional: false }, { ...changes, upload }),
      );
    },
  });
}

/** Unlike a spread, this does not let `undefined` undo a setting, which could loosen the guard. */
function overlay<Options extends object>(base: Options, changes: NoInfer<Options>): Options {
  return {
    ...base,
    ...Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined)),
  };
}
