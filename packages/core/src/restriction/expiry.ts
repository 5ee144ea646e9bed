import type { Restriction } from "./restriction.js";

/** When the first of these restrictions runs out, in Unix seconds. */
export function expiryOf(restrictions: readonly Restriction[]): number | null {
  const times = restrictions.flatMap((restriction) =>
    "notAfter" in restriction ? [Number(restriction.notAfter)] : [],
  );
  return times.length === 0 ? null : Math.min(...times);
}
