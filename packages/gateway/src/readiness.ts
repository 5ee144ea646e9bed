import http from "node:http";
import https from "node:https";
import type { Store } from "pypi-token-auth/store";
import type { Upstream } from "./settings.js";
import { credentialsFault, unreachable } from "./upstream-faults.js";

const PROBE_MILLISECONDS = 5000;

/** Each is "ok", or the cause. */
type Readiness = { store: string; upstream?: string };

/** Not by `fetch`, which refuses some ports that the proxy would use. */
function probe({ origin, authorization }: Upstream, path: string): Promise<string> {
  const { request } = origin.protocol === "https:" ? https : http;
  const headers = authorization ? { authorization } : {};
  const signal = AbortSignal.timeout(PROBE_MILLISECONDS);
  return new Promise((resolve) => {
    request(new URL(path, origin), { method: "HEAD", headers, signal, agent: false }, (answer) => {
      const { statusCode = 502, statusMessage } = answer.resume();
      if (statusCode >= 500 || (statusCode === 404 && path !== "/"))
        resolve(`The upstream index answered ${statusCode}`);
      else resolve(credentialsFault(statusCode, statusMessage)?.message ?? "ok");
    })
      .on("error", (error) => resolve(unreachable(signal.aborted ? {} : error).message))
      .on("close", () => resolve(unreachable({}).message))
      .end();
  });
}

/** Anyone may ask, so all who ask at once share one probe. */
export function createReadiness(
  store: Store,
  upstream: Upstream | undefined,
  path: string,
): () => Promise<Readiness> {
  let pending: Promise<Readiness> | undefined;

  async function check(): Promise<Readiness> {
    const [ofStore, ofUpstream] = await Promise.all([
      store.lookupKey("ready").then(
        () => "ok",
        () => "The gateway cannot read its token store",
      ),
      upstream && probe(upstream, path),
    ]);
    pending = undefined;
    return { store: ofStore, upstream: ofUpstream };
  }

  return () => {
    pending ??= check();
    return pending;
  };
}
