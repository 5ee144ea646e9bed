import { hash } from "node:crypto";
import type { Key } from "../macaroon/signature.js";
import { RecentMap } from "../recent-map.js";
import type { Identity } from "./identity.js";
import type { CheckedRecord } from "./record.js";

const CAPACITY = 1024;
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
  readonly #entries = new RecentMap<string, Entry & { slot: number }>(CAPACITY);
  /** Marks the slots of tokens that are cached or were seen lately. Any other is spared even the digest. */
  readonly #sighted = new Uint8Array(2 ** 16);
  #sightings = 0;

  get(header: string): Entry | undefined {
    if (header.length > LONGEST_TEXT || !this.#sighted[slotOf(header)]) return undefined;
    return this.#entries.get(digestOf(header));
  }

  set(header: string, identity: Identity, record: CheckedRecord): void {
    const slot = slotOf(header);
    // An application's `decode` may answer differently next time.
    if (header.length > LONGEST_TEXT || identity.custom.length > 0 || this.#isFirstSighting(slot)) return;
    if (record.caveats.reduce((length, text) => length + text.length, 0) > LONGEST_TEXT) return;
    // Copied, or a record that the application changes in place would always equal itself.
    const key = typeof record.key === "string" ? record.key : new Uint8Array(record.key);
    this.#entries.set(digestOf(header), {
      identity,
      record: { ...record, key, caveats: [...record.caveats] },
      slot,
    });
  }

  /**
   * A token enters when it comes again before a cacheful of others: keeping those that would be dropped
   * unused only slows the garbage collector. One that shares another's slot enters early, which is harmless.
   */
  #isFirstSighting(slot: number): boolean {
    if (this.#sighted[slot]) return false;
    if (this.#sightings++ % CAPACITY === 0) {
      this.#sighted.fill(0);
      for (const entry of this.#entries.values()) this.#sighted[entry.slot] = 1;
    }
    this.#sighted[slot] = 1;
    return true;
  }
}

const digestOf = (header: string) => hash("sha256", header, "binary");

/** Sixteen bits mixed from the header's end, where the signature is: enough to spread tokens, and to tell nothing. */
function slotOf(header: string): number {
  let mixed = 0;
  for (let at = Math.max(0, header.length - 16); at < header.length; at++) {
    mixed = Math.imul(mixed ^ header.charCodeAt(at), 0x9e3779b1);
  }
  return mixed >>> 16;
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
function isSameKey(a: Key, b: Key): boolean {
  if (typeof a === "string" || typeof b === "string") return a === b;
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

const isSameList = (a: readonly string[], b: readonly string[]) =>
  a.length === b.length && a.every((text, at) => text === b[at]);
