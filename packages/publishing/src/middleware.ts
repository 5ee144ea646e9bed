import type { IncomingMessage, ServerResponse } from "node:http";
import { checkPublishingOptions, type PublishingOptions } from "./options.js";
import { createRoutes } from "./routes.js";

interface KoaContext {
  req: IncomingMessage;
  res: ServerResponse;
  request: object;
  respond?: boolean;
}

/** Middleware for Express and for Koa alike. */
export interface TrustedPublishing {
  (ctx: KoaContext, next: () => Promise<unknown>): Promise<void>;
  (req: IncomingMessage, res: ServerResponse, next: (error?: unknown) => void): void;
}

/**
 * Serves PyPI's exchange of a CI job's OIDC identity for a 15-minute upload token.
 * Mount it at the root, ahead of the guard. Throws `TypeError` on a bad option.
 */
export function trustedPublishing(options: PublishingOptions): TrustedPublishing {
  const handle = createRoutes(checkPublishingOptions(options));

  function onExpress(req: IncomingMessage, res: ServerResponse, next: (error?: unknown) => void): void {
    handle(req, res, bodyOf(req)).then((handled) => handled || next(), next);
  }

  async function onKoa(ctx: KoaContext, next: () => Promise<unknown>): Promise<void> {
    if (await handle(ctx.req, ctx.res, bodyOf(ctx.request))) ctx.respond = false;
    else await next();
  }

  return function trustedPublishing(...args: Parameters<typeof onExpress> | Parameters<typeof onKoa>) {
    return args.length === 3 ? onExpress(...args) : onKoa(...args);
  } as TrustedPublishing;
}

const bodyOf = (request: object): unknown => ("body" in request ? request.body : undefined);
