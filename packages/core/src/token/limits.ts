import { COUNT, checkOptions, type Rules } from "../options.js";

/** Bounds on the work that an unverified token can cause. */
export interface TokenLimits {
  /** Characters in a token. Default 8,192. */
  tokenLength?: number;
  /** Caveats in a token. Default 64. */
  caveats?: number;
}

const RULES: Rules<TokenLimits> = { tokenLength: COUNT, caveats: COUNT };

export function resolveLimits(limits: TokenLimits = {}): Required<TokenLimits> {
  checkOptions("limits", limits, RULES);
  const { tokenLength = 8192, caveats = 64 } = limits;
  return { tokenLength, caveats };
}
