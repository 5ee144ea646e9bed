import { hash } from "node:crypto";
import type { Key } from "../macaroon/signature.js";
import type { Identity } from "./identity.js";
import type { CheckedRecord } from "./record.js";

const GENERATION = 512;
const CAPACITY = 2 * GENERATION;
// For a header, and for a record's caveats together. An entry is decoded from both, so this bounds its size.
const LONGEST_TEXT = 2048;

/** What a header came to, under one state of its record. */
interface Entry {
  readonly identity: Identity;
  readonly record: CheckedRecord;
}

/**
 * Spares a token that was verified before its hashing and decoding, never its lookup or its checks. It is
 * keyed by a digest, so it holds no token; and only genuine tokens enter, so forgeries push nothing out.
 */
export class IdentityCache {
  // When the newer half fills, the older is dropped whole: bounded, with no bookkeeping on a hit.
  #newer = new Map<string, Entry>();
  #older = new Map<string, Entry>();
  readonly #sighted = new Uint8Array(2 ** 16);
  #sightings = 0;

  keyOf(header: string): string | undefined {
    return header.length > LONGEST_TEXT ? undefined : hash("sha256", header, "binary");
  }

  get(key: string | undefined): Entry | undefined {
    return key === undefined ? undefined : (this.#newer.get(key) ?? this.#older.get(key));
  }

  set(key: string | undefined, identity: Identity, record: CheckedRecord): void {
    // An application's `decode` may answer differently next time.
    if (key === undefined || identity.custom.length > 0 || this.#isFirstSighting(key)) return;
    if (record.caveats.reduce((length, text) => length + text.length, 0) > LONGEST_TEXT) return;
    if (this.#newer.size >= GENERATION) [this.#older, this.#newer] = [this.#newer, new Map()];
    // Copied, or a record that the application changes in place would always equal itself.
    const rootKey = typeof record.key === "string" ? record.key : new Uint8Array(record.key);
    this.#newer.set(key, { identity, record: { ...record, key: rootKey, caveats: [...record.caveats] } });
  }

  /**
   * A token enters when it comes again before a cacheful of others: keeping those that would be dropped
   * unused only slows the garbage collector. One that shares another's slot enters early, which is harmless.
   */
  #isFirstSighting(key: string): boolean {
    const slot = (key.charCodeAt(0) << 8) | key.charCodeAt(1);
    if (this.#sighted[slot]) return false;
    if (this.#sightings++ % CAPACITY === 0) this.#sighted.fill(0);
    this.#sighted[slot] = 1;
    return true;
  }
}

/** Whether a verdict reached under one record holds under the other. */
export function isSameRecord(a: CheckedRecord, b: CheckedRecord): boolean {
  return (
    isSameKey(a.key, b.key) &&
    a.userId === b.userId &&
    a.publisherId === b.publisherId &&
    a.predatesPermissionCaveat === b.predatesPermissionCaveat &&
    isSameList(a.caveats, b.caveats)
  );
}

// Both come from the application's store and neither from the client, so timing reveals nothing.
const isSameKey = (a: Key, b: Key) =>
  typeof a === "string" || typeof b === "string" ? a === b : isSameList(a, b);

function isSameList<Item>(a: ArrayLike<Item>, b: ArrayLike<Item>): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}
