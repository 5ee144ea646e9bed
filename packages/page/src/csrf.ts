// A form counts only if the browser does not say that it came from elsewhere, and it has a proof made for this user.
import { createHmac, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { currentSeconds } from "#core/time";

export const FORM_SECONDS = 12 * 3600;

const sign = (secret: Uint8Array, userId: string, until: number) =>
  `${until}.${createHmac("sha256", secret).update(`${until}.${userId}`).digest("base64url")}`;

export const makeProof = (secret: Uint8Array, userId: string): string =>
  sign(secret, userId, currentSeconds() + FORM_SECONDS);

export function proofHolds(secret: Uint8Array, userId: string, proof: string): boolean {
  const until = Number.parseInt(proof, 10);
  const [given, expected] = [Buffer.from(proof), Buffer.from(sign(secret, userId, until))];
  return until > currentSeconds() && given.length === expected.length && timingSafeEqual(given, expected);
}

/** Another port or subdomain counts as elsewhere, though it gets the session's cookie sent. */
export const isFromElsewhere = ({ headers }: IncomingMessage): boolean =>
  !["same-origin", "none"].includes(String(headers["sec-fetch-site"] ?? "none"));
