import type { RequestListener } from "node:http";
import { createGuard, type Decision, type Guard } from "pypi-token-auth";
import type { Store } from "pypi-token-auth/store";
import { clientOf } from "./client.js";
import { Fault, sendFault } from "./fault.js";
import { logged } from "./log.js";
import { createOwnRoutes, judge } from "./own-routes.js";
import type { Settings } from "./settings.js";
import { dropIfStalled } from "./stalling.js";
import { createForward } from "./upstream.js";

/** Throws `TypeError` on a bad option or row. */
export function guardFor(
  { guard: options }: Settings,
  store: Pick<Store, "lookupKey" | "spend" | "onDecision">,
): Guard {
  const { onDecision: own } = options;
  const both = (decision: Decision) => {
    store.onDecision(decision);
    return own?.(decision);
  };
  // One that is no function goes on as it is, for the guard to refuse.
  const onDecision = typeof own === "function" ? both : (own ?? store.onDecision);
  return createGuard({ ...options, lookupKey: store.lookupKey, spend: store.spend, onDecision });
}

export function createListener(settings: Settings, store: Store, guard: Guard): RequestListener {
  const ownRoutes = createOwnRoutes(settings, store, guard);
  const forward = settings.upstream && createForward(settings.upstream);

  return (req, res) => {
    const client = clientOf(req, settings.trusted);
    void logged(req, res, client.address, async (entry) => {
      let isProxied = false;
      dropIfStalled(req, res, entry, settings.timeoutSeconds, () => isProxied);
      try {
        if (!forward || entry.url.startsWith("/_/")) return await ownRoutes(req, res, entry);
        // The upstream writes it into links.
        if (!/^[\w.:[\]-]{1,300}$/.test(client.host ?? "none"))
          throw new Fault(400, "invalid_host", "Host is not a host name");
        const token = await judge(guard, req, res, entry);
        isProxied = token !== false;
        if (isProxied) await forward(req, res, client.host, token !== null);
      } catch (thrown) {
        isProxied = false;
        sendFault(thrown, req, res, entry);
      }
    });
  };
}
