import { createHash } from "node:crypto";
import type { Use } from "pypi-token-auth";
import { currentSeconds } from "#core/time";
import type { Database, Statement } from "./database.js";

// A server whose clock is behind the purging one's would otherwise accept a second use.
const CLOCK_SKEW_SECONDS = 300;

/** The store's record of what may be used only once. */
export interface Spent {
  /** For the guard's `spend` option: `true` for exactly one caller, across processes. */
  spend(use: Use): Promise<boolean>;
  /** Whether a use is recorded, without recording it. */
  isSpent(use: Use): Promise<boolean>;
  /** For Trusted Publishing: `true` for exactly one caller with this issuer and `jti`. */
  spendJti(use: { issuer: string; jti: string; keepUntil: number }): Promise<boolean>;
}

/** A digest, because the values are a holder's, of any length and with any characters. */
const markOf = (...values: (string | number)[]) =>
  createHash("sha256").update(JSON.stringify(values)).digest("base64url");
const markOfUse = ({ identifier, nonce, notAfter }: Use) => markOf("use", identifier, nonce, notAfter);

export function spent(db: Database): Spent {
  const claim = async (mark: string, deadline: number) =>
    (await db.write([
      ["INSERT INTO pypi_spent (mark, deadline) VALUES ($1, $2) ON CONFLICT DO NOTHING", mark, deadline],
    ])) === 1;
  return {
    spend: (use) => claim(markOfUse(use), use.notAfter),
    spendJti: ({ issuer, jti, keepUntil }) => claim(markOf("jti", issuer, jti), keepUntil),
    isSpent: async (use) =>
      (await db.read("SELECT 1 FROM pypi_spent WHERE mark = $1", markOfUse(use))).length > 0,
  };
}

export const purgeSpent = (): Statement => [
  "DELETE FROM pypi_spent WHERE deadline < $1",
  currentSeconds() - CLOCK_SKEW_SECONDS,
];
