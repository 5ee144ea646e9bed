// Third-party caveats need NaCl's secretbox, which node:crypto lacks. The `macaroon` package does this
// cryptography, and is loaded on first use. Never call its exportBinary: it allocates gigabytes.
import loadLibrary from "./library.cjs";
import type { Caveat, Macaroon } from "./macaroon.js";
import type { Key } from "./signature.js";
import { encodeV2 } from "./v2.js";

interface Foreign {
  readonly caveats: { vid: Uint8Array }[];
  readonly signature: Uint8Array;
  addThirdPartyCaveat(key: Uint8Array, id: Uint8Array, location: string): void;
  bindToRoot(signature: Uint8Array): void;
  verify(key: Uint8Array, check: () => null, discharges: Foreign[]): void;
}

let library: { importMacaroon(bytes: Uint8Array): Foreign } | undefined;

const bytesOf = (key: Key) => Uint8Array.from(Buffer.from(key));

function toForeign(macaroon: Macaroon): Foreign {
  library ??= loadLibrary() as NonNullable<typeof library>;
  return library.importMacaroon(bytesOf(encodeV2(macaroon)));
}

export const isThirdParty = (caveat: Caveat): boolean => caveat.verificationId !== undefined;

/** The caveat to append to this macaroon: `key`, sealed under its present signature. */
export function sealCaveat(macaroon: Macaroon, location: string, id: Buffer, key: Key): Caveat {
  const foreign = toForeign({ ...macaroon, caveats: [] });
  foreign.addThirdPartyCaveat(bytesOf(key), bytesOf(id), location);
  return { id, location, verificationId: Buffer.concat(foreign.caveats.map(({ vid }) => vid)) };
}

/** The discharge, made useless with any other macaroon than `root` as it is now. */
export function bind(discharge: Macaroon, root: Macaroon): Macaroon {
  const foreign = toForeign(discharge);
  foreign.bindToRoot(bytesOf(root.signature));
  return { ...discharge, version: 2, signature: Buffer.from(foreign.signature) };
}

/** What is wrong with the discharges of a macaroon whose own signature holds, if anything. */
export function dischargeProblem(
  root: Macaroon,
  discharges: readonly Macaroon[],
  key: Key,
): string | undefined {
  if (discharges.length === 0 && !root.caveats.some(isThirdParty)) return undefined;
  if (discharges.length === 0) return "The token has a third-party caveat, and no discharge for it";
  const [foreign, others] = [toForeign(root), discharges.map(toForeign)];
  try {
    // It demands that each discharge is used exactly once, which also ends a circle. We judge the caveats.
    foreign.verify(bytesOf(key), () => null, others);
    return undefined;
  } catch {
    return "A discharge in the token is missing, unused, repeated, not bound to it, or made with another key";
  }
}
