import { hash } from "node:crypto";
import type { Key } from "../macaroon/signature.js";
import type { Identity } from "./identity.js";
import type { CheckedRecord } from "./record.js";

const GENERATION = 512;
const SIGHTINGS = 4096;
const LONGEST_HEADER = 2048;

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
  readonly #sightings = new Int32Array(SIGHTINGS);

  /** A long header gets no key, which bounds the size of an entry. */
  keyOf(header: string): string | undefined {
    return header.length > LONGEST_HEADER ? undefined : hash("sha256", header, "binary");
  }

  get(key: string | undefined): Entry | undefined {
    return key === undefined ? undefined : (this.#newer.get(key) ?? this.#older.get(key));
  }

  set(key: string | undefined, identity: Identity, record: CheckedRecord): void {
    if (key === undefined || this.#isFirstSighting(key)) return;
    if (this.#newer.size >= GENERATION) [this.#older, this.#newer] = [this.#newer, new Map()];
    // Copied, or a record that the application changes in place would always equal itself.
    const rootKey = typeof record.key === "string" ? record.key : new Uint8Array(record.key);
    this.#newer.set(key, { identity, record: { ...record, key: rootKey, caveats: [...record.caveats] } });
  }

  /** A token enters on its second use: keeping those that come only once would slow the garbage collector. */
  #isFirstSighting(key: string): boolean {
    const word = (at: number) =>
      (key.charCodeAt(at) << 16) | (key.charCodeAt(at + 1) << 8) | key.charCodeAt(at + 2);
    const [slot, mark] = [word(0) % SIGHTINGS, word(3)];
    const isFirst = this.#sightings[slot] !== mark;
    this.#sightings[slot] = mark;
    return isFirst;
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
