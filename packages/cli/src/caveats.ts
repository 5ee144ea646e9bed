import { LoaderError, Restriction, type Vocabulary } from "pypi-token-auth";
import { caveatText, parseToken, resolveLimits } from "#internal";

/** One caveat, for people and for `--json`. */
export interface Explanation {
  caveat: string;
  readable: boolean;
  description: string;
  acceptedByPypi: boolean;
}

const LAST_PYPI_TAG = 4;

/** Explains every caveat of a token, going on past those that cannot be read. */
export function explainCaveats(token: string, vocabulary: Vocabulary): Explanation[] {
  return parseToken(token, resolveLimits()).macaroon.caveats.map((raw) => {
    const caveat = raw.id.toString();
    try {
      const restriction = Restriction.loadJson(caveatText(raw), vocabulary);
      const value = restriction.dump();
      const acceptedByPypi = !Array.isArray(value) || value[0] <= LAST_PYPI_TAG;
      return { caveat, readable: true, description: restriction.describe(), acceptedByPypi };
    } catch (error) {
      if (!(error instanceof LoaderError)) throw error;
      return { caveat, readable: false, description: error.message, acceptedByPypi: false };
    }
  });
}
