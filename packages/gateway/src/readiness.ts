import type { Store } from "pypi-token-auth/store";
import type { Upstream } from "./settings.js";
import { credentialsFault, unreachable } from "./upstream.js";

const PROBE_MILLISECONDS = 5000;

/** Each is "ok", or the cause. */
type Readiness = { store: string; upstream?: string };

async function probe({ origin, authorization }: Upstream, path: string): Promise<string> {
  try {
    const { status, statusText } = await fetch(new URL(path, origin), {
      method: "HEAD",
      headers: authorization ? { authorization } : {},
      redirect: "manual",
      signal: AbortSignal.timeout(PROBE_MILLISECONDS),
    });
    if (status >= 500) return `The upstream index answered ${status}`;
    return credentialsFault(status, statusText)?.message ?? "ok";
  } catch (error) {
    return unreachable(error instanceof DOMException ? {} : error).message;
  }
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
