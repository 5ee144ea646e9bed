// HMAC-SHA256 as RFC 2104 defines it, over node:crypto's one-shot SHA-256. For a token's few short
// messages, createHmac spends most of its time making objects; this takes a third as long.
import { hash } from "node:crypto";

const BLOCK = 64;
const DIGEST = 32;
const [INNER_PAD, OUTER_PAD] = [0x36, 0x5c];
const LONGEST_REUSED = 512;

// Reused by every call, which is safe because none yields. No key reaches the second half of the block.
const inner = new Uint8Array(BLOCK + LONGEST_REUSED).fill(INNER_PAD);
const outer = new Uint8Array(BLOCK + DIGEST).fill(OUTER_PAD);
const innerViews = Array.from({ length: LONGEST_REUSED + 1 }, (_, length) =>
  inner.subarray(0, BLOCK + length),
);

/**
 * The key and the result are 32 bytes in Latin-1 strings, which cost less to make than buffers. Every key in
 * a macaroon's chain is a digest, but for the first, which its caller pads with zeros as the RFC would.
 */
export function hmac(key: string, message: Uint8Array): string {
  if (key.length !== DIGEST) throw new RangeError("An HMAC key here must be 32 bytes");
  const input = innerViews[message.length] ?? new Uint8Array(BLOCK + message.length).fill(INNER_PAD);
  for (let at = 0; at < DIGEST; at++) {
    const byte = key.charCodeAt(at);
    input[at] = byte ^ INNER_PAD;
    outer[at] = byte ^ OUTER_PAD;
  }
  input.set(message, BLOCK);
  const digest = hash("sha256", input, "binary");
  for (let at = 0; at < DIGEST; at++) outer[BLOCK + at] = digest.charCodeAt(at);
  return hash("sha256", outer, "binary");
}
